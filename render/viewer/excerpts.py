"""The part of a library that goes into the page of one proof: what it cites, and its notation."""

from mmtrace.reconstruction.display.exhibits import Exhibit
from mmtrace.reconstruction.proofs import Proof
from mmtrace.render.comments import Comments
from mmtrace.render.viewer.glossary import Glossary
from mmtrace.render.viewer.prominence import Prominence
from mmtrace.render.viewer.records import Record, notation_record, statement_record
from mmtrace.verifier import Database, Frame
from mmtrace.verifier.database import catalogue
from mmtrace.verifier.dependencies.databases import dependencies_of
from mmtrace.verifier.dependencies.graph import Dependencies
from mmtrace.verifier.dependencies.marks import usage_is_discouraged


def excerpt(exhibit: Exhibit, database: Database | None) -> Record:
    """Without a database, there is only what the proof holds. A database need not have every statement."""
    proof, comments = exhibit.proof, Comments(database)
    frame = proof.frame or _bare_frame(proof)
    own = statement_record(frame, comments.description(frame.label, proof.description))
    record: Record = {
        "statement": own | {"status": _status(proof), "checked": proof.checked},
        "cited": [statement_record(each, comments.description(each.label)) for each in exhibit.cited],
        "notation": notation_record(database, [frame, *exhibit.cited]),
    }
    record |= {"gaps": [], "key": [], "syntax": [], "related": []}
    if database is not None:
        glossary = Glossary(database, comments)
        _add_notation(record, proof, database, glossary, comments)
        _add_standing(record, database, glossary)
    return record


def _bare_frame(proof: Proof) -> Frame:
    """Without a frame, only the conclusion is known, if that."""
    dag = proof.dag
    return Frame(proof.theorem or "proof", dag.exprs[dag.sink] if dag.exprs else "", (), ())


def _status(proof: Proof) -> str:
    """The status to show.

    A file may call any proof verified; the page does so only if this run checked it.
    """
    return "unchecked" if proof.status == "verified" and not proof.checked else proof.status


def _formulas(statements: list[Record]) -> list[str]:
    return [expr for each in statements for expr in (each["expr"], *dict(each["hypotheses"]).values())]


def _add_notation(
    record: Record, proof: Proof, database: Database, glossary: Glossary, comments: Comments
) -> None:
    """The syntax axioms of the page and their definitions. Symbols within those get only their sentence."""
    formulas = [*(proof.dag.exprs or []), *_formulas([record["statement"], *record["cited"]])]
    definitions = glossary.syntax.definitions
    labels = {each: True for label in glossary.syntax_in(formulas) for each in (label, *definitions[label])}
    present = {each["label"] for each in (record["statement"], *record["cited"])}
    found = (catalogue(database).find(label) for label in labels if label not in present)
    record["related"] = [
        statement_record(each.frame([]), comments.description(each.label)) for each in found if each
    ]
    record["syntax"] = list(map(glossary.record, glossary.syntax_in(formulas + _formulas(record["related"]))))


def _add_standing(record: Record, database: Database, glossary: Glossary) -> None:
    """What kind each statement is, whether it is discouraged, and what is unproved behind the proof."""
    dependencies, own = dependencies_of(database), record["statement"]
    cited = [each["label"] for each in record["cited"] if each["label"] in dependencies.places]
    for each in (*record["cited"], *record["related"]):
        if (label := each["label"]) in dependencies.places:
            each["status"] = dependencies.standing(label)
            each["kind"] = glossary.syntax.kind(label) if each["status"] == "axiom" else "theorem"
    for each in (own, *record["cited"], *record["related"]):
        each["discouraged"] = usage_is_discouraged(database, each["label"])
    record["gaps"] = dependencies.gaps(cited)
    record["key"] = _key_theorems(dependencies, cited)
    own["unproved"] = list(range(len(record["gaps"])))
    if record["gaps"] and own["status"] == "verified":
        own["status"] = "resting"


def _key_theorems(dependencies: Dependencies, cited: list[str]) -> list[str]:
    """Users are counted only among what the proof rests on, so that no other proof has to be read."""
    below: dict[str, tuple[str, ...]] = {}
    pending = cited.copy()
    while pending:
        label = pending.pop()
        if label not in below:
            below[label] = dependencies.citer(label).cited
            pending += below[label]
    in_order = {label: below[label] for label in sorted(below, key=dependencies.places.__getitem__)}
    return Prominence(in_order | {"": tuple(cited)}).key_theorems(cited)
