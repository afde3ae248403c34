"""The linear relaxation of the scheduling problem, solved exactly as a minimum cut in integers.

A *pair* (i, j) says that job i runs before job j, where the precedences allow both orders. Its *gain* is what
that saves over the other order. A set of pairs is *closed* if it holds all that its pairs imply, given the
precedences. The pairs that hold in a schedule are a closed set, so the closed set of greatest gain gives a
lower bound on the cost.

The least such set holds in every best schedule, so its pairs become precedences. The flow among the other
pairs gives the tolls. docs/search-methods.md has the proofs.
"""

from mypy_extensions import i64

from mmtrace.reorder.search.cost.closure import Closure
from mmtrace.reorder.search.cost.diagrams import JOB_BITS, JOB_MASK
from mmtrace.reorder.search.cost.jobs import Project, stages
from mmtrace.reorder.search.cost.tolls import Tolls


def network_size(project: Project) -> int:
    """An upper limit on the nodes and arcs of the cut, and so on its memory."""
    size = len(project.jobs)
    return size * (size + 2 * sum(len(direct) for direct in project.preds))


def relax(project: Project) -> list[tuple[Project, Tolls | None]]:
    """Add the precedences that the cut settles, and split what is left into stages with their tolls.

    Within a stage, twice the cost of a schedule is its tolls plus a constant. The tolls are None for a stage
    of one job, and for a project whose flow is not found in time.
    """
    closure = Closure(project)
    if not closure.solve():
        return [(project, None)]
    settled = _with_chosen_pairs(project, closure) if len(closure.chosen) else project
    if _precedences(settled) > _precedences(project) + len(closure.chosen):
        # Two chosen pairs in a row can fix a third, which this flow has treated as open.
        return relax(settled)
    numbers = {job: number for number, job in enumerate(project.jobs)}
    return [
        (part, _tolls(closure, part, [numbers[job] for job in part.jobs]) if len(part.jobs) > 1 else None)
        for part in stages(settled)
    ]


def _with_chosen_pairs(project: Project, closure: Closure) -> Project:
    """The project with the chosen pairs as precedences."""
    preds = [direct.copy() for direct in project.preds]
    for pair in closure.chosen:
        first, second = i64(pair) >> JOB_BITS, i64(pair) & JOB_MASK
        if not closure.is_implied(first, second):
            preds[second].append(first)
    return Project(project.jobs, preds)


def _precedences(project: Project) -> int:
    return sum(before.bit_count() for before in project.before)


def _tolls(closure: Closure, part: Project, members: list[int]) -> Tolls:
    """The tolls within one stage. `members` gives the number that each of its jobs has in the closure.

    No toll is lost between stages: a payer may run before or after either end of its edge, so all three are
    in the same stage.
    """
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
