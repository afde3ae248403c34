"""The search for the least space: lower a cap until no order fits it, then lower the cost under that cap."""

from mmtrace.reorder.dag import Dag
from mmtrace.reorder.policies import su
from mmtrace.reorder.search.cost.min_cost import min_cost, search_cost
from mmtrace.reorder.search.effort import Budget, is_huge
from mmtrace.reorder.search.exchange import Exchanger
from mmtrace.reorder.search.heuristics import Candidate, best_of_policies, least_space, space_bound
from mmtrace.reorder.search.space.fitting import Fitter


def min_space(dag: Dag, budget: Budget) -> tuple[Candidate, int]:
    """An order of little space, and a space that no order is below."""
    if dag.is_tree and dag.weights is None:
        return _for_tree(dag, budget)
    best, cheap = best_of_policies(dag)
    bound = space_bound(dag)
    if is_huge(dag, budget):
        return best, bound
    # An order of low cost is a good guide, and the answer too if it turns out to fit.
    cheap = search_cost(dag, cheap, _for_guide(budget))[0]
    best = least_space([best, cheap])
    if best.space > bound:
        best, bound = search_space(dag, best, cheap.order, bound, 2 * budget.prove)
    return best if best is cheap else cheapen(dag, best, budget), bound


def search_space(dag: Dag, best: Candidate, guide: list[int], bound: int, work: int) -> tuple[Candidate, int]:
    """Close the gap from above. If the work runs out first, spend a little more on the bound."""
    fitter = Fitter(dag)
    # Weights leave many values between the two, so the step doubles while orders are found.
    step = 1
    while bound < best.space and fitter.board.work < work:
        cap = max(bound, best.space - step)
        allowance = work - fitter.board.work
        fits = fitter.search(cap, allowance if step == 1 else allowance // 8, guide)
        if fits:
            best = Candidate(dag, fitter.order())
            guide = best.order
        elif fits is not None:
            bound = cap + 1
        step = 2 * step if fits and dag.weights is not None else 1
    return _bisect(dag, fitter, best, bound, work // 4)


def cheapen(dag: Dag, start: Candidate, budget: Budget) -> Candidate:
    """An order of no more space than the start, and of as little cost as local search finds."""
    exchanger = Exchanger(dag, start.order, start.space)
    exchanger.improve(0, len(dag), budget.improve // 8)
    return least_space([start, Candidate(dag, exchanger.order())])


def _bisect(dag: Dag, fitter: Fitter, best: Candidate, bound: int, work: int) -> tuple[Candidate, int]:
    """Refute the highest cap that a small search can."""
    too_hard = best.space
    tries = (too_hard - bound).bit_length()
    while bound < too_hard:
        cap = (bound + too_hard - 1) // 2
        fits = fitter.search(cap, work // tries, best.order)
        if fits:
            best = Candidate(dag, fitter.order())
        if fits is False:
            bound = cap + 1
        else:
            too_hard = min(cap, best.space)
    return best, bound


def _for_tree(tree: Dag, budget: Budget) -> tuple[Candidate, int]:
    bound = su(tree)[tree.sink]
    cheapest = min_cost(tree, budget)[0]
    if cheapest.space == bound:
        return cheapest, bound
    best = best_of_policies(tree)[0]
    return best if is_huge(tree, budget) else cheapen(tree, best, budget), bound


def _for_guide(budget: Budget) -> Budget:
    return Budget(
        budget.size, budget.network // 100, budget.width // 2, budget.improve // 2, budget.prove // 16
    )
