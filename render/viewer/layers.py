"""Lay a DAG out in layers, with each step just above its nearest user."""

from mmtrace.reorder import Dag


def layout(dag: Dag) -> list[tuple[float, int]]:
    """The column and row of each vertex. The sink has the last row; columns in a row are 1 or more apart.

    >>> layout(Dag([[], [], [], [1, 2], [0, 3]]))
    [(0.0, 1), (0.5, 0), (1.5, 0), (1.0, 1), (0.5, 2)]
    """
    heights = _heights(dag)
    columns = [0.0] * len(dag)
    layer = [dag.sink]
    while layer:
        # A vertex wants to be above its users in the layer below; ties keep the order of the premises.
        below: dict[int, list[float]] = {}
        for user in layer:
            for premise in dag.premises[user]:
                if heights[premise] == heights[user] + 1:
                    below.setdefault(premise, []).append(columns[user])
        wanted = {vertex: sum(users) / len(users) for vertex, users in below.items()}
        layer = sorted(wanted, key=wanted.__getitem__)
        for vertex, column in zip(layer, _spread([wanted[vertex] for vertex in layer]), strict=True):
            columns[vertex] = column
    left, top = min(columns), max(heights)
    return [(round(column - left, 2), top - height) for column, height in zip(columns, heights, strict=True)]


def _heights(dag: Dag) -> list[int]:
    """The length of the longest path from each vertex to the sink."""
    heights = [0] * len(dag)
    for user in reversed(dag.original):
        for premise in dag.premises[user]:
            heights[premise] = max(heights[premise], heights[user] + 1)
    return heights


def _spread(wanted: list[float]) -> list[float]:
    """The nearest places, by least squares, that are in order and 1 apart: pool adjacent violators."""
    pools: list[tuple[float, int]] = []
    for index, place in enumerate(wanted):
        total, count = place - index, 1
        while pools and pools[-1][0] / pools[-1][1] > total / count:
            earlier_total, earlier_count = pools.pop()
            total, count = total + earlier_total, count + earlier_count
        pools.append((total, count))
    offsets = [total / count for total, count in pools for _ in range(count)]
    return [offset + index for index, offset in enumerate(offsets)]
