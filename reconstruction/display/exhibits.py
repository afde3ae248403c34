"""A proof with what its events tell, in the small form that a worker sends for a page."""

from collections.abc import Callable
from typing import NamedTuple, Self, TypeVar

from mmtrace.reconstruction.applications import applications, frame_of
from mmtrace.reconstruction.display.abbreviations import Abbreviations, abbreviate
from mmtrace.reconstruction.packed.applications import Applications
from mmtrace.reconstruction.proofs import Details, Proof, itself
from mmtrace.reconstruction.writers import Logged, ProofWriter, Writer, engine_tool
from mmtrace.verifier import Frame
from mmtrace.verifier.packed.engine import Engine

Result = TypeVar("Result")
Move = tuple[int, int, bool]
"""The vertex that is pushed, how many entries are popped first, and whether it is a recall."""


class Exhibit(NamedTuple):
    """All that a page shows of a proof: far less to send between processes than its events."""

    proof: Proof
    moves: list[Move]
    substitutions: list[list[str | None]]
    """For each vertex, the values of the cited assertion's variables, where the events give them."""
    cited: list[Frame]
    names: Abbreviations

    @classmethod
    def of(cls, proof: Proof, with_cited: bool = True) -> Self:
        moves = _moves(proof) if proof.has_events else []
        made = [vertex for vertex, _, recalled in moves if not recalled]
        substitutions: list[list[str | None]] = [[] for _ in range(len(proof.dag))]
        rules = {}
        for vertex, applied in zip(made, applications(proof), strict=False):
            if applied is not None:
                substitutions[vertex] = applied.values
                rules[applied.rule.label] = applied.rule
        cited = [frame_of(rule) for rule in rules.values()] if with_cited else []
        return cls(proof.without_events(), moves, substitutions, cited, abbreviate(proof))


class ExhibitWriter(Writer[Result]):
    """Gives `function` of each proof's exhibit, without the cited statements, which a site has elsewhere."""

    takes_packed = True
    takes_descriptions = False

    def __init__(self, function: Callable[[Exhibit], Result]) -> None:
        self._function = function
        self._proofs = ProofWriter(itself, checked=True)

    def logged(self, proof: Logged) -> Result:
        return self._function(Exhibit.of(self._proofs.logged(proof), with_cited=False))

    def packed(self, engine: Engine, details: Details) -> Result:
        proof, applied = self._proofs.packed(engine, details), engine_tool(engine, Applications)
        names = abbreviate(proof, applied.subformulas)
        return self._function(Exhibit(proof, applied.moves(), applied.substitutions(), [], names))


def _moves(proof: Proof) -> list[Move]:
    """The stack replay in terms of the DAG, in which duplicate steps may have been merged."""
    dag = proof.dag
    states = list(proof.stack_states())
    if sum(not state.recalled for state in states) == len(dag):
        return [(dag.original[state.step - 1], state.popped, state.recalled) for state in states]
    derivations = zip(dag.labels or [], dag.exprs or [], map(tuple, dag.citations), strict=False)
    merged = {derivation: vertex for vertex, derivation in enumerate(derivations)}
    vertices: dict[int, int] = {}
    stack: list[int] = []
    moves = []
    for step, label, expr, recalled, popped in states:
        rest = len(stack) - popped
        if not recalled:
            vertex = merged.get((label, expr, tuple(stack[rest:])))
            if vertex is None:
                return []  # the caller changed the DAG in some other way, and the events no longer fit it
            vertices[step] = vertex
        stack[rest:] = [vertices[step]]
        moves.append((vertices[step], popped, recalled))
    return moves
