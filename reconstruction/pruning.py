"""The part of a graph that its conclusion uses."""

from collections.abc import Sequence
from typing import Any

from mmtrace.reorder import Dag


def used_vertices(citations: Sequence[Sequence[int]], sink: int) -> list[int]:
    """`sink` and all that it rests on, in rising order."""
    used, pending = {sink}, [sink]
    while pending:
        for premise in citations[pending.pop()]:
            if premise not in used:
                used.add(premise)
                pending.append(premise)
    return sorted(used)


def used_part(
    theorem: str,
    kept: list[int],
    citations: Sequence[Sequence[int]],
    labels: Sequence[str] | None,
    exprs: Sequence[str] | None,
    weights: Sequence[int] | None = None,
) -> Dag:
    """The DAG whose vertex `v` is the graph's `kept[v]`."""

    def part(column: Sequence[Any] | None) -> list[Any] | None:
        return None if column is None else [column[vertex] for vertex in kept]

    numbers = {vertex: number for number, vertex in enumerate(kept)}
    cited = [[numbers[premise] for premise in citations[vertex]] for vertex in kept]
    return Dag(cited, theorem=theorem, labels=part(labels), exprs=part(exprs), weights=part(weights))
