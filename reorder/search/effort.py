"""What each effort may spend on one DAG. All is counted in work, so every run gives the same result."""

from typing import Final, NamedTuple

from mmtrace.reorder.dag import Dag


class Budget(NamedTuple):
    """A unit of work is about one turn of an inner loop."""

    size: int  # vertices plus edges; a larger DAG gets the policies and the cheap bounds only
    network: int  # nodes plus arcs of all the minimum cuts
    width: int  # of the widest beam
    improve: int  # work of the local search
    prove: int  # work of the exact search


EFFORTS: Final = ("quick", "default", "thorough")
BUDGETS: Final = {
    "quick": Budget(size=10_000, network=100_000, width=8, improve=500_000, prove=500_000),
    "default": Budget(size=20_000, network=5_000_000, width=16, improve=2_500_000, prove=5_000_000),
    "thorough": Budget(size=40_000, network=15_000_000, width=256, improve=40_000_000, prove=60_000_000),
}


def is_huge(dag: Dag, budget: Budget) -> bool:
    """Whether a DAG is too large to search. The searches keep a bit for every pair of vertices."""
    return len(dag) + dag.edges > budget.size
