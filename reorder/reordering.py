"""One entry point for the policies and the searches."""

from mmtrace.reorder.arguments import expect_dag, expect_seed
from mmtrace.reorder.boards import measure_any
from mmtrace.reorder.dag import Dag
from mmtrace.reorder.errors import PolicyError
from mmtrace.reorder.pebbling import measure
from mmtrace.reorder.policies import SEARCHES, check_policy, linearise
from mmtrace.reorder.results import Metrics, Reordering
from mmtrace.reorder.search.black_white.black_white import black_white
from mmtrace.reorder.search.cost.min_cost import min_cost
from mmtrace.reorder.search.effort import BUDGETS, EFFORTS, Budget
from mmtrace.reorder.search.no_worse import no_worse
from mmtrace.reorder.search.space.min_space import min_space
from mmtrace.runtime.defaults import DEFAULT_SEED

SEARCH_BY_NAME = {
    "min-space": min_space,
    "min-cost": min_cost,
    "no-worse": no_worse,
    "black-white": black_white,
}
_LONG = 100  # steps
_HASTY = BUDGETS["quick"]._replace(
    network=0, prove=50_000, ceiling=1_000_000, anneal=4, ties=20, no_worse=1_000
)


def reorder(
    dag: Dag, policy: str = "min-cost", *, seed: int = DEFAULT_SEED, effort: str = "default"
) -> Reordering:
    """Order a DAG by a policy, a chain of policies or a search, and measure it before and after.

    >>> result = reorder(Dag([[], [], [0, 1], [2], [0, 1, 2], [1, 4], [0, 3, 5]]))
    >>> result.original.cumulative_cost, result.reordered.cumulative_cost, result.optimal
    (18, 17, True)
    """
    policy = check_policy(policy)
    if not isinstance(effort, str) or effort not in EFFORTS:
        shown = repr(effort[:40]) if isinstance(effort, str) else f"of type {type(effort).__name__}"
        raise PolicyError(f"unknown effort {shown}; choose from {', '.join(EFFORTS)}")
    if policy not in SEARCHES:
        return assess(dag, policy, linearise(dag, policy, seed=seed))
    expect_seed(seed)
    return _searched(expect_dag(dag), policy, BUDGETS[effort])


def reorder_hastily(dag: Dag, policy: str, seed: int) -> Reordering:
    """Like `reorder` at the quick effort, with still less work on a long proof. It suits a whole library.

    Long proofs take most of the time, and most of that goes into a lower bound and the last per cent of gain.
    """
    if policy in SEARCHES and len(dag) > _LONG:
        return _searched(dag, policy, _HASTY)
    return reorder(dag, policy, seed=seed, effort="quick")


def _searched(dag: Dag, policy: str, budget: Budget) -> Reordering:
    order, bound = SEARCH_BY_NAME[policy](dag, budget)
    result = assess(dag, policy, order, bound)
    if bound > getattr(result.reordered, objective(policy)):
        raise AssertionError(f"{policy} has a bug: its bound of {bound} is beaten on {dag!r}")
    if policy == "no-worse" and is_worse(result.reordered, result.original):
        raise AssertionError(f"no-worse has a bug: it makes {dag!r} worse")
    return result


def objective(search: str) -> str:
    """The field of `Metrics` that a search lowers, and for which it gives a `lower_bound`."""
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
