"""Join jobs that some best schedule runs back to back.

The rule: let i be the only direct successor of j. If i has at least j's ratio of weight to length,
and so has every set of jobs that could be the last of i's ancestors to run between the two, then
j may run just before i. With time reversed, it joins a job to its only direct predecessor.
docs/search.md has the proof.
"""

from typing import Final

from mypy_extensions import i64

from mmtrace.reorder.search.cost.jobs import Job, Project, joined

LEAD_WORK: Final = 5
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
        self.seen = [0] * len(self.jobs)
        self.worst = [0] * len(self.jobs)
        self.visit = 0

    def run(self) -> Project:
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
        """Join to the host the lowest of the jobs that lead only to it, if the rule allows."""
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
        self.work_left -= LEAD_WORK
        a, b = self.jobs[job], self.jobs[other]
        return self.sign * (i64(a.weight) * b.length - i64(b.weight) * a.length)

    def goes_later(self, job: int, other: int) -> bool:
        """Lower ratio later; of equal ratios, the lower hill later, which takes less space."""
        lead = self.lead(job, other)
        return lead < 0 if lead else self.clearance(job) < self.clearance(other)

    def clearance(self, number: int) -> int:
        job: Job = self.jobs[number]
        return job.hill + job.weight if self.forwards else job.hill

    def nothing_between(self, guest: int, host: int) -> bool:
        """Whether no set of the host's last ancestors has a lower ratio than the guest.

        Each ancestor is tied to one of its successors only. That admits more sets than can occur,
        and the worst of them is found in one walk.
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
        """Known from before this pass, which only adds precedences."""
        if self.forwards:
            return job < other and self.project.before[other] >> job & 1 == 1
        return other < job and self.project.before[job] >> other & 1 == 1
