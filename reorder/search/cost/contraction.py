"""Make the problem smaller by joining jobs that some best schedule runs back to back.

The *ratio* of a set of jobs is its weight over its length, and higher ratios belong earlier. Let a job, the
*guest*, have only one direct successor, the *host*. Only ancestors of the host can be forced to run between
the two. If neither the host nor any set of those ancestors has a lower ratio than the guest, then the guest
may run just before the host. With time reversed, the same rule joins a job to its only direct predecessor.
docs/search-methods.md has the proof.
"""

from typing import Final

from mypy_extensions import i64

from mmtrace.reorder.search.cost.jobs import Job, Project, joined

# The work that is counted for comparing two ratios, and for each job in a pass.
COMPARE_WORK: Final = 5
PASS_WORK: Final = 100


def contract(project: Project, work: int) -> Project:
    """Apply the rule in both directions, until it joins nothing more or the work is spent."""
    forwards = True
    idle = 0
    while idle < 2 and len(project.jobs) > 1 and work > 0:
        sweep = Sweep(project, forwards, work)
        smaller = sweep.run()
        work = sweep.work_left - PASS_WORK * len(project.jobs)
        idle = idle + 1 if smaller is project else 0
        project = smaller
        forwards = not forwards
    return project


class Sweep:
    """One pass of the rule. Backwards, the edges and the signs of the weights are reversed."""

    def __init__(self, project: Project, forwards: bool, work: int) -> None:
        self.work_left = work
        self.project = project
        self.forwards = forwards
        self.sign: i64 = 1 if forwards else -1
        self.jobs = project.jobs.copy()
        self.preds = [direct.copy() for direct in (project.preds if forwards else project.succs)]
        self.succs = [direct.copy() for direct in (project.succs if forwards else project.preds)]
        self.gone = [False] * len(self.jobs)
        # For `nothing_between`: the last visit that saw each job, and the least lead of a set that ends in
        # it.
        self.seen = [0] * len(self.jobs)
        self.worst = [0] * len(self.jobs)
        self.visit = 0

    def run(self) -> Project:
        """The smaller project, or the very same one if nothing was joined."""
        size = len(self.jobs)
        for index in range(size):
            host = index if self.forwards else size - 1 - index
            while self.work_left > 0 and self.absorb_one(host):
                pass
        kept = [job for job in range(size) if not self.gone[job]]
        if len(kept) == size:
            return self.project
        number = {job: index for index, job in enumerate(kept)}
        preds = self.preds if self.forwards else self.succs
        return Project([self.jobs[job] for job in kept], [[number[p] for p in preds[job]] for job in kept])

    def absorb_one(self, host: int) -> bool:
        """Of the host's possible guests, join that of the lowest ratio to it, if the rule allows."""
        guest = -1
        for pred in self.preds[host]:
            if len(self.succs[pred]) == 1 and (guest < 0 or self.goes_later(pred, guest)):
                guest = pred
        if guest < 0 or self.lead(host, guest) < 0 or not self.nothing_between(guest, host):
            return False
        first, second = (guest, host) if self.forwards else (host, guest)
        self.jobs[host] = joined(self.jobs[first], self.jobs[second])
        self.gone[guest] = True
        self.preds[host].remove(guest)
        for pred in self.preds[guest]:
            self.succs[pred].remove(guest)
            if host not in self.succs[pred]:
                self.succs[pred].append(host)
                self.preds[host].append(pred)
        return True

    def lead(self, job: int, other: int) -> int:
        """What is saved by running a job before another, not after it: positive for the higher ratio."""
        self.work_left -= COMPARE_WORK
        a, b = self.jobs[job], self.jobs[other]
        return self.sign * (i64(a.weight) * b.length - i64(b.weight) * a.length)

    def goes_later(self, job: int, other: int) -> bool:
        """Whether a job belongs after another: by a lower ratio or, in a tie, to take less space."""
        lead = self.lead(job, other)
        return lead < 0 if lead else self.clearance(job) < self.clearance(other)

    def clearance(self, number: int) -> int:
        """How far the live weight rises during a job above where it ends, or backwards, where it starts."""
        job: Job = self.jobs[number]
        return job.hill + job.weight if self.forwards else job.hill

    def nothing_between(self, guest: int, host: int) -> bool:
        """Whether no set of ancestors that could run just before the host has a lower ratio than the guest.

        The ancestors are treated as a tree, in which each has only the successor from which it was reached.
        That admits more sets than can occur, which is safe, and one walk finds the worst of them.
        """
        self.visit += 1
        self.seen[guest] = self.visit
        path = [host]
        untried = [len(self.preds[host])]
        while True:
            job = path[-1]
            if untried[-1]:
                untried[-1] -= 1
                pred = self.preds[job][untried[-1]]
                if self.seen[pred] != self.visit and not self.precedes(pred, guest):
                    self.seen[pred] = self.visit
                    self.worst[pred] = self.lead(pred, guest)
                    path.append(pred)
                    untried.append(len(self.preds[pred]))
            elif job == host:
                return True
            else:
                path.pop()
                untried.pop()
                if self.worst[job] < 0:
                    if path[-1] == host:
                        return False
                    self.worst[path[-1]] += self.worst[job]

    def precedes(self, job: int, other: int) -> bool:
        """Whether one job had to precede the other before this pass. A pass only adds precedences."""
        if self.forwards:
            return job < other and self.project.before[other] >> job & 1 == 1
        return other < job and self.project.before[job] >> other & 1 == 1
