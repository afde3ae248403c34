"""One entry point for the policies and the searches."""

from typing import NamedTuple

from .dag import Dag
from .effort import BUDGETS, EFFORTS
from .min_cost import min_cost
from .min_space import min_space
from .pebbling import Metrics, measure
from .policies import DEFAULT_SEED, SEARCHES, PolicyError, check_policy, linearise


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
