"""The viewer: one proof, with the statements that it cites, in one file."""

from typing import NamedTuple

from mmtrace.library.citations import citers_below
from mmtrace.library.dependencies import Dependencies
from mmtrace.reconstruction.display.exhibits import Exhibit
from mmtrace.reconstruction.proofs import Proof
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
    gaps = _gaps(exhibit, database)
    data = proof_record(exhibit, _reorderings(proof.dag, policy, seed, effort)) | {
        "policy": policy,
        "statement": _statement(proof, database, len(gaps.labels)),
        "cited": [
            statement_record(frame, _description(frame, database))
            | {"status": gaps.statuses.get(frame.label)}
            for frame in exhibit.cited
        ],
        "gaps": gaps.labels,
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
    """One self-contained page, which opens on `policy`. `database` lends notation, comments and statuses."""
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


def _statement(proof: Proof, database: Database | None, gaps: int) -> Record:
    """Without a frame, only the conclusion is known, if that."""
    dag = proof.dag
    frame = proof.frame or Frame(proof.theorem or "proof", dag.exprs[dag.sink] if dag.exprs else "", (), ())
    record = statement_record(frame, proof.description or _description(frame, database))
    status = "resting" if gaps and proof.status == "verified" else proof.status
    return record | {"status": status, "unproved": list(range(gaps))}


class _Gaps(NamedTuple):
    labels: list[str]
    """The theorems behind a proof that are incomplete or fail."""
    statuses: dict[str, str]
    """Of each statement that it cites."""


def _gaps(exhibit: Exhibit, database: Database | None) -> _Gaps:
    if database is None:
        return _Gaps([], {})
    dependencies = Dependencies(citers_below(database, [frame.label for frame in exhibit.cited]))
    cited = [frame.label for frame in exhibit.cited if frame.label in dependencies.citers]
    return _Gaps(list(dependencies.unproved.places), {label: dependencies.standing(label) for label in cited})


def _description(frame: Frame, database: Database | None) -> str | None:
    try:
        return None if database is None else database.description(frame.label)
    except UsageError:  # the database only lends its comments, and need not have every statement
        return None
