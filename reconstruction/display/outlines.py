"""The outline of a long proof: private subproofs, folded into their results.

A step's private subproof is what it dominates, seen from the conclusion: the steps that serve it alone.
"""

from mmtrace.reorder import Dag

_SMALLEST = 4  # steps in a subproof that is worth folding, its result included
_SHORT = 30  # a proof or a subproof of no more steps is shown whole


def folds(dag: Dag) -> list[int]:
    """For each vertex, the step that it is folded into, or -1. That step may be folded into another.

    The largest subproofs that are no more than a third of the proof are folded, and so on within each.

    >>> lemmas = [[] if step % 20 == 0 else [step - 1] for step in range(60)]
    >>> sorted(set(folds(Dag([*lemmas, [19, 39, 59]]))))
    [-1, 19, 39, 59]
    """
    parents = dominators(dag)
    sizes = [1] * len(dag)
    for vertex in dag.original[:-1]:
        sizes[parents[vertex]] += sizes[vertex]
    homes = [-1] * len(dag)
    is_fold = [False] * len(dag)
    for vertex in reversed(dag.original[:-1]):
        parent = parents[vertex]
        home = homes[vertex] = parent if is_fold[parent] else homes[parent]
        whole = len(dag) if home < 0 else sizes[home]
        is_fold[vertex] = whole > _SHORT and _SMALLEST <= sizes[vertex] <= whole // 3
    return homes


def dominators(dag: Dag) -> list[int]:
    """For each vertex, the nearest step on all of its paths to the conclusion; for that itself, -1.

    >>> dominators(Dag([[], [0], [0], [1, 2], [3]]))
    [3, 3, 3, 4, -1]
    """
    places = [0] * len(dag)
    for place, vertex in enumerate(dag.original):
        places[vertex] = place
    parents = [-1] * len(dag)
    for user in reversed(dag.original):
        for premise in dag.premises[user]:
            one, other = user, user if parents[premise] < 0 else parents[premise]
            while one != other:
                if places[one] < places[other]:
                    one = parents[one]
                else:
                    other = parents[other]
            parents[premise] = one
    return parents
