"""The search for the least cost among the orders that lose to the original in none of the four metrics."""

from typing import Final

from mypy_extensions import i64

from mmtrace.reorder.dag import Dag
from mmtrace.reorder.search.cost.min_cost import min_cost
from mmtrace.reorder.search.effort import Budget
from mmtrace.reorder.search.exchange import Exchanger
from mmtrace.reorder.search.heuristics import Candidate

# The bonus for an adjacent edge is adjusted this many times in one cooling.
ADJUSTMENTS: Final = 48
COOLINGS: Final = 4


def no_worse(dag: Dag, budget: Budget) -> tuple[list[int], int]:
    """Such an order, and the bound of `min_cost`."""
    cheapest, bound = min_cost(dag, budget)
    return within_limits(dag, cheapest, budget), bound


def within_limits(dag: Dag, cheapest: list[int], budget: Budget) -> list[int]:
    """Anneal a cheap order until it keeps the limits that the original sets."""
    if cheapest == dag.original:
        return cheapest
    original = Exchanger(dag, dag.original)
    space = Candidate(dag, dag.original).space
    exchanger = Exchanger(dag, cheapest)
    goal = exchanger.cost
    exchanger.limit(space, original.distance, original.adjacent)
    if exchanger.found():
        return cheapest
    # The original keeps the limits, so it is the order to beat.
    exchanger.best, exchanger.best_cost = original.best, original.cost
    exchanger.best_adjacent = original.adjacent
    exchanger.bonus = exchanger.unit
    work = min(budget.improve, budget.restore * len(dag))
    for cooling in range(COOLINGS):
        if exchanger.best_cost > goal:
            _cool(exchanger, work // COOLINGS, max(2 * exchanger.unit, exchanger.window_price() // 128))
        if cooling == COOLINGS - 2:
            exchanger.restart(exchanger.best)
    return exchanger.order()


def _cool(exchanger: Exchanger, work: i64, heat: i64) -> None:
    """Anneal along the limit on adjacency: the bonus rises while it is broken, and falls while it is kept."""
    for left in range(ADJUSTMENTS - 1, -1, -1):
        exchanger.stir(work // ADJUSTMENTS, heat * left * left // (ADJUSTMENTS * ADJUSTMENTS))
        if exchanger.adjacent < exchanger.least_adjacent:
            exchanger.bonus = min(exchanger.bonus * 9 // 8 + 1, exchanger.unit * exchanger.size)
        else:
            exchanger.bonus = exchanger.bonus * 7 // 8 + 1
