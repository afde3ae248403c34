"""The one-shot pebbling game and its metrics.

Every order that a policy or a search returns is checked and measured here afresh. The searches call this
module, but it calls none of them. A vertex is live from the step that makes it until the step before its last
use; the sink is live for the last step.
"""

from collections.abc import Iterator, Sequence

from mmtrace.reorder.columns import positions
from mmtrace.reorder.dag import Dag, unit_or_weights
from mmtrace.reorder.errors import DagError
from mmtrace.reorder.results import Metrics


def measure(dag: Dag, order: Sequence[int] | None = None) -> Metrics:
    """The metrics of an order, by default the original. Raises DagError unless it is topological.

    >>> mp2 = Dag([[], [], [], [1, 2], [0, 3]])
    >>> measure(mp2)
    Metrics(space=3, cumulative_cost=9, mean_index_distance=2.0, adjacency_rate=0.5)
    >>> measure(mp2, [1, 2, 3, 0, 4])
    Metrics(space=2, cumulative_cost=7, mean_index_distance=1.5, adjacency_rate=0.5)
    """
    made = _positions(dag, order)
    counts = _live_counts(dag, made)
    space = cost = 0
    for count in counts:
        space = max(space, count)
        cost += count
    if not dag.edges:
        return Metrics(space, cost, None, None)
    distance, adjacent = _distances(dag, made)
    return Metrics(space, cost, distance / dag.edges, adjacent / dag.edges)


def live_counts(dag: Dag, order: Sequence[int] | None = None) -> list[int]:
    """The weight of the live steps after each step. Space is their maximum, cumulative cost their sum.

    >>> live_counts(Dag([[], [], [], [1, 2], [0, 3]]))
    [1, 2, 3, 2, 1]
    >>> live_counts(Dag([[], [], [0, 1]], weights=[5, 2, 3]))
    [5, 7, 3]
    """
    return _live_counts(dag, _positions(dag, order))


def lifetimes(dag: Dag, order: Sequence[int] | None = None) -> list[tuple[int, int]]:
    """For each vertex, the position where it is made and that of its last use. The sink's two are equal.

    >>> lifetimes(Dag([[], [], [1], [0, 2]]))
    [(0, 3), (1, 2), (2, 3), (3, 3)]
    """
    made = _positions(dag, order)
    return list(zip(made, _last_uses(dag, made), strict=True))


def configurations(dag: Dag, order: Sequence[int] | None = None) -> Iterator[list[int]]:
    """The live vertices after each step, oldest first.

    >>> list(configurations(Dag([[], [], [1], [0, 2]])))
    [[0], [0, 1], [0, 2], [3]]
    """
    made = _positions(dag, order)
    return _configurations(sorted(range(len(made)), key=made.__getitem__), _last_uses(dag, made))


def in_degree_bound(dag: Dag) -> int:
    """The paper's lower bound on space: a step's premises are all live at once. It is 0 without edges.

    >>> in_degree_bound(Dag([[], [], [], [1, 2], [0, 3]]))
    2
    >>> in_degree_bound(Dag([[], [], [0, 1]], weights=[5, 2, 3]))
    7
    """
    weights = unit_or_weights(dag)
    bound = 0
    for premises in dag.premises:
        bound = max(bound, sum(weights[premise] for premise in premises))
    return bound


def _distances(dag: Dag, made: list[int]) -> tuple[int, int]:
    """The sum of the distances from each premise to its user, and how many of them are 1."""
    total = adjacent = 0
    for vertex, premises in enumerate(dag.premises):
        for premise in premises:
            distance = made[vertex] - made[premise]
            total += distance
            if distance == 1:
                adjacent += 1
    return total, adjacent


def _positions(dag: Dag, order: Sequence[int] | None) -> list[int]:
    """The position of each vertex. Raises DagError unless the order is a topological permutation."""
    made = positions(dag.original if order is None else order, len(dag.premises))
    for vertex, premises in enumerate(dag.premises):
        for premise in premises:
            if made[premise] > made[vertex]:
                raise DagError(f"the order has vertex {vertex} before its premise {premise}")
    return made


def _last_uses(dag: Dag, made: list[int]) -> list[int]:
    last_use = made.copy()
    for vertex, premises in enumerate(dag.premises):
        for premise in premises:
            if made[vertex] > last_use[premise]:
                last_use[premise] = made[vertex]
    return last_use


def _live_counts(dag: Dag, made: list[int]) -> list[int]:
    weights = unit_or_weights(dag)
    counts = [0] * len(made)
    for vertex, last_use in enumerate(_last_uses(dag, made)):
        counts[made[vertex]] += weights[vertex]
        if vertex != dag.sink:
            counts[last_use] -= weights[vertex]
    for position in range(1, len(counts)):
        counts[position] += counts[position - 1]
    return counts


def _configurations(order: list[int], last_use: list[int]) -> Iterator[list[int]]:
    live: list[int] = []
    for position, vertex in enumerate(order):
        live = [older for older in live if last_use[older] > position]
        live.append(vertex)
        yield live.copy()
