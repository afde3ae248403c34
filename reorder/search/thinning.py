"""*Thinned* DAGs: copies with fewer edges, which give lower bounds where the DAG itself is too hard.

An order of a DAG is still an order when edges are dropped, and no step lives longer then. So a lower bound
for a thinned DAG holds for the whole one.
"""

from collections.abc import Iterator
from typing import Final

from mmtrace.reorder.dag import Dag, unit_or_weights

# The shared steps get their edges back in this many portions.
PORTIONS: Final = 12


def thinnings(dag: Dag, order: list[int]) -> Iterator[Dag]:
    """Ever larger DAGs, in which some shared steps keep all their users and the others only their first.

    The steps that the order keeps live longest, for the most users, are the first to keep them all.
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
    for count in sorted({len(shared) * portion // PORTIONS for portion in range(1, PORTIONS)}):
        kept = set(shared[:count])
        premises = [
            [premise for premise in cited if premise in kept or order[uses[premise][0]] == vertex]
            for vertex, cited in enumerate(dag.premises)
        ]
        yield Dag(premises, weights=dag.weights)
