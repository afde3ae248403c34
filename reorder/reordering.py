"""One entry point for the policies and the searches."""

from typing import Final, NamedTuple

from .dag import Dag
from .pebbling import Metrics, in_degree_bound, measure
from .policies import DEFAULT_SEED, SEARCHES, WEIGHTS, PolicyError, check_policy, linearise

EFFORTS: Final = ("quick", "default", "thorough")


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
    """Order a DAG by a policy, a chain of policies or a search, and measure it before and after."""
    policy = check_policy(policy)
    if effort not in EFFORTS:
        raise PolicyError(f"unknown effort {effort[:40]!r}; choose from {', '.join(EFFORTS)}")
    if policy not in SEARCHES:
        order = linearise(dag, policy, seed=seed)
        return Reordering(policy, order, measure(dag), measure(dag, order), None, None)
    orders = [linearise(dag, name) for name in ["original", "su,cumul-su", *WEIGHTS]]
    if policy == "min-space":
        order = min(orders, key=lambda order: measure(dag, order)[:2])
        value, bound = measure(dag, order).space, in_degree_bound(dag)
    else:
        order = min(orders, key=lambda order: measure(dag, order)[1::-1])
        value, bound = measure(dag, order).cumulative_cost, len(dag)
    return Reordering(policy, order, measure(dag), measure(dag, order), bound, value == bound)
