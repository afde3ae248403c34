"""The linear relaxation of the scheduling problem, solved exactly as an integer minimum cut.

There is a node for each claim "i runs before j" that the partial order leaves open, and an arc for
each implication between two claims. A schedule is a closed set of claims. Every best schedule makes
all the claims of the least closed set of greatest gain, and the flow among the other claims tells
by how much any schedule misses the bound. docs/search.md has the proofs.
"""

from mypy_extensions import i64

from mmtrace.reorder.search.cost.closure import Closure
from mmtrace.reorder.search.cost.diagrams import PAIR_MASK, PAIR_SHIFT
from mmtrace.reorder.search.cost.jobs import Project, stages
from mmtrace.reorder.search.cost.tolls import Tolls


def network_size(project: Project) -> int:
    """An upper limit on the nodes and arcs of the cut, and so on its memory."""
    size = len(project.jobs)
    return size * (size + 2 * sum(len(direct) for direct in project.preds))


def relax(project: Project) -> list[tuple[Project, Tolls | None]]:
    """Add the precedences that the cut settles, and split what is left into stages with their tolls.

    Within a stage, twice the objective of a schedule is its tolls plus a constant. A stage of one job
    has no tolls, and neither has a project whose flow is not found in time.
    """
    closure = Closure(project)
    chosen = closure.solve()
    if chosen is None:
        return [(project, None)]
    settled = _with_claims(project, closure, chosen) if chosen else project
    if _precedences(settled) > _precedences(project) + len(chosen):
        # The chosen claims imply others, of which this flow knows nothing.
        return relax(settled)
    numbers = {job: number for number, job in enumerate(project.jobs)}
    return [
        (part, _tolls(closure, part, [numbers[job] for job in part.jobs]) if len(part.jobs) > 1 else None)
        for part in stages(settled)
    ]


def _with_claims(project: Project, closure: Closure, chosen: list[int]) -> Project:
    preds = [direct.copy() for direct in project.preds]
    for pair in chosen:
        first, second = pair >> PAIR_SHIFT, pair & PAIR_MASK
        implied = any(closure.is_chosen(first, pred) for pred in project.preds[second])
        if not implied and not any(closure.is_chosen(succ, second) for succ in project.succs[first]):
            preds[second].append(first)
    return Project(project.jobs, preds)


def _precedences(project: Project) -> int:
    return sum(before.bit_count() for before in project.before)


def _tolls(closure: Closure, part: Project, members: list[int]) -> Tolls:
    """The tolls within a stage. A payer is free of both ends of its edge, so the three share a stage."""
    tolls = Tolls(part)
    inside = {member: number for number, member in enumerate(members)}
    for edge, (earlier, later) in enumerate(closure.edges):
        if earlier in inside and later in inside:
            row = tolls.row(inside[earlier], inside[later])
            for number in range(tolls.size):
                payer: i64 = members[number]
                toll = closure.toll(payer, edge)
                if toll and not closure.is_chosen(payer, earlier) and not closure.is_chosen(earlier, payer):
                    row[number] = toll
    return tolls
