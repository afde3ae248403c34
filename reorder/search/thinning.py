"""DAGs with fewer edges, which need no more space or cost, and are easier to search.

An order of a DAG is an order of what is left when edges are dropped, and no step lives longer there.
"""

from collections.abc import Iterator
from typing import Final

from mmtrace.reorder.dag import Dag, unit_or_weights

SHARES: Final = 12


def thinnings(dag: Dag, order: list[int]) -> Iterator[Dag]:
    """DAGs in which more and more shared steps keep all their users, and the others only the first.

    First come the steps that the order holds longest for the most users.
    """
    weights = unit_or_weights(dag)
    uses: list[list[int]] = [[] for _ in order]
    for position, vertex in enumerate(order):
        for premise in dag.premises[vertex]:
            uses[premise].append(position)
    burdens = {
        vertex: weights[vertex] * (len(at) - 1) * (at[-1] - at[0])
        for vertex, at in enumerate(uses)
        if len(at) > 1
    }
    shared = sorted(burdens, key=burdens.__getitem__, reverse=True)
    for count in sorted({len(shared) * share // SHARES for share in range(1, SHARES)}):
        kept = set(shared[:count])
        premises = [
            [premise for premise in cited if premise in kept or order[uses[premise][0]] == vertex]
            for vertex, cited in enumerate(dag.premises)
        ]
        yield Dag(premises, weights=dag.weights)
