"""Among orders of equal cost, prefer less space, and then more adjacent edges."""

from typing import Final

from mmtrace.reorder.dag import Dag
from mmtrace.reorder.pebbling import in_degree_bound
from mmtrace.reorder.search.annealing import PRICE
from mmtrace.reorder.search.effort import Budget
from mmtrace.reorder.search.exchange import Exchanger
from mmtrace.reorder.search.heuristics import Candidate, least_cost

# So low that a move for adjacency all but never pays for a unit of cost.
BONUS: Final = PRICE // 8


def narrower(dag: Dag, start: Candidate, budget: Budget) -> Candidate:
    """An order of no more cost than the start, and of less space if a short walk finds one."""
    if start.space <= in_degree_bound(dag) or len(dag) < 3:
        return start
    exchanger = Exchanger(dag, start.order)
    exchanger.limit(start.space - 1)
    exchanger.fine = BONUS
    exchanger.stir(_work(dag, budget), BONUS // 2)
    return least_cost([start, Candidate(dag, exchanger.order())])


def more_adjacent(dag: Dag, start: Candidate, budget: Budget) -> list[int]:
    """An order of no more cost or space than the start, with as many adjacent edges as a short walk finds."""
    exchanger = Exchanger(dag, start.order)
    if exchanger.adjacent == most_adjacent(dag):
        return start.order
    exchanger.limit(start.space)
    exchanger.bonus = BONUS
    exchanger.stir(_work(dag, budget), BONUS // 2)
    return exchanger.order()


def most_adjacent(dag: Dag) -> int:
    """No order has more adjacent edges than it has steps with premises."""
    return sum(1 for cited in dag.premises if cited)


def _work(dag: Dag, budget: Budget) -> int:
    return min(budget.improve // 8, budget.ties * len(dag))
