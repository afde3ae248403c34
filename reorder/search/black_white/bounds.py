"""Lower bounds on cost that also hold for orders with claims."""

from mmtrace.reorder.dag import Dag, unit_or_weights
from mmtrace.reorder.ranks import num_succ
from mmtrace.reorder.search.heuristics import premise_cost_bound
from mmtrace.reorder.search.trees import spanning_tree


def claiming_bound(dag: Dag) -> int:
    """The best of the bounds that take about linear time."""
    return max(premise_cost_bound(dag), crowding_bound(dag))


def crowding_bound(dag: Dag) -> int:
    """A lower bound from the fact that the premises of a step cannot all be next to it.

    A premise in the nearest places before the step is on the board for 1, 2, 3, ... positions. In those after
    it, it is on the board for 2, 3, 4, ..., because it is claimed first. A shared premise is counted either
    in this way for its last user only, or as 1 for each of its users, whichever gives more.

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
    """The cost of these premises in the cheapest places, which cost 1, 2, 2, 3, 3 and so on."""
    return sum(weight * ((rank + 3) // 2) for rank, weight in enumerate(sorted(weights, reverse=True)))
