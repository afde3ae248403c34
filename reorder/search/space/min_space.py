"""The search for the least space: lower a cap until no order fits it, then lower the cost under that cap."""

from typing import Final

from mmtrace.reorder.dag import Dag
from mmtrace.reorder.ranks import su
from mmtrace.reorder.search.cost.min_cost import cheapest, search_cost
from mmtrace.reorder.search.effort import Budget, is_huge
from mmtrace.reorder.search.heuristics import Candidate, best_of_policies, least_space, space_bound
from mmtrace.reorder.search.local.annealing import HEAT_DIVISOR
from mmtrace.reorder.search.local.exchange import Exchanger
from mmtrace.reorder.search.local.prices import PRICE
from mmtrace.reorder.search.local.ties import more_adjacent
from mmtrace.reorder.search.space.fitting import Fitter
from mmtrace.reorder.search.thinning import thinnings

# The rising fines for each unit of weight above the cap at each step, in units of cost.
FINES: Final = (1, 3, 9, 27)
PROHIBITIVE_FINE: Final = 1000
# Lowering the cost within the space found gets this many times the budget for ties.
CHEAPEN_FACTOR: Final = 12


def min_space(dag: Dag, budget: Budget) -> tuple[list[int], int]:
    """An order of little space, and a lower bound on the space of any order."""
    best, bound = narrowest(dag, budget)
    return more_adjacent(dag, best, budget), bound


def narrowest(dag: Dag, budget: Budget) -> tuple[Candidate, int]:
    """The order and the bound of `min_space`, before ties are broken by adjacency."""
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
    if best.space > bound:
        bound = thinned_bound(dag, best, bound, budget.prove)
    return best if best is cheap else cheapen(dag, best, cheap, budget), bound


def search_space(dag: Dag, best: Candidate, guide: list[int], bound: int, work: int) -> tuple[Candidate, int]:
    """Lower the cap until no order fits. If the work runs out first, spend a little more on the bound."""
    fitter = Fitter(dag)
    # With weights, many values lie between the bound and the best, so the step doubles while orders are
    # found.
    step = 1
    while bound < best.space and fitter.game.work < work:
        cap = max(bound, best.space - step)
        allowance = work - fitter.game.work
        fits = fitter.search(cap, allowance if step == 1 else allowance // 8, guide)
        if fits:
            best = Candidate(dag, fitter.order())
            guide = best.order
        elif fits is not None:
            bound = cap + 1
        step = 2 * step if fits and dag.weights is not None else 1
    return _bisect(dag, fitter, best, bound, work // 4)


def thinned_bound(dag: Dag, best: Candidate, bound: int, work: int) -> int:
    """Raise the bound by searching DAGs with fewer shared steps, until one is too hard."""
    for thin in thinnings(dag, best.order):
        start = Candidate(thin, best.order)
        found, bound = search_space(thin, start, start.order, bound, work // 2)
        if bound < found.space or bound == best.space:
            break
    return bound


def cheapen(dag: Dag, narrow: Candidate, cheap: Candidate, budget: Budget) -> Candidate:
    """An order of no more space than the narrow one, and of as little cost as local search finds.

    A rising fine forces the cheap order into that space. The better of the result and the narrow order is
    then annealed once more.
    """
    work = min(budget.ceiling // 32, budget.ties * CHEAPEN_FACTOR * len(dag))
    exchanger = Exchanger(dag, cheap.order)
    exchanger.limit(narrow.space)
    for fine in FINES:
        exchanger.space_fine = fine * PRICE
        exchanger.anneal(work // len(FINES), max(2, fine) * exchanger.mean_price)
    narrow = least_space([narrow, Candidate(dag, exchanger.order())])
    exchanger = Exchanger(dag, narrow.order)
    exchanger.limit(narrow.space)
    exchanger.space_fine = PROHIBITIVE_FINE * PRICE
    exchanger.anneal(work, max(2 * exchanger.mean_price, exchanger.window_price() // HEAT_DIVISOR))
    return least_space([narrow, Candidate(dag, exchanger.order())])


def _bisect(dag: Dag, fitter: Fitter, best: Candidate, bound: int, work: int) -> tuple[Candidate, int]:
    """Raise the bound by bisection, to just above the highest cap that a short search shows to be too low."""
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
    cheap = cheapest(tree, budget)[0]
    if cheap.space == bound:
        return cheap, bound
    best = best_of_policies(tree)[0]
    return best if is_huge(tree, budget) else cheapen(tree, best, cheap, budget), bound


def _for_guide(budget: Budget) -> Budget:
    """A small budget, for the order of low cost that guides the search for space."""
    return budget._replace(
        network=budget.network // 100,
        width=budget.width // 2,
        ceiling=budget.ceiling // 16,
        prove=budget.prove // 16,
        anneal=budget.anneal // 2,
        cycles=0,
    )
