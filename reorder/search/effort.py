"""What each effort may spend on one DAG. All is counted in work, so every run gives the same result."""

from typing import Final, NamedTuple

from mmtrace.reorder.dag import Dag


class Budget(NamedTuple):
    """A unit of work is about one turn of an inner loop."""

    size: int  # vertices plus edges; a larger DAG gets the policies and the cheap bounds only
    network: int  # nodes plus arcs of all the minimum cuts
    width: int  # of the widest beam
    improve: int  # work of the local search, at most
    prove: int  # work of the exact search
    anneal: int  # work of the local search for cost, for each pair of steps
    pack: int  # work of the search for cycles, for each job and each toll that the best order pays
    # With no work for cycles, a cut that is over budget is not tried on a thinned DAG either.
    ties: int  # work of the search among ties, for each step
    restore: int  # work of the search for cost within limits, for each step
    slide: int  # work of `black-white`, for each pair of steps
    exact: int  # the most steps that `black-white` searches exactly


EFFORTS: Final = ("quick", "default", "thorough")
BUDGETS: Final = {
    "quick": Budget(
        size=10_000,
        network=150_000,
        width=8,
        improve=4_000_000,
        prove=800_000,
        anneal=50,
        pack=0,
        ties=100,
        restore=2_000,
        slide=20,
        exact=12,
    ),
    "default": Budget(
        size=20_000,
        network=15_000_000,
        width=16,
        improve=140_000_000,
        prove=6_500_000,
        anneal=100,
        pack=14,
        ties=200,
        restore=3_500,
        slide=250,
        exact=16,
    ),
    "thorough": Budget(
        size=40_000,
        network=30_000_000,
        width=256,
        improve=600_000_000,
        prove=60_000_000,
        anneal=1_000,
        pack=400,
        ties=3_000,
        restore=80_000,
        slide=1_000,
        exact=22,
    ),
}


def is_huge(dag: Dag, budget: Budget) -> bool:
    """Whether a DAG is too large to search. The searches keep a bit for every pair of vertices."""
    return len(dag) + dag.edges > budget.size
