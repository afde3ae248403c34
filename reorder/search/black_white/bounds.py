"""Costs that no order is below, even with claims."""

from mmtrace.reorder.dag import Dag, unit_or_weights
from mmtrace.reorder.ranks import num_succ
from mmtrace.reorder.search.heuristics import premise_cost_bound
from mmtrace.reorder.search.trees import spanning_tree


def claiming_bound(dag: Dag) -> int:
    """The best of the bounds that take about linear time."""
    return max(premise_cost_bound(dag), crowding_bound(dag))


def crowding_bound(dag: Dag) -> int:
    """The premises of a step cannot all be next to it.

    The nearest places before it cost 1, 2, 3 and so on, and those after it 2, 3, 4, with the claim.
    A premise is counted for one user only, or else at 1 for each user, whichever gives more.

    >>> crowding_bound(Dag([[], [], [], [], [0, 1, 2, 3]]))
    9
    """
    weights, users = unit_or_weights(dag), num_succ(dag)
    bound = weights[dag.sink]
    for cited in spanning_tree(dag).premises:
        apart = sum(weights[premise] * users[premise] for premise in cited if users[premise] > 1)
        private = _crowded([weights[premise] for premise in cited if users[premise] == 1])
        bound += max(apart + private, _crowded([weights[premise] for premise in cited]))
    return bound


def _crowded(weights: list[int]) -> int:
    return sum(weight * ((rank + 3) // 2) for rank, weight in enumerate(sorted(weights, reverse=True)))
