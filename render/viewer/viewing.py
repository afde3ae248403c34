"""The viewer: one proof, with the statements that it cites, in one file."""

from mmtrace.reconstruction.display.exhibits import Exhibit
from mmtrace.reconstruction.proofs import Proof
from mmtrace.render.viewer.excerpts import excerpt
from mmtrace.render.viewer.records import proof_record
from mmtrace.render.wording import ALL_POLICIES
from mmtrace.reorder import Dag, Reordering, check_policy, reorder
from mmtrace.runtime.arguments import expect
from mmtrace.runtime.defaults import DEFAULT_SEED
from mmtrace.verifier import Database

# What the viewer and the site are both made of, in the order in which the scripts need each other.
PARTS = [
    f"viewer/{name}"
    for name in [
        *("elements.js", "address.js", "formulas.js", "copying.js", "references.js", "prose.js"),
        *("grammar.js", "symbols.js", "glossary.js", "proof.js", "statement.js"),
        *("outline.js", "gutter.js", "step.js", "column.js"),
        *("timeline.js", "board.js", "listing.js", "layers.js", "graph.js", "comparison.js"),
        *("theorem.js", "reader.js"),
        *("reader.css", "formulas.css", "symbols.css", "statement.css", "prose.css"),
        *("column.css", "comparison.css"),
    ]
]
_LONG = 200  # beyond so many steps, only the policy that was asked for gets more than a quick search


def exhibit_page(exhibit: Exhibit, policy: str, seed: int, effort: str, database: Database | None) -> str:
    from mmtrace.render.pages import page

    proof = exhibit.proof
    data = proof_record(exhibit, _reorderings(proof.dag, policy, seed, effort))
    data |= {"policy": policy} | excerpt(exhibit, database)
    parts, glyphs = [*PARTS, "viewer/viewer.js"], data["notation"]["glyphs"]
    return page("viewer", parts, glyphs=glyphs, title=proof.theorem or "proof", data=data)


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
