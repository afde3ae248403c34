"""Orders and bounds that take about linear time. The searches start from them and fall back on them."""

from typing import Final

from mmtrace.reorder.dag import Dag, unit_or_weights
from mmtrace.reorder.pebbling import in_degree_bound, live_counts
from mmtrace.reorder.ranks import ranked_order
from mmtrace.reorder.search.trees import tree_cost_bound, tree_space_bound

# The rows of the paper's tables, but for Random.
PAPER_POLICIES: Final = (
    "original",
    "su",
    "cumul-su",
    "cumul-pred",
    "num-succ",
    "last-succ",
    "su,cumul-su",
    "su,cumul-pred",
    "su,num-succ",
)


class Candidate:
    """An order with its space and its cumulative cost."""

    def __init__(self, dag: Dag, order: list[int]) -> None:
        counts = live_counts(dag, order)
        self.order = order
        self.space = max(counts)
        self.cost = sum(counts)


def least_space(candidates: list[Candidate]) -> Candidate:
    """The first candidate of least space, and of least cost among those."""
    return min(candidates, key=lambda candidate: (candidate.space, candidate.cost))


def least_cost(candidates: list[Candidate]) -> Candidate:
    """The first candidate of least cost, and of least space among those."""
    return min(candidates, key=lambda candidate: (candidate.cost, candidate.space))


def best_of_policies(dag: Dag) -> tuple[Candidate, Candidate]:
    """The best of the paper's orders for space, and for cost."""
    narrow = cheap = Candidate(dag, dag.original.copy())
    for policy in PAPER_POLICIES[1:]:
        candidate = Candidate(dag, ranked_order(dag, policy.split(","), 0))
        narrow, cheap = least_space([narrow, candidate]), least_cost([cheap, candidate])
    return narrow, cheap


def premise_cost_bound(dag: Dag) -> int:
    """A lower bound on cost: just before each step, its premises are live.

    Before a step without premises at least one other step is live, unless it is the very first.

    >>> premise_cost_bound(Dag([[], [], [], [1, 2], [0, 3]]))
    7
    """
    weights = unit_or_weights(dag)
    lightest = min(weights)
    bound = weights[dag.sink] - lightest
    for premises in dag.premises:
        bound += sum(weights[premise] for premise in premises) if premises else lightest
    return bound


def space_bound(dag: Dag) -> int:
    """The highest of the cheap lower bounds on space."""
    return max(in_degree_bound(dag), tree_space_bound(dag), unit_or_weights(dag)[dag.sink])


def cost_bound(dag: Dag) -> int:
    """The highest of the cheap lower bounds on cumulative cost."""
    return max(premise_cost_bound(dag), tree_cost_bound(dag))
