"""The proof DAG, checked once on construction so that all other code can trust it."""

from collections.abc import Mapping, Sequence, Set
from typing import Any, Final

from mmtrace.reorder.columns import as_integer, as_list
from mmtrace.reorder.errors import DagError, SeveralSinks

# Every cumulative cost must fit a signed 64-bit integer, with room to add two of them.
COST_LIMIT: Final = 2**62
NAMED_AT_MOST: Final = 8


class Dag:
    """A directed acyclic graph with one sink, given as the premises of each vertex.

    Vertices are numbered from 0 and may come in any order. Treat the attributes as read-only.
    Two DAGs are equal when all their arguments are.

    >>> dag = Dag([[], [], [], [1, 2], [0, 3, 0]])
    >>> len(dag), dag.edges, dag.sink, dag.is_tree
    (5, 4, 4, True)
    >>> dag.citations[4], dag.premises[4]
    ([0, 3, 0], [0, 3])
    >>> Dag([[2, 1], [], [1]]).original
    [1, 2, 0]
    """

    def __init__(
        self,
        premises: Sequence[Sequence[int]],
        *,
        theorem: Any = "",  # a str; compiled, that annotation would raise TypeError before our check
        labels: Sequence[str] | None = None,
        exprs: Sequence[str] | None = None,
        weights: Sequence[int] | None = None,
    ) -> None:
        self.citations: list[list[int]] = _citations(premises)
        size = len(self.citations)
        if size == 0:
            raise DagError("a DAG needs at least one vertex")
        if not isinstance(theorem, str):
            raise DagError(f"theorem must be a str, not {type(theorem).__name__}")
        self.theorem: str = theorem
        self.labels: list[str] | None = None if labels is None else _column("labels", labels, size)
        self.exprs: list[str] | None = None if exprs is None else _column("exprs", exprs, size)
        self.weights: list[int] | None = None if weights is None else _checked_weights(weights, size)
        self.premises: list[list[int]] = self.citations.copy()

        last_user, edges, topological = _drop_repeats(self.premises)
        if not topological:
            _reject_cycles(self.premises)
        self.sink: int = _only_sink(last_user)
        self.original: list[int] = list(range(size)) if topological else depth_first(self.premises, self.sink)
        self.edges: int = edges
        self.is_tree: bool = self.edges == size - 1

    def with_weights(self, weights: Sequence[int] | None) -> "Dag":
        """The same DAG with other weights, or with none."""
        return _rebuild(self.citations, self.theorem, self.labels, self.exprs, weights)

    def __len__(self) -> int:
        return len(self.premises)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Dag)
            and self.theorem == other.theorem
            and self.citations == other.citations
            and self.labels == other.labels
            and self.exprs == other.exprs
            and self.weights == other.weights
        )

    def __hash__(self) -> int:
        return hash((self.theorem, tuple([tuple(cited) for cited in self.citations])))

    def __reduce__(self) -> tuple[Any, Any]:
        return _rebuild, (self.citations, self.theorem, self.labels, self.exprs, self.weights)

    def __repr__(self) -> str:
        return f"<Dag {self.theorem!r}: {len(self.premises)} vertices, {self.edges} edges>"


def depth_first(premises: list[list[int]], sink: int) -> list[int]:
    """The paper's Algorithm 1: each vertex follows its premises, which are visited in the order given.

    >>> depth_first([[], [], [], [1, 2], [3, 0]], 4)
    [1, 2, 3, 0, 4]
    """
    # How many premises of each vertex have been tried; -1 until the vertex is visited.
    tried = [-1] * len(premises)
    tried[sink] = 0
    order: list[int] = []
    path = [sink]
    while path:
        vertex = path[-1]
        index = tried[vertex]
        if index == len(premises[vertex]):
            order.append(path.pop())
            continue
        tried[vertex] = index + 1
        premise = premises[vertex][index]
        if tried[premise] < 0:
            tried[premise] = 0
            path.append(premise)
    return order


def unit_or_weights(dag: Dag) -> list[int]:
    """The weight of each vertex; 1 where the DAG has no weights."""
    return [1] * len(dag.premises) if dag.weights is None else dag.weights


def _rebuild(
    citations: list[list[int]],
    theorem: str,
    labels: list[str] | None,
    exprs: list[str] | None,
    weights: Sequence[int] | None,
) -> Dag:
    return Dag(citations, theorem=theorem, labels=labels, exprs=exprs, weights=weights)


def _citations(premises: Any) -> list[list[Any]]:
    citations = as_list("premises", premises)
    for vertex in range(len(citations)):
        cited = citations[vertex]
        # A graph library gives a vertex's predecessors as a set, or as the keys of a mapping.
        if type(cited) is list or isinstance(cited, (Set, Mapping)):
            citations[vertex] = list(cited)
        else:
            citations[vertex] = as_list(f"the premises of vertex {vertex}", cited)
    return citations


def _column(name: str, values: Any, size: int) -> list[Any]:
    column = list(values) if isinstance(values, str) else as_list(name, values)  # "abc" is three labels
    if len(column) != size:
        raise DagError(f"{name} has length {len(column)}, but premises has length {size}")
    return column


def _checked_weights(weights: Any, size: int) -> list[int]:
    column = [as_integer(weight) or 0 for weight in _column("weights", weights, size)]
    wrong = [vertex for vertex, weight in enumerate(column) if weight < 1]
    if wrong:
        raise DagError(f"weights must be positive integers, and are not at {_named(wrong)}")
    if size * sum(column) >= COST_LIMIT:
        raise DagError(
            f"weights are too large, the largest at vertex {column.index(max(column))}: "
            "their sum times the number of vertices must be below 2**62"
        )
    return column


def _drop_repeats(premises: list[list[int]]) -> tuple[list[int], int, bool]:
    """Check each citation and keep the first of equal ones, in the one pass that every DAG pays for.

    Returns each vertex's highest-numbered user (-1 for none), the number of edges, and whether the
    numbering is topological.
    """
    size = len(premises)
    last_user = [-1] * size
    edges = 0
    topological = True
    for vertex in range(size):
        cited: list[Any] = premises[vertex]
        repeats = False
        for index in range(len(cited)):
            if type(cited[index]) is not int:
                cited[index] = _premise(vertex, cited[index])
            premise: int = cited[index]
            if not 0 <= premise < vertex:
                _check_forward_citation(vertex, premise, size)
                topological = False
            if last_user[premise] == vertex:
                repeats = True
            last_user[premise] = vertex
        if repeats:
            premises[vertex] = list(dict.fromkeys(cited))
        edges += len(premises[vertex])
    return last_user, edges, topological


def _premise(vertex: int, entry: object) -> int:
    premise = as_integer(entry)
    if premise is None:
        raise DagError(f"vertex {vertex} has a premise of type {type(entry).__name__}, not int")
    return premise


def _check_forward_citation(vertex: int, premise: int, size: int) -> None:
    if premise == vertex:
        raise DagError(f"vertex {vertex} is its own premise, which is a cycle")
    if not 0 <= premise < size:
        shown = str(premise) if abs(premise) < COST_LIMIT else "with a huge number"
        raise DagError(f"vertex {vertex} has a dangling premise {shown}: the vertices are 0 to {size - 1}")


def _reject_cycles(premises: list[list[int]]) -> None:
    tried = [0] * len(premises)
    on_path = [False] * len(premises)
    for root in range(len(premises)):
        path = [root]
        while path:
            vertex = path[-1]
            on_path[vertex] = tried[vertex] < len(premises[vertex])
            if not on_path[vertex]:
                path.pop()
                continue
            premise = premises[vertex][tried[vertex]]
            tried[vertex] += 1
            if on_path[premise]:
                cycle = path[path.index(premise) :]
                raise DagError(f"{_named(cycle)} form a cycle: each cites the next, and the last the first")
            path.append(premise)


def _only_sink(last_user: list[int]) -> int:
    if last_user.count(-1) > 1:
        sinks = [vertex for vertex, user in enumerate(last_user) if user < 0]
        raise SeveralSinks(f"several sinks: nothing cites {_named(sinks)}, but a proof has one conclusion")
    return last_user.index(-1)


def _named(vertices: list[int]) -> str:
    shown = ", ".join(map(str, vertices[:NAMED_AT_MOST]))
    more = f" and {len(vertices) - NAMED_AT_MOST} more" if len(vertices) > NAMED_AT_MOST else ""
    return f"{'vertex' if len(vertices) == 1 else 'vertices'} {shown}{more}"
