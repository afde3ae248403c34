"""What each effort may spend on one DAG. Budgets count work, not time, so results are repeatable."""

from typing import Final, NamedTuple

from mmtrace.reorder.dag import Dag


class Budget(NamedTuple):
    """A unit of work is about one turn of an inner loop. Below, n is the number of steps."""

    size: int  # vertices plus edges; a larger DAG gets only the paper's policies and the cheap bounds
    network: int  # nodes plus arcs, of all the minimum cuts together
    width: int  # of the widest beam
    prove: int  # work of the exact search
    exact: int  # the most steps that `black-white` searches exactly
    ceiling: int  # the most work for any one of the five below
    anneal: int  # times n * n: annealing for cost
    # With no work for cycles, the bound from a thinned DAG is not tried either.
    cycles: int  # times n, times the number of tolls that the best order pays: the search for cycles
    ties: int  # times n: the search among orders of equal cost
    no_worse: int  # times n: annealing within the limits of `no-worse`
    slide: int  # times n * min(n, 100): annealing for `black-white`


EFFORTS: Final = ("quick", "default", "thorough")
BUDGETS: Final = {
    "quick": Budget(
        size=10_000,
        network=150_000,
        width=8,
        prove=800_000,
        exact=12,
        ceiling=4_000_000,
        anneal=50,
        cycles=0,
        ties=100,
        no_worse=2_000,
        slide=20,
    ),
    "default": Budget(
        size=20_000,
        network=15_000_000,
        width=16,
        prove=6_500_000,
        exact=16,
        ceiling=140_000_000,
        anneal=100,
        cycles=14,
        ties=200,
        no_worse=3_500,
        slide=250,
    ),
    "thorough": Budget(
        size=40_000,
        network=30_000_000,
        width=256,
        prove=60_000_000,
        exact=22,
        ceiling=600_000_000,
        anneal=1_000,
        cycles=400,
        ties=3_000,
        no_worse=80_000,
        slide=1_000,
    ),
}


def is_huge(dag: Dag, budget: Budget) -> bool:
    """Whether a DAG is too large to search. The searches keep a bit for every pair of vertices."""
    return len(dag) + dag.edges > budget.size
