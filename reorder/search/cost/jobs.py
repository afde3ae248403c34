"""Cumulative cost as a problem of scheduling jobs on one machine, with precedences.

A step is a job of length 1. Its weight is what it frees less what it makes live, so the cumulative cost of an
order is the sum of weight times completion time, plus a constant. Where it is not known which user of a step
comes last, a *release* frees the step: a job of length 0 that follows all those users.
"""

from mmtrace.reorder.dag import Dag, depth_first, unit_or_weights


class Job:
    """Steps that run without a break. The live weight falls by `weight` from before them to after.

    `hill` is the most that the live weight rises on the way, and serves only to break ties by space. `offset`
    is what the job costs beyond weight times completion time.
    """

    def __init__(self, steps: list[int], weight: int, hill: int, offset: int) -> None:
        self.steps = steps
        self.length = len(steps)
        self.weight = weight
        self.hill = hill
        self.offset = offset


class Project:
    """Jobs under a partial order, renumbered so that each job follows those that must precede it.

    `before[j]` is the bit set of all jobs that must precede j. `preds` and `succs` list only the direct
    precedences: those that do not follow from others.
    """

    def __init__(self, jobs: list[Job], preds: list[list[int]]) -> None:
        size = len(jobs)
        order = depth_first([*preds, list(range(size))], size)[:-1]
        number = [0] * size
        self.jobs: list[Job] = [jobs[old] for old in order]
        self.before: list[int] = []
        self.preds: list[list[int]] = []
        self.succs: list[list[int]] = [[] for _ in order]
        for job, old in enumerate(order):
            number[old] = job
            direct, before = latest([number[pred] for pred in preds[old]], self.before)
            self.before.append(before)
            self.preds.append(direct)
            for pred in direct:
                self.succs[pred].append(job)


def latest(jobs: list[int], before: list[int]) -> tuple[list[int], int]:
    """The jobs that precede none of the others, and the bit set of all the jobs and their ancestors."""
    kept: list[int] = []
    covered = 0
    for job in sorted(jobs, reverse=True):
        if not covered >> job & 1:
            kept.append(job)
            covered |= before[job] | 1 << job
    return kept, covered


def project_of(dag: Dag, order: list[int]) -> Project:
    """The scheduling problem of a DAG, with the steps numbered in a given topological order."""
    weights = unit_or_weights(dag)
    job_of = {vertex: number for number, vertex in enumerate(order)}
    steps = Project(
        [Job([vertex], -weights[vertex], 0, 0) for vertex in order],
        [[job_of[premise] for premise in dag.premises[vertex]] for vertex in order],
    )
    steps.jobs[-1].offset = weights[dag.sink] * (len(dag) + 1)
    users: list[list[int]] = [[] for _ in weights]
    for vertex, premises in enumerate(dag.premises):
        for premise in premises:
            users[premise].append(job_of[vertex])
    jobs, preds = steps.jobs, steps.preds
    releases: dict[object, Job] = {}
    for vertex, weight in enumerate(weights):
        last = latest(users[vertex], steps.before)[0]
        if len(last) == 1:
            jobs[last[0]].weight += weight
        elif last:
            if tuple(last) not in releases:
                releases[tuple(last)] = Job([], 0, 0, 0)
                jobs.append(releases[tuple(last)])
                preds.append(last)
            releases[tuple(last)].weight += weight
    _release_promptly(steps, len(dag))
    return Project(jobs, preds)


def _release_promptly(project: Project, steps: int) -> None:
    """A release follows its last user at once, so it precedes each step that follows all the users."""
    after = [0] * steps
    for job in range(steps - 1, -1, -1):
        for succ in project.succs[job]:
            after[job] |= after[succ] | 1 << succ
    for release in range(steps, len(project.jobs)):
        common = -1
        for user in project.preds[release]:
            common &= after[user]
        while common:
            first = (common & -common).bit_length() - 1
            project.preds[first].append(release)
            common &= ~(after[first] | 1 << first)


def joined(first: Job, second: Job) -> Job:
    """One job that runs the two in turn."""
    hill = max(first.hill, second.hill - first.weight) if second.length else first.hill
    offset = first.offset + second.offset - first.weight * second.length
    return Job(first.steps + second.steps, first.weight + second.weight, hill, offset)


def cost_of(jobs: list[Job]) -> int:
    """The cost of a schedule: the cumulative cost of its steps, or more if a release comes late."""
    time = 0
    total = 0
    for job in jobs:
        time += job.length
        total += job.weight * time + job.offset
    return total


def stages(project: Project) -> list[Project]:
    """Split a project wherever all jobs on one side must precede all on the other. The parts are *stages*."""
    size = len(project.jobs)
    parts: list[Project] = []
    end = size
    common = -1
    for start in range(size - 1, -1, -1):
        common &= project.before[start]
        if common == (1 << start) - 1:
            if end - start == size:
                return [project]
            preds = [
                [pred - start for pred in direct if pred >= start] for direct in project.preds[start:end]
            ]
            parts.append(Project(project.jobs[start:end], preds))
            end = start
    return parts[::-1]
