"""The viewer page. Every figure on it is computed here; its script only draws."""

from typing import Any

from mmtrace.importer.proofs import Proof
from mmtrace.library.exhibits import Exhibit
from mmtrace.render.statements import statement, variables
from mmtrace.render.viewer.layers import layout
from mmtrace.render.wording import ALL_POLICIES, comparisons, counted, optimality
from mmtrace.reorder import Dag, Reordering, check_policy, lifetimes, live_counts, reorder
from mmtrace.runtime.defaults import DEFAULT_SEED
from mmtrace.runtime.diagnostics import printable
from mmtrace.verifier import Database, Frame

_SCRIPTS = ("elements.js", "timeline.js", "board.js", "listing.js", "graph.js", "viewer.js")


def exhibit_page(exhibit: Exhibit, policy: str, seed: int, effort: str, database: Database | None) -> str:
    from mmtrace.render.pages import page

    proof, dag = exhibit.proof, exhibit.proof.dag
    rows = statement(proof)
    # The script finds a step's formula under its vertex, and those of the statement after them.
    formulas = [printable(each) for each in [*(dag.exprs or [""] * len(dag)), *(row[2] for row in rows)]]
    policies = ALL_POLICIES | {policy: ALL_POLICIES.get(policy, "each policy breaks the ties of the last")}
    data = {
        "citations": dag.citations,
        "labels": [printable(label) for label in dag.labels or (f"v{n}" for n in range(len(dag)))],
        "weights": dag.weights,
        "ascii": formulas,
        "unicode": _unicode(formulas, proof.frame, database),
        "places": layout(dag),
        "moves": exhibit.moves,
        "orders": {name: _order(dag, reorder(dag, name, seed=seed, effort=effort)) for name in policies},
    }
    values = {"proof": proof, "facts": _facts(proof), "statement": rows, "policies": policies}
    return page("viewer", _SCRIPTS, data=data, first=policy, **values)


def viewer(
    proof: Proof,
    *,
    policy: str = "min-cost",
    seed: int = DEFAULT_SEED,
    effort: str = "default",
    database: Database | None = None,
) -> str:
    """One self-contained page, which opens on `policy`. `database` lends its typesetting."""
    return exhibit_page(Exhibit.of(proof), check_policy(policy), seed, effort, database)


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
