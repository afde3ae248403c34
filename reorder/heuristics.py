"""Orders and bounds that take about linear time. On a tree with unit weights, they meet."""

from typing import Final

from .dag import Dag, depth_first, unit_or_weights
from .pebbling import in_degree_bound, live_counts
from .policies import heaviest_first, linearise, su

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
    """An order with its two objectives."""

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
        candidate = Candidate(dag, linearise(dag, policy))
        narrow, cheap = least_space([narrow, candidate]), least_cost([cheap, candidate])
    return narrow, cheap


def cheapest_tree_order(tree: Dag) -> list[int]:
    """The order of least cost of a tree with unit weights, and of least space among those.

    Larger subtrees come first; of equal ones, that which needs more space.

    >>> cheapest_tree_order(Dag([[], [0], [1], [], [], [3, 4], [2, 5]]))
    [3, 4, 5, 0, 1, 2, 6]
    """
    size = len(tree)
    steps, space, rank = [1] * size, [1] * size, [0] * size
    ranked = tree.premises.copy()
    for vertex in tree.original:
        ranked[vertex] = heaviest_first(ranked[vertex], rank)
        for held, premise in enumerate(ranked[vertex]):
            steps[vertex] += steps[premise]
            space[vertex] = max(space[vertex], space[premise] + held)
        rank[vertex] = steps[vertex] * size + space[vertex]
    return depth_first(ranked, tree.sink)


def spanning_tree(dag: Dag) -> Dag:
    """The DAG without weights, and with each vertex cited by its last user only.

    An order of the DAG is an order of this tree, in which no vertex lives longer.

    >>> spanning_tree(Dag([[], [0], [0, 1]])).premises
    [[], [], [0, 1]]
    """
    last_user = [0] * len(dag)
    for vertex in dag.original:
        for premise in dag.premises[vertex]:
            last_user[premise] = vertex
    return Dag(
        [
            [premise for premise in premises if last_user[premise] == vertex]
            for vertex, premises in enumerate(dag.premises)
        ]
    )


def tree_space_bound(dag: Dag) -> int:
    """The least space of the spanning tree, if every vertex were as light as the lightest."""
    return su(spanning_tree(dag))[dag.sink] * min(unit_or_weights(dag))


def tree_cost_bound(dag: Dag) -> int:
    """The least cost of the spanning tree, if every vertex were as light as the lightest."""
    tree = spanning_tree(dag)
    return sum(live_counts(tree, cheapest_tree_order(tree))) * min(unit_or_weights(dag))


def premise_cost_bound(dag: Dag) -> int:
    """The premises of each step are live just before it, and something is before each source but the first.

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
    """The best cheap bound on space."""
    return max(in_degree_bound(dag), tree_space_bound(dag))


def cost_bound(dag: Dag) -> int:
    """The best cheap bound on cumulative cost."""
    return max(premise_cost_bound(dag), tree_cost_bound(dag))
