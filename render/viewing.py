"""The viewer page. Every figure on it is computed here; its script only draws."""

from typing import Any, NamedTuple, Self

from mmtrace.exporter import Proof
from mmtrace.render.layers import layout
from mmtrace.render.statements import statement, variables
from mmtrace.render.wording import ALL_POLICIES, comparisons, counted, optimality
from mmtrace.reorder import Dag, Reordering, check_policy, lifetimes, live_counts, reorder
from mmtrace.verifier import Database, Frame, printable

_SCRIPTS = ("elements.js", "timeline.js", "board.js", "listing.js", "graph.js", "viewer.js")

Move = tuple[int, int, bool]
"""The vertex that is pushed, how many entries are popped first, and whether it is a recall."""


class Exhibit(NamedTuple):
    """All that a page shows of a proof: far less to send between processes than its events."""

    proof: Proof
    moves: list[Move]

    @classmethod
    def of(cls, proof: Proof) -> Self:
        return cls(proof.without_events(), _moves(proof) if proof.has_events else [])

    def page(self, policy: str, seed: int, effort: str, database: Database | None) -> str:
        from mmtrace.render.pages import page

        proof, dag = self.proof, self.proof.dag
        rows = statement(proof)
        # The script finds a step's formula under its vertex, and those of the statement after them.
        formulas = [printable(each) for each in [*(dag.exprs or [""] * len(dag)), *(row[2] for row in rows)]]
        policies = ALL_POLICIES | {
            policy: ALL_POLICIES.get(policy, "each policy breaks the ties of the last")
        }
        data = {
            "citations": dag.citations,
            "labels": [printable(label) for label in dag.labels or (f"v{n}" for n in range(len(dag)))],
            "weights": dag.weights,
            "ascii": formulas,
            "unicode": _unicode(formulas, proof.frame, database),
            "places": layout(dag),
            "moves": self.moves,
            "orders": {name: _order(dag, reorder(dag, name, seed=seed, effort=effort)) for name in policies},
        }
        values = {"proof": proof, "facts": _facts(proof), "statement": rows, "policies": policies}
        return page("viewer", _SCRIPTS, data=data, first=policy, **values)


def viewer(
    proof: Proof,
    *,
    policy: str = "min-cost",
    seed: int = 2026,
    effort: str = "default",
    database: Database | None = None,
) -> str:
    """One self-contained page, which opens on `policy`. `database` lends its typesetting."""
    return Exhibit.of(proof).page(check_policy(policy), seed, effort, database)


def _order(dag: Dag, reordering: Reordering) -> dict[str, Any]:
    return {
        "order": reordering.order,
        "lifetimes": lifetimes(dag, reordering.order),
        "live": live_counts(dag, reordering.order),
        "metrics": [each._asdict() for each in comparisons(reordering)],
        "optimality": optimality(dag, reordering),
    }


def _facts(proof: Proof) -> list[str]:
    dag = proof.dag
    facts = [
        counted(len(dag), "step"),
        counted(dag.edges, "edge"),
        "a tree" if dag.is_tree else "shared steps",
    ]
    return facts + ["weighted"] * bool(dag.weights)


def _unicode(formulas: list[str], frame: Frame | None, database: Database | None) -> list[str] | None:
    from mmtrace.render.typesetting import definitions, typeset

    html = definitions(database.typesetting()) if database else {}
    if not html or frame is None:
        return None
    return [printable(each) for each in typeset(formulas, html, variables(frame.hypotheses + frame.dummies))]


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
