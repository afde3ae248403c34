"""Start from the cheapest order without claims, anneal it, and search a small proof exactly."""

from typing import Final

from mmtrace.reorder.boards import measure_any
from mmtrace.reorder.dag import Dag
from mmtrace.reorder.search.black_white.bounds import claiming_bound
from mmtrace.reorder.search.black_white.sliding import Slider
from mmtrace.reorder.search.black_white.subsets import Subsets
from mmtrace.reorder.search.cost.min_cost import min_cost
from mmtrace.reorder.search.effort import Budget

# Below this many steps, the exact search is quicker than annealing.
ANNEAL_FROM: Final = 11


def black_white(dag: Dag, budget: Budget) -> tuple[list[int], int]:
    """An order that costs no more than that of `min_cost`, and a lower bound for any permutation."""
    # The search for cycles only raises the bound of min-cost, which does not hold for orders with claims.
    return with_claims(dag, min_cost(dag, budget._replace(cycles=0))[0], budget)


def with_claims(dag: Dag, order: list[int], budget: Budget) -> tuple[list[int], int]:
    """A cheaper order with claims if one is found, or else the same order; and a lower bound."""
    cost, bound = measure_any(dag, order).cumulative_cost, claiming_bound(dag)
    if bound < cost and len(dag) >= ANNEAL_FROM:
        slider = Slider(dag, order)
        slider.improve(min(budget.ceiling, budget.slide * len(dag) * min(len(dag), 100)))
        # The slider rounds heavy weights, so its order is measured again with the exact ones.
        annealed = measure_any(dag, slider.order()).cumulative_cost
        if annealed < cost:
            order, cost = slider.order(), annealed
    if bound < cost and len(dag) <= budget.exact:
        order = Subsets(dag).cheaper_than(cost) or order
        bound = measure_any(dag, order).cumulative_cost
    return order, bound
