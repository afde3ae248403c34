"""The cheapest order of a tree, and the bounds that a DAG gets from a spanning tree."""

from heapq import heapify, heappop, heappush

from mmtrace.reorder.dag import Dag, depth_first, unit_or_weights
from mmtrace.reorder.pebbling import live_counts
from mmtrace.reorder.ranks import heaviest_first, su


def cheapest_tree_order(tree: Dag) -> list[int]:
    """An order of least cumulative cost."""
    return larger_subtrees_first(tree) if tree.weights is None else lowest_ratios_last(tree)


def larger_subtrees_first(tree: Dag) -> list[int]:
    """The order of least cost for unit weights. Of equal subtrees, that which needs more space is first.

    >>> larger_subtrees_first(Dag([[], [0], [1], [], [], [3, 4], [2, 5]]))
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


def lowest_ratios_last(tree: Dag) -> list[int]:
    """The order of least cost for any weights.

    At first each step is a run of its own. The run that frees the least weight for its length goes just
    before the run that holds its user, and the two become one; this is repeated. A run is named by its last
    step.

    >>> lowest_ratios_last(Dag([[], [], [0, 1]], weights=[9, 2, 1]))
    [1, 0, 2]
    """
    size = len(tree)
    weights = unit_or_weights(tree)
    user = _last_users(tree)
    freed = [sum(weights[premise] for premise in tree.premises[run]) - weights[run] for run in range(size)]
    length = [1] * size
    first, next_step, joined_to = list(range(size)), list(range(size)), list(range(size))
    # Two ratios differ by 1 / size**2 or more, so these integers compare exactly as they do.
    scale = size * size
    heap = [(freed[run] * scale, run, 1) for run in range(size) if run != tree.sink]
    heapify(heap)
    while heap:
        _, run, length_when_queued = heappop(heap)
        if length_when_queued == length[run]:
            host = joined_to[run] = _find(joined_to, user[run])
            next_step[run], first[host] = first[host], first[run]
            freed[host] += freed[run]
            length[host] += length[run]
            if host != tree.sink:
                heappush(heap, (freed[host] * scale // length[host], host, length[host]))
    order = [first[tree.sink]]
    while len(order) < size:
        order.append(next_step[order[-1]])
    return order


def spanning_tree(dag: Dag) -> Dag:
    """The DAG with each vertex cited by its last user only.

    An order of the DAG is an order of this tree, in which no vertex lives longer.

    >>> spanning_tree(Dag([[], [0], [0, 1]])).premises
    [[], [], [0, 1]]
    """
    user = _last_users(dag)
    kept = [[premise for premise in cited if user[premise] == at] for at, cited in enumerate(dag.premises)]
    return Dag(kept, weights=dag.weights)


def tree_space_bound(dag: Dag) -> int:
    """The least space of the spanning tree, if every vertex were as light as the lightest."""
    return su(spanning_tree(dag))[dag.sink] * min(unit_or_weights(dag))


def tree_cost_bound(dag: Dag) -> int:
    """The least cost of the spanning tree."""
    tree = spanning_tree(dag)
    return sum(live_counts(tree, cheapest_tree_order(tree)))


def _last_users(dag: Dag) -> list[int]:
    user = [dag.sink] * len(dag)
    for vertex in dag.original:
        for premise in dag.premises[vertex]:
            user[premise] = vertex
    return user


def _find(joined_to: list[int], step: int) -> int:
    """The run that holds a step, by union-find with path halving."""
    while joined_to[step] != step:
        joined_to[step] = joined_to[joined_to[step]]
        step = joined_to[step]
    return step
