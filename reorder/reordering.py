"""One entry point for the policies and the searches."""

from typing import NamedTuple

from mmtrace.reorder.dag import Dag
from mmtrace.reorder.pebbling import Metrics, measure
from mmtrace.reorder.policies import SEARCHES, PolicyError, check_policy, linearise
from mmtrace.reorder.search.cost.min_cost import min_cost
from mmtrace.reorder.search.effort import BUDGETS, EFFORTS
from mmtrace.reorder.search.space.min_space import min_space
from mmtrace.runtime.defaults import DEFAULT_SEED


class Reordering(NamedTuple):
    """An order with its metrics. A search adds a proven bound on its objective, and whether it is met."""

    policy: str
    order: list[int]
    original: Metrics
    reordered: Metrics
    lower_bound: int | None
    optimal: bool | None


def reorder(
    dag: Dag, policy: str = "min-cost", *, seed: int = DEFAULT_SEED, effort: str = "default"
) -> Reordering:
    """Order a DAG by a policy, a chain of policies or a search, and measure it before and after.

    >>> result = reorder(Dag([[], [], [0, 1], [2], [0, 1, 2], [1, 4], [0, 3, 5]]))
    >>> result.original.cumulative_cost, result.reordered.cumulative_cost, result.optimal
    (18, 17, True)
    """
    policy = check_policy(policy)
    if effort not in EFFORTS:
        raise PolicyError(f"unknown effort {effort[:40]!r}; choose from {', '.join(EFFORTS)}")
    if policy not in SEARCHES:
        order = linearise(dag, policy, seed=seed)
        return Reordering(policy, order, measure(dag), measure(dag, order), None, None)
    for_space = policy == "min-space"
    best, bound = min_space(dag, BUDGETS[effort]) if for_space else min_cost(dag, BUDGETS[effort])
    metrics = measure(dag, best.order)
    value = metrics.space if for_space else metrics.cumulative_cost
    if bound > value:
        raise AssertionError(f"{policy} has a bug: its bound of {bound} on {dag!r} is beaten by {value}")
    return Reordering(policy, best.order, measure(dag), metrics, bound, bound == value)
