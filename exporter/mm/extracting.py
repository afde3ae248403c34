"""From a trace or a database, make a database that stands alone: some theorems and all that they rest on."""

from contextlib import closing
from pathlib import Path
from typing import NamedTuple

from mmtrace.exporter.mm.compressed import Compressed, compress
from mmtrace.exporter.mm.proofreading import NothingToWrite, check_standalone
from mmtrace.exporter.mm.standalone import Assertion, standalone
from mmtrace.exporter.mm.trace_citations import TraceCitations
from mmtrace.importer.databases import DatabaseReader
from mmtrace.importer.inputs import Input
from mmtrace.importer.readers import Reader
from mmtrace.importer.replay.replaying import open_replay
from mmtrace.importer.replay.traces import TraceReplay
from mmtrace.reconstruction.writers import Logged, Writer
from mmtrace.runtime.diagnostics import Diagnostic
from mmtrace.runtime.options import Options
from mmtrace.verifier import Database, Frame, Selection, Verdict
from mmtrace.verifier.database import catalogue
from mmtrace.verifier.dependencies.databases import dependencies_of
from mmtrace.verifier.selection import EVERYTHING
from mmtrace.verifier.source.statements import AXIOM
from mmtrace.verifier.verdicts import Status, note
from mmtrace.verifier.verification import select

# After one of these errors, what a record states is in doubt, and not only its proof.
_UNREAD = ("json", "schema", "key-twice", "frame", "label-twice", "symbol-role")


class _Proved(NamedTuple):
    frame: Frame
    status: Status
    proof: Compressed
    description: str | None


class _Compressing(Writer[_Proved]):
    needs_syntax = stands_alone = True

    def logged(self, proof: Logged) -> _Proved:
        return _Proved(proof.frame, proof.status, compress(proof.frame, proof.log), proof.description)


def _proofs(reader: Reader) -> dict[str, _Proved]:
    with closing(reader.run(_Compressing())) as parts:
        return {proof.frame.label: proof for part in parts for proof in part}


def from_database(database: Database, selection: Selection, options: Options) -> tuple[bytes, Verdict]:
    statements, dependencies = catalogue(database), dependencies_of(database)
    selected = set(map(statements.label, select(database, selection)))
    needed = set(dependencies.places) if selection == EVERYTHING else dependencies.behind(selected)
    faulty = {
        label for label in needed if database.errors and statements.at(dependencies.places[label]).faulty
    }
    lemmas = needed.difference(selected, faulty, dependencies.axioms.places)
    reader = DatabaseReader(database, Selection(selected | lemmas) if lemmas else selection, options)
    proofs = _proofs(reader)
    assertions = []
    for label in sorted(needed - faulty, key=dependencies.places.__getitem__):
        statement, proved = statements.at(dependencies.places[label]), proofs.get(label)
        frame = proved.frame if proved else statement.frame([])
        proof = proved.proof if proved else None
        assertions.append(Assertion(frame, statement.kind == AXIOM, proof, database.description(label)))
    return _finished(reader, proofs, lemmas, assertions, Path(database.name).name)


def from_trace(source: Input, selection: Selection, options: Options) -> tuple[bytes, Verdict]:
    if selection == EVERYTHING or source.kind != "trace":
        replay = open_replay(source, selection, None, options)  # it tells any other input what it lacks
        proofs, lemmas = _proofs(replay), set[str]()
        assert isinstance(replay, TraceReplay)
        needed = {head.label for head in replay.lines.heads}
    else:
        with closing(TraceCitations(source, selection, options)) as citations:
            replay, proofs, lemmas = _with_lemmas(citations, options)
        needed = {label for proved in proofs.values() for label in proved.proof.labels}
        needed |= citations.selected | lemmas
    verdict = replay.verdict
    errors = [each for each in verdict.diagnostics if each.severity == "error"]
    if len(errors) > verdict.failed or any(each.code in _UNREAD for each in errors):
        raise NothingToWrite("the trace is wrong in more than its proofs", verdict)
    assertions = []
    for head in replay.lines.heads:
        if head.label in needed:
            frame, record = replay.records.statement(head.label)
            _, _, proof, description = proofs.get(head.label, (None, None, None, record.description))
            is_axiom = not head.is_proof and record.kind == "axiom"
            assertions.append(Assertion(frame, is_axiom, proof, description))
    return _finished(replay, proofs, lemmas, assertions, f"a trace of {replay.lines.header.database.name}")


def _with_lemmas(
    citations: TraceCitations, options: Options
) -> tuple[TraceReplay, dict[str, _Proved], set[str]]:
    """Replay the selected proofs and those of their lemmas, whose labels are returned too.

    An essential trace does not name the lemmas of its syntax steps. They show only once the steps are
    rebuilt, and then the trace is replayed again with them.
    """
    lemmas = citations.lemmas_of(citations.selected)
    while True:
        with citations.reopen() as source:
            replay = TraceReplay(source, citations.selection_with(lemmas), None, options)
            proofs = _proofs(replay)
        cited = citations.lemmas_of({label for proved in proofs.values() for label in proved.proof.labels})
        if cited <= lemmas:
            return replay, proofs, lemmas
        lemmas |= cited


def _finished(
    reader: Reader, proofs: dict[str, _Proved], lemmas: set[str], assertions: list[Assertion], origin: str
) -> tuple[bytes, Verdict]:
    verdict = reader.verdict
    _excuse(lemmas, proofs, verdict)
    if verdict.status == "failed" and proofs.keys() <= lemmas:
        raise NothingToWrite("no proof holds", verdict)
    text = standalone(assertions, origin)
    check_standalone(
        text, [each.frame for each in assertions], reader.options._replace(progress=None), verdict
    )
    for frame, is_axiom, proof, _ in assertions:
        if proof is None and not is_axiom:
            message = "its proof is written as '?', since the source has none that holds"
            note(
                verdict,
                [Diagnostic("written-unproved", message, "warning", reader.name, theorem=frame.label)],
            )
    return text, verdict


def _excuse(lemmas: set[str], proofs: dict[str, _Proved], verdict: Verdict) -> None:
    """Turn a lemma's failure into a warning.

    As in every command, the status is that of the selected proofs.
    """
    failed = lemmas - proofs.keys()
    verdict.failed -= len(failed)
    verdict.incomplete -= sum(proofs[label].status == "incomplete" for label in lemmas - failed)
    verdict.diagnostics = [
        each._replace(severity="warning") if each.theorem in failed else each for each in verdict.diagnostics
    ]
