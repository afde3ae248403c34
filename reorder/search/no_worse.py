"""The search for the least cost among the orders that lose to the original in none of the four metrics."""

from typing import Final

from mypy_extensions import i64

from mmtrace.reorder.dag import Dag
from mmtrace.reorder.search.cost.min_cost import min_cost
from mmtrace.reorder.search.effort import Budget
from mmtrace.reorder.search.heuristics import Candidate
from mmtrace.reorder.search.local.exchange import Exchanger
from mmtrace.reorder.search.local.layout import Layout

COOLINGS: Final = 4
# Each cooling starts at a heat of the cost divided by this.
HEAT_DIVISOR: Final = 128
# The bonus for an adjacent edge is adjusted this many times in one cooling.
ADJUSTMENTS: Final = 48


def no_worse(dag: Dag, budget: Budget) -> tuple[list[int], int]:
    """A cheap order that loses in no metric, and the lower bound of `min_cost`, for any order."""
    cheapest, bound = min_cost(dag, budget)
    return within_limits(dag, cheapest, budget), bound


def within_limits(dag: Dag, cheapest: list[int], budget: Budget) -> list[int]:
    """Anneal a cheap order until its space, distance and adjacency are as good as those of the original."""
    if cheapest == dag.original:
        return cheapest
    original = Layout(dag, dag.original)
    exchanger = Exchanger(dag, cheapest)
    goal = exchanger.layout.cost
    exchanger.limit(Candidate(dag, dag.original).space, original.distance, original.adjacent)
    if exchanger.found():
        return cheapest
    # The original keeps the limits, so it is the order to beat.
    exchanger.best, exchanger.best_cost = original.steps, original.cost
    exchanger.best_adjacent = original.adjacent
    exchanger.walker.bonus = exchanger.mean_price
    work = min(budget.ceiling, budget.no_worse * len(dag))
    for cooling in range(COOLINGS):
        if exchanger.best_cost > goal:
            heat = max(2 * exchanger.mean_price, exchanger.window_price() // HEAT_DIVISOR)
            _cool(exchanger, work // COOLINGS, heat)
        if cooling == COOLINGS - 2:
            # The last cooling starts from the best order, and not from where the others ended.
            exchanger.restart(exchanger.best)
    return exchanger.order()


def _cool(exchanger: Exchanger, work: i64, heat: i64) -> None:
    """Anneal close to the limit on adjacency: the bonus rises while that is broken, and otherwise falls."""
    walker = exchanger.walker
    for left in range(ADJUSTMENTS - 1, -1, -1):
        exchanger.wander(work // ADJUSTMENTS, heat * left * left // (ADJUSTMENTS * ADJUSTMENTS))
        if exchanger.layout.adjacent < exchanger.least_adjacent:
            walker.bonus = min(walker.bonus * 9 // 8 + 1, exchanger.mean_price * exchanger.size)
        else:
            walker.bonus = walker.bonus * 7 // 8 + 1
