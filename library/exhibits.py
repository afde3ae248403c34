"""A proof and its stack moves, in the small form that a worker sends for a page."""

from typing import NamedTuple, Self

from mmtrace.importer.proofs import Proof

Move = tuple[int, int, bool]
"""The vertex that is pushed, how many entries are popped first, and whether it is a recall."""


class Exhibit(NamedTuple):
    """All that a page shows of a proof: far less to send between processes than its events."""

    proof: Proof
    moves: list[Move]

    @classmethod
    def of(cls, proof: Proof) -> Self:
        return cls(proof.without_events(), _moves(proof) if proof.has_events else [])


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
