"""Among orders of equal cost, prefer less space, and then more adjacent edges."""

from typing import Final

from mmtrace.reorder.dag import Dag
from mmtrace.reorder.pebbling import in_degree_bound
from mmtrace.reorder.search.effort import Budget
from mmtrace.reorder.search.heuristics import Candidate, least_cost
from mmtrace.reorder.search.local.exchange import Exchanger
from mmtrace.reorder.search.local.prices import PRICE

# What an adjacent edge or a unit of space is worth here: too little, as a rule, to pay for a unit of cost.
TIE_PRICE: Final = PRICE // 8


def narrower(dag: Dag, start: Candidate, budget: Budget) -> Candidate:
    """An order of no more cost than the start, and of less space if a short search finds one."""
    if start.space <= in_degree_bound(dag) or len(dag) < 3:
        return start
    exchanger = Exchanger(dag, start.order)
    exchanger.limit(start.space - 1)
    exchanger.space_fine = TIE_PRICE
    exchanger.wander(_work(dag, budget), TIE_PRICE // 2)
    return least_cost([start, Candidate(dag, exchanger.order())])


def more_adjacent(dag: Dag, start: Candidate, budget: Budget) -> list[int]:
    """An order of no more cost or space than the start, with more adjacent edges if that is easy."""
    exchanger = Exchanger(dag, start.order)
    if exchanger.layout.adjacent == most_adjacent(dag):
        return start.order
    exchanger.limit(start.space)
    exchanger.walker.bonus = TIE_PRICE
    exchanger.wander(_work(dag, budget), TIE_PRICE // 2)
    return exchanger.order()


def most_adjacent(dag: Dag) -> int:
    """No order has more adjacent edges than it has steps with premises."""
    return sum(1 for cited in dag.premises if cited)


def _work(dag: Dag, budget: Budget) -> int:
    return min(budget.ceiling // 8, budget.ties * len(dag))
