"""The ordering policies of Lindsay, Kaliszyk and Rizkallah, "Optimising Metamath Proofs for Human
Working Memory". Each gives every vertex a number, and a depth-first walk from the conclusion
(their Algorithm 1) visits the premise with the highest number first.
"""

from collections.abc import Callable
from random import Random
from typing import Final

from mmtrace.reorder.dag import Dag, depth_first

# Up to this many premises are sorted by insertion.
FEW: Final = 8
# The bits that the path counts of one DAG may take in all. A count has about as many bits as the DAG
# is deep, so without a limit a deep DAG would need quadratic time and memory.
PATH_COUNT_BITS: Final = 2**30


def ranked_order(dag: Dag, names: list[str], seed: int) -> list[int]:
    """The order of a chain of policies."""
    if names[0] == "original":
        return dag.original.copy()
    ranked = dag.premises
    # Stable sorts, from the last policy to the first. "original" and "random" leave no ties, so they replace
    # the ranking of the policies after them.
    for name in reversed(names):
        if name == "original":
            ranked = dag.premises
        elif name == "random":
            ranked = shuffled(dag, seed)
        else:
            weights = WEIGHTS[name](dag)
            ranked = [heaviest_first(premises, weights) for premises in ranked]
    return depth_first(ranked, dag.sink)


def heaviest_first(vertices: list[int], weights: list[int]) -> list[int]:
    """A stable sort by falling weight. A few premises are sorted by insertion, which is much quicker."""
    if len(vertices) > FEW:
        return sorted(vertices, key=weights.__getitem__, reverse=True)
    ranked = vertices
    for index in range(1, len(vertices)):
        place = index
        while place and weights[ranked[place - 1]] < weights[ranked[place]]:
            if ranked is vertices:
                ranked = vertices.copy()
            ranked[place - 1], ranked[place] = ranked[place], ranked[place - 1]
            place -= 1
    return ranked


def shuffled(dag: Dag, seed: int) -> list[list[int]]:
    """Random: the premises of each vertex in an order drawn from the seed and the theorem's name.

    >>> shuffled(Dag([[], [], [], [0, 1, 2]], theorem="mp3an"), 2026)
    [[], [], [], [0, 2, 1]]
    """
    # Of the generator's methods, only random() is promised to be the same in every Python version.
    draw = Random(f"{seed}:{dag.theorem}".encode(errors="surrogatepass")).random
    ranked = [premises.copy() for premises in dag.premises]
    for premises in ranked:
        for index in range(1, len(premises)):
            other = int(draw() * (index + 1))
            premises[index], premises[other] = premises[other], premises[index]
    return ranked


def su(dag: Dag) -> list[int]:
    """The Sethi-Ullman number: the space that a vertex would need if nothing were shared.

    >>> su(Dag([[], [], [], [1, 2], [0, 3]]))
    [1, 1, 1, 2, 2]
    """
    weights = [1] * len(dag.premises)
    for vertex in dag.original:
        need = 1
        for held, premise in enumerate(heaviest_first(dag.premises[vertex], weights)):
            need = max(need, weights[premise] + held)
        weights[vertex] = need
    return weights


def cumul_su(dag: Dag) -> list[int]:
    """The sum of the Sethi-Ullman numbers over the tree that a vertex unfolds to.

    >>> cumul_su(Dag([[], [], [], [1, 2], [0, 3]]))
    [1, 1, 1, 4, 7]
    """
    return _sum_over_paths(dag, su(dag))


def cumul_pred(dag: Dag) -> list[int]:
    """The size of the tree that a vertex unfolds to.

    >>> cumul_pred(Dag([[], [0], [0, 1]]))
    [1, 2, 4]
    """
    return _sum_over_paths(dag, [1] * len(dag.premises))


def num_succ(dag: Dag) -> list[int]:
    """The number of vertices that cite a vertex.

    >>> num_succ(Dag([[], [0], [0, 1]]))
    [2, 1, 0]
    """
    weights = [0] * len(dag.premises)
    for premises in dag.premises:
        for premise in premises:
            weights[premise] += 1
    return weights


def last_succ(dag: Dag) -> list[int]:
    """The number of a vertex's premises that nothing cites later in the original order.

    >>> last_succ(Dag([[], [0], [0, 1]]))
    [0, 0, 2]
    """
    weights = [0] * len(dag.premises)
    cited_later = [False] * len(dag.premises)
    for vertex in reversed(dag.original):
        for premise in dag.premises[vertex]:
            if not cited_later[premise]:
                cited_later[premise] = True
                weights[vertex] += 1
    return weights


WEIGHTS: Final[dict[str, Callable[[Dag], list[int]]]] = {
    "su": su,
    "cumul-su": cumul_su,
    "cumul-pred": cumul_pred,
    "num-succ": num_succ,
    "last-succ": last_succ,
}


def _sum_over_paths(dag: Dag, weights: list[int]) -> list[int]:
    """Add to each weight, in place, the finished weights of the vertex's premises."""
    bits = max(128, PATH_COUNT_BITS // len(weights))
    exact_below = 1 << min(bits, len(weights) + 64)
    for vertex in dag.original:
        total = weights[vertex]
        for premise in dag.premises[vertex]:
            total += weights[premise]
        if total >= exact_below:
            total = _rounded_sum([weights[term] for term in [vertex, *dag.premises[vertex]]], bits)
        weights[vertex] = total
    return weights


def _rounded_sum(terms: list[int], bits: int) -> int:
    """Add numbers that are written as `exponent << bits | mantissa`, a form that compares as integers do."""
    exponent = max(terms) >> bits
    mask = (1 << bits) - 1
    total = sum((term & mask) >> (exponent - (term >> bits)) for term in terms)
    excess = max(0, total.bit_length() - bits)
    return (exponent + excess) << bits | total >> excess
