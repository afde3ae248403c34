"""The search for the least cumulative cost: contract the problem, cut it, and search what is left open.

Contraction and the cut split a proof into stages, and a short search solves nearly all of those. The rest
share the budget: annealing looks for a better order, and then the exact search and cycles for a better lower
bound.
"""

from typing import Final

from mmtrace.reorder.dag import COST_LIMIT, Dag, unit_or_weights
from mmtrace.reorder.search.cost.contraction import contract
from mmtrace.reorder.search.cost.cycles import Cycles
from mmtrace.reorder.search.cost.jobs import Project, cost_of, project_of, stages
from mmtrace.reorder.search.cost.relaxation import network_size, relax
from mmtrace.reorder.search.cost.sequencing import Sequencer
from mmtrace.reorder.search.cost.tolls import Tolls
from mmtrace.reorder.search.effort import Budget, is_huge
from mmtrace.reorder.search.heuristics import Candidate, best_of_policies, cost_bound, least_cost
from mmtrace.reorder.search.local.exchange import Exchanger
from mmtrace.reorder.search.local.ties import more_adjacent, narrower
from mmtrace.reorder.search.thinning import thinnings
from mmtrace.reorder.search.trees import cheapest_tree_order

# Above this possible cost no cut is tried, because sums of flows and of tolls might not fit 64 bits.
CUT_COST_LIMIT: Final = COST_LIMIT // 16
FIRST_BEAM_WIDTH: Final = 4
# `Tolls.advance` runs this many times, in a stage of enough jobs to repay it.
ADVANCES: Final = 4
ADVANCE_FROM: Final = 16
# The exact search runs in slices, each twice as long as the last, and may give up after any of them.
DOUBLINGS: Final = 4
# A stage gets all its annealing if its cost may be this many thousandths above the least. With a smaller gap
# it gets less in proportion, but never less than with NARROW_GAP.
WIDE_GAP: Final = 50
NARROW_GAP: Final = 5
# A proof of this many steps gets all the work for annealing and cycles, and a shorter one as little as a
# quarter.
LONG: Final = 400
# A longer proof gets this many times the annealing, because it has many more local optima.
LONG_ANNEALING: Final = 4


class Stage:
    """Jobs that fill the same positions in some best order, whatever the other stages do.

    `jobs` is the best schedule known. A stage that was too large for the cut has no lower bound, and is not
    `bounded`. To save memory, only an unsolved stage keeps its sequencer and its tolls.
    """

    def __init__(self, project: Project, tolls: Tolls | None, budget: Budget) -> None:
        self.jobs = project.jobs
        self.length = sum(job.length for job in self.jobs)
        self.bounded = tolls is not None or len(self.jobs) == 1
        self.sequencer: Sequencer | None = None
        self.tolls: Tolls | None = None
        if tolls is not None and len(self.jobs) > 1:
            sequencer = first_search(project, tolls, budget)
            self.jobs = sequencer.schedule()
            if sequencer.slack():
                self.sequencer, self.tolls = sequencer, tolls

    def steps(self) -> list[int]:
        return [vertex for job in self.jobs for vertex in job.steps]

    def slack(self) -> int:
        """By how much `jobs` may miss the best schedule."""
        return 0 if self.sequencer is None else self.sequencer.slack()


def min_cost(dag: Dag, budget: Budget) -> tuple[list[int], int]:
    """An order of low cumulative cost, and a lower bound on the cost of any order."""
    best, bound = cheapest(dag, budget)
    if not dag.is_tree:
        best = narrower(dag, best, budget)
    return more_adjacent(dag, best, budget), bound


def cheapest(dag: Dag, budget: Budget) -> tuple[Candidate, int]:
    """The order and the bound of `min_cost`, before ties are broken."""
    if dag.is_tree:
        best = least_cost([Candidate(dag, dag.original.copy()), Candidate(dag, cheapest_tree_order(dag))])
        if dag.weights is not None and not is_huge(dag, budget):
            # The cost is the least already, but only the search looks at space among equal costs.
            best = search_cost(dag, best, budget)[0]
        return best, best.cost
    best = best_of_policies(dag)[1]
    if is_huge(dag, budget):
        return best, cost_bound(dag)
    best, bound = search_cost(dag, best, budget)
    if not bound and budget.cycles:
        bound = thinned_cost_bound(dag, best.order, budget)
    return best, bound if bound == best.cost else max(bound, cost_bound(dag))


def search_cost(dag: Dag, start: Candidate, budget: Budget) -> tuple[Candidate, int]:
    """An order no worse than the start, and a lower bound, which is 0 if the cut was too large to solve."""
    parts = split(dag, start.order, budget)
    order = [vertex for stage in parts for vertex in stage.steps()]
    if not all(stage.bounded and not stage.slack() for stage in parts):
        order = improve(dag, order, parts, budget)
    bound = cost_of([job for stage in parts for job in stage.jobs]) - sum(stage.slack() for stage in parts)
    best = least_cost([start, Candidate(dag, order)])
    return best, bound if all(stage.bounded for stage in parts) else 0


def thinned_cost_bound(dag: Dag, order: list[int], budget: Budget) -> int:
    """The lower bound from the largest thinned DAG whose cut fits the budget, or 0 if none does."""
    fullest = None
    for thin in thinnings(dag, order):
        if sum(network_size(project) for project in _contracted(thin, order, budget)) > budget.network:
            break
        fullest = thin
    if fullest is None:
        return 0
    return search_cost(fullest, Candidate(fullest, order), budget._replace(anneal=0, cycles=0))[1]


def split(dag: Dag, order: list[int], budget: Budget) -> list[Stage]:
    """The stages that contraction and the cut leave, each after a first, short search."""
    network = budget.network if len(dag) * sum(unit_or_weights(dag)) < CUT_COST_LIMIT else 0
    parts: list[Stage] = []
    for project in _contracted(dag, order, budget):
        if len(project.jobs) > 1 and network_size(project) <= network:
            network -= network_size(project)
            parts += [Stage(part, tolls, budget) for part, tolls in relax(project)]
        else:
            parts.append(Stage(project, None, budget))
    return parts


def _contracted(dag: Dag, order: list[int], budget: Budget) -> list[Project]:
    return stages(contract(project_of(dag, order), 5 * budget.prove))


def first_search(project: Project, tolls: Tolls, budget: Budget) -> Sequencer:
    """A search that is short, yet solves nearly every stage."""
    if len(project.jobs) >= ADVANCE_FROM:
        tolls = tolls.copy()
        for turn in range(ADVANCES):
            tolls.advance(turn)
    sequencer = Sequencer(project, tolls)
    sequencer.beam(FIRST_BEAM_WIDTH, budget.prove)
    sequencer.prove(sequencer.best.toll, budget.prove // 64)
    if sequencer.slack():
        sequencer.beam(budget.width, budget.prove)
    return sequencer


def improve(dag: Dag, order: list[int], parts: list[Stage], budget: Budget) -> list[int]:
    """Share the budget among the unsolved stages: first for a better order, then for a better bound."""
    share = _share(budget, len(dag), sum(1 for stage in parts if stage.slack() or not stage.bounded))
    end = 0
    for stage in parts:
        start, end = end, end + stage.length
        if stage.bounded and not stage.slack():
            continue
        order, saved = anneal(dag, order, start, stage, share)
        sequencer, tolls = stage.sequencer, stage.tolls
        if sequencer is not None and tolls is not None:
            # The toll of the annealed order. A unit of cost is two of toll.
            target = sequencer.best.toll - 2 * saved
            prove_while_hopeful(sequencer, target, share.prove)
            stage.jobs = sequencer.schedule()
            if sequencer.best.toll < target:
                order[start:end], target = stage.steps(), sequencer.best.toll
            if budget.cycles and sequencer.bound + 1 < target:
                cycles = Cycles(tolls, schedule_like(sequencer.project, order))
                work_per_toll = budget.cycles * tolls.size * _percent_of_work(len(dag)) // 100
                sequencer.bound = max(sequencer.bound, cycles.bound(target - 1, work_per_toll, share.ceiling))
    return order


def _percent_of_work(steps: int) -> int:
    """The part of the budget for annealing and cycles that a proof of this length gets."""
    return max(25, 100 * min(steps, LONG) ** 4 // LONG**4)


def _share(budget: Budget, steps: int, unsolved: int) -> Budget:
    """What one of the unsolved stages of a proof may spend."""
    anneal = (
        budget.anneal * LONG_ANNEALING if steps > LONG else budget.anneal * _percent_of_work(steps) // 100
    )
    return budget._replace(anneal=anneal, ceiling=budget.ceiling // unsolved, prove=budget.prove // unsolved)


def anneal(dag: Dag, order: list[int], start: int, stage: Stage, budget: Budget) -> tuple[list[int], int]:
    """The order with the steps of one stage improved by local search, and the cost that this saved."""
    exchanger = Exchanger(dag, order)
    exchanger.start, exchanger.end = start, start + stage.length
    cost = exchanger.layout.cost
    gap = WIDE_GAP
    if stage.bounded:
        own_cost = sum([int(level) for level in exchanger.levels[start : start + stage.length]])
        gap = min(WIDE_GAP, max(NARROW_GAP, 1000 * stage.slack() // max(1, own_cost)))
    exchanger.improve(min(budget.ceiling, budget.anneal * stage.length**2) * gap // WIDE_GAP)
    return exchanger.order(), cost - exchanger.best_cost


def schedule_like(project: Project, order: list[int]) -> list[int]:
    """A schedule close to an order: each job goes where its last step is, but after its predecessors."""
    position = sorted(range(len(order)), key=order.__getitem__)
    times: list[int] = []
    for job, preds in zip(project.jobs, project.preds, strict=True):
        times.append(max([0] + [position[step] for step in job.steps] + [times[pred] for pred in preds]))
    return sorted(range(len(times)), key=times.__getitem__)


def prove_while_hopeful(sequencer: Sequencer, target: int, work: int) -> None:
    """Raise the bound towards the target, and stop early where it will not get there.

    On set.mm, doubling the work raises the bound by about a quarter. This gives up when even a half for each
    doubling that is left would not do.
    """
    for doublings_left in range(DOUBLINGS, -1, -1):
        sequencer.prove(target, work >> doublings_left + 1)
        if (sequencer.bound + 2) * (2 + doublings_left) < 2 * target:
            return
