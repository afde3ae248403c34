"""The black-white game, in which a premise may be *claimed*: used first, and proved later.

An order is any permutation of the steps. A step is *mentioned* where it is made and wherever it is a premise.
The *board* before a position holds each step that is mentioned both before it and at or after it, and the
claims that the position makes. For a topological order, every figure equals that of `pebbling`.

Every order with claims is measured here afresh. The search calls this module, but it calls no search.
"""

from collections.abc import Sequence

from mmtrace.reorder.columns import positions
from mmtrace.reorder.dag import Dag, unit_or_weights
from mmtrace.reorder.results import Metrics


def measure_any(dag: Dag, order: Sequence[int] | None = None) -> Metrics:
    """The metrics of any permutation of the steps. Distances are absolute values.

    >>> mp2 = Dag([[], [], [], [1, 2], [0, 3]])
    >>> measure_any(mp2, [1, 2, 3, 0, 4])
    Metrics(space=2, cumulative_cost=7, mean_index_distance=1.5, adjacency_rate=0.5)
    >>> measure_any(mp2, [4, 0, 3, 1, 2])
    Metrics(space=3, cumulative_cost=11, mean_index_distance=1.5, adjacency_rate=0.5)
    """
    made = _positions(dag, order)
    boards = _boards(dag, made)
    distances = [
        abs(made[vertex] - made[premise]) for vertex, cited in enumerate(dag.premises) for premise in cited
    ]
    if not distances:
        return Metrics(max(boards), sum(boards), None, None)
    return Metrics(max(boards), sum(boards), sum(distances) / dag.edges, distances.count(1) / dag.edges)


def board_sizes(dag: Dag, order: Sequence[int] | None = None) -> list[int]:
    """The weight of the board after each step, with the claims of the next. The last board is the conclusion.

    Space is their maximum. Cumulative cost is their sum, plus the claims of the very first step.

    >>> board_sizes(Dag([[], [], [], [1, 2], [0, 3]]), [1, 2, 3, 4, 0])
    [1, 2, 2, 1, 1]
    """
    return _boards(dag, _positions(dag, order))[1:]


def spans(dag: Dag, order: Sequence[int] | None = None) -> list[tuple[int, int]]:
    """For each vertex, the positions of its first and last mention.

    >>> spans(Dag([[], [], [1], [0, 2]]), [1, 2, 3, 0])
    [(2, 3), (0, 1), (1, 2), (2, 2)]
    """
    first, last = _mentions(dag, _positions(dag, order))
    return list(zip(first, last, strict=True))


def claims(dag: Dag, order: Sequence[int] | None = None) -> dict[int, int]:
    """Each vertex that is used before it is proved, with the position of its first user.

    >>> claims(Dag([[], [], [1], [0, 2]]), [1, 2, 3, 0])
    {0: 2}
    """
    made = _positions(dag, order)
    first = _mentions(dag, made)[0]
    return {vertex: first[vertex] for vertex in range(len(made)) if first[vertex] < made[vertex]}


def _positions(dag: Dag, order: Sequence[int] | None) -> list[int]:
    return positions(dag.original if order is None else order, len(dag.premises))


def _mentions(dag: Dag, made: list[int]) -> tuple[list[int], list[int]]:
    first, last = made.copy(), made.copy()
    for vertex, premises in enumerate(dag.premises):
        for premise in premises:
            first[premise] = min(first[premise], made[vertex])
            last[premise] = max(last[premise], made[vertex])
    return first, last


def _boards(dag: Dag, made: list[int]) -> list[int]:
    """The weight of the board before each position, and then that of the conclusion."""
    weights = unit_or_weights(dag)
    first, last = _mentions(dag, made)
    boards = [0] * (len(made) + 1)
    for vertex, weight in enumerate(weights):
        is_claim = first[vertex] < made[vertex]
        boards[first[vertex] if is_claim else first[vertex] + 1] += weight
        boards[last[vertex] + 1] -= weight
    for position in range(1, len(boards)):
        boards[position] += boards[position - 1]
    boards[-1] = weights[dag.sink]
    return boards
