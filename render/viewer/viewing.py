"""The viewer: one proof, with the statements that it cites, in one file."""

from mmtrace.importer.proofs import Proof
from mmtrace.library.exhibits import Exhibit
from mmtrace.render.viewer.records import Record, notation_record, proof_record, statement_record
from mmtrace.render.wording import ALL_POLICIES
from mmtrace.reorder import Dag, Reordering, check_policy, reorder
from mmtrace.runtime.arguments import expect
from mmtrace.runtime.defaults import DEFAULT_SEED
from mmtrace.runtime.diagnostics import UsageError
from mmtrace.verifier import Database, Frame

# What the viewer and the site are both made of, in the order in which the scripts need each other.
PARTS = [
    f"viewer/{name}"
    for name in [
        *("elements.js", "address.js", "formulas.js", "copying.js", "prose.js", "proof.js", "statement.js"),
        *("outline.js", "gutter.js", "step.js", "column.js"),
        *("timeline.js", "board.js", "listing.js", "graph.js", "comparison.js"),
        *("theorem.js", "reader.js"),
        *("reader.css", "formulas.css", "statement.css", "column.css", "comparison.css"),
    ]
]
_LONG = 200  # beyond so many steps, only the policy that was asked for gets more than a quick search


def exhibit_page(exhibit: Exhibit, policy: str, seed: int, effort: str, database: Database | None) -> str:
    from mmtrace.render.pages import page

    proof = exhibit.proof
    frames = [proof.frame, *exhibit.cited] if proof.frame else exhibit.cited
    cited = [statement_record(frame, _description(frame, database)) for frame in exhibit.cited]
    data = proof_record(exhibit, _reorderings(proof.dag, policy, seed, effort)) | {
        "policy": policy,
        "statement": _statement(proof, database),
        "cited": cited,
        "notation": notation_record(database, frames),
    }
    return page("viewer", [*PARTS, "viewer/viewer.js"], title=proof.theorem or "proof", data=data)


def viewer(
    proof: Proof,
    *,
    policy: str = "min-cost",
    seed: int = DEFAULT_SEED,
    effort: str = "default",
    database: Database | None = None,
) -> str:
    """One self-contained page, which opens on `policy`. `database` lends its typesetting and descriptions."""
    if database is not None:
        expect("database", database, Database)
    return exhibit_page(
        Exhibit.of(expect("proof", proof, Proof)), check_policy(policy), seed, effort, database
    )


def _reorderings(dag: Dag, policy: str, seed: int, effort: str) -> list[Reordering]:
    for_others = "quick" if len(dag) > _LONG else effort
    return [
        reorder(dag, name, seed=seed, effort=effort if name == policy else for_others)
        for name in dict.fromkeys([*ALL_POLICIES, policy])
    ]


def _statement(proof: Proof, database: Database | None) -> Record:
    """Without a frame, only the conclusion is known, if that."""
    dag = proof.dag
    frame = proof.frame or Frame(proof.theorem or "proof", dag.exprs[dag.sink] if dag.exprs else "", (), ())
    record = statement_record(frame, proof.description or _description(frame, database))
    # A page does not know whether anything has checked its proof, so it tells only of a gap.
    return record | {"status": "incomplete" if proof.status == "incomplete" else None}


def _description(frame: Frame, database: Database | None) -> str | None:
    try:
        return None if database is None else database.description(frame.label)
    except UsageError:  # the database only lends its comments, and need not have every statement
        return None
