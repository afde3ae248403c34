"""One entry point for the policies and the searches."""

from typing import NamedTuple

from mmtrace.reorder.boards import measure_any
from mmtrace.reorder.dag import Dag
from mmtrace.reorder.pebbling import Metrics, in_degree_bound, measure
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
    best, bound = min_space(dag, BUDGETS[effort]) if policy == "min-space" else min_cost(dag, BUDGETS[effort])
    order = best.order
    if policy == "no-worse" and is_worse(measure(dag, order), measure(dag)):
        order = dag.original.copy()
    if policy == "black-white":
        order, bound = _with_claims(dag, order), in_degree_bound(dag)
    result = assess(dag, policy, order, bound)
    if bound > getattr(result.reordered, objective(policy)):
        raise AssertionError(f"{policy} has a bug: its bound of {bound} on {dag!r} is beaten")
    return result


def objective(search: str) -> str:
    """The field of `Metrics` that a search lowers, and of which its `lower_bound` speaks."""
    return "space" if search == "min-space" else "cumulative_cost"


def assess(dag: Dag, policy: str, order: list[int], lower_bound: int | None = None) -> Reordering:
    """The result of a policy, measured afresh from its order. Only `black-white` may make claims."""
    metrics = measure_any(dag, order) if policy == "black-white" else measure(dag, order)
    optimal = None if lower_bound is None else lower_bound == getattr(metrics, objective(policy))
    return Reordering(policy, order, measure(dag), metrics, lower_bound, optimal)


def is_worse(new: Metrics, old: Metrics) -> bool:
    """Whether an order loses to another in any of the four metrics."""
    return (
        new.space > old.space
        or new.cumulative_cost > old.cumulative_cost
        or (new.mean_index_distance or 0) > (old.mean_index_distance or 0)
        or (new.adjacency_rate or 0) < (old.adjacency_rate or 0)
    )


def _with_claims(dag: Dag, order: list[int]) -> list[int]:
    """Reverse each end of a short order while that lowers the cost."""
    for start in range(len(order) if len(order) < 100 else 0):
        other = order[:start] + order[start:][::-1]
        if measure_any(dag, other).cumulative_cost < measure_any(dag, order).cumulative_cost:
            order = other
    return order
