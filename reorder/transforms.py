"""Changes to a DAG that come before reordering."""

from typing import Any

from mmtrace.reorder.dag import Dag
from mmtrace.reorder.errors import DagError


def merge_duplicates(dag: Dag) -> Dag:
    """The DAG with identical derivations as one vertex, numbered from 0 in the original order.

    Two vertices are identical when their label, formula, weight and merged citations are.

    >>> merge_duplicates(Dag([[], [], [0, 1]], labels=["id", "id", "jca"])).citations
    [[], [0, 0]]
    """
    if dag.labels is None and dag.exprs is None:
        raise DagError("cannot merge duplicates: without labels or exprs, no two steps are known to be equal")
    columns: list[list[Any]] = [
        column for column in (dag.labels, dag.exprs, dag.weights) if column is not None
    ]
    numbers: dict[object, int] = {}
    merged = [0] * len(dag)
    kept: list[int] = []
    citations: list[list[int]] = []
    for vertex in dag.original:
        cited = [merged[premise] for premise in dag.citations[vertex]]
        derivation = tuple([column[vertex] for column in columns] + cited)
        merged[vertex] = numbers.setdefault(derivation, len(kept))
        if merged[vertex] == len(kept):
            kept.append(vertex)
            citations.append(cited)
    return Dag(
        citations,
        theorem=dag.theorem,
        labels=_select(dag.labels, kept),
        exprs=_select(dag.exprs, kept),
        weights=_select(dag.weights, kept),
    )


def weigh_symbols(dag: Dag) -> Dag:
    """The DAG with each step weighed by the symbols of its formula, typecode included, and at least 1.

    >>> weigh_symbols(Dag([[], [0]], exprs=["|- ph", "|- ( ps -> ph )"])).weights
    [2, 6]
    """
    if dag.exprs is None:
        raise DagError("cannot weigh steps by their symbols: the DAG has no exprs")
    return dag.with_weights([max(1, len(expr.split())) for expr in dag.exprs])


def _select(column: list[Any] | None, vertices: list[int]) -> list[Any] | None:
    return None if column is None else [column[vertex] for vertex in vertices]
