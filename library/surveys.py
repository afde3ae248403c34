"""Read any input for the `uses` command. `verifier/dependencies` then works out what its proofs rest on."""

from collections.abc import Iterator
from contextlib import closing
from typing import NamedTuple, cast

from mmtrace.importer.drafts.forms import is_text
from mmtrace.importer.inputs import Input
from mmtrace.importer.opening import open_reader
from mmtrace.importer.readers import Reader
from mmtrace.importer.replay.traces import TraceReplay
from mmtrace.reconstruction.proofs import Details
from mmtrace.reconstruction.writers import Logged, Writer, engine_tool
from mmtrace.runtime.diagnostics import Diagnostic, InputError, quote
from mmtrace.runtime.options import Options
from mmtrace.verifier import Database, Selection, Verdict
from mmtrace.verifier.database import catalogue
from mmtrace.verifier.dependencies.citers import Citer, PackedCiters, logged_citer
from mmtrace.verifier.dependencies.databases import dependencies_of, read_ahead
from mmtrace.verifier.dependencies.graph import Dependencies, Route, Uses
from mmtrace.verifier.packed.engine import Engine
from mmtrace.verifier.selection import EVERYTHING, Selector
from mmtrace.verifier.verdicts import Status, count_proof, note
from mmtrace.verifier.verification import select

_FEW = 1000  # up to this many theorems, only the proofs behind them are read, and not the whole database
_NEEDLESS = ("cites-unproved",)  # the answers list the gaps themselves


class Question(NamedTuple):
    selection: Selection
    reverse: bool
    to: list[str] | None
    """Globs, if it asks for the way to a statement that matches."""


class Survey(NamedTuple):
    """The dependencies of a source, with the labels that were asked about and the verdict on their proofs."""

    question: Question
    dependencies: Dependencies
    labels: list[str]
    verdict: Verdict
    files: list[str]

    def answers(self) -> Iterator[Uses | Route]:
        dependencies, question = self.dependencies, self.question
        if question.to is not None:
            return dependencies.routes(self.labels, dependencies.matching(question.to))
        return (dependencies.uses(label, question.reverse) for label in self.labels)


def survey_database(database: Database, question: Question, options: Options) -> Survey:
    dependencies = dependencies_of(database)
    if question.reverse:
        labels = _chosen(dict.fromkeys(dependencies.places, True), question, database.name)
    else:
        labels = list(dict.fromkeys(map(catalogue(database).label, select(database, question.selection))))
    if question.reverse or len(labels) > _FEW:
        read_ahead(database, list(dependencies.places), options)
    verdict = Verdict(database.diagnostics())
    return _judged(Survey(question, dependencies, labels, verdict, database.files()), database.name)


def survey_file(source: Input, database: Database | None, question: Question, options: Options) -> Survey:
    """Every proof of the file is read, since a selected one may cite any other.

    Its proofs take the place of those in `database`. A trace that comes without one is believed.
    """
    # A draft in text has one proof, and only the selection can say which theorem that is meant to prove.
    selection = question.selection if is_text(source) and not question.reverse else EVERYTHING
    # A route may lead through syntax steps, which an essential trace has only once they are rebuilt.
    syntax = question.to is not None
    with open_reader(source, selection, database, options, needs_events=True, needs_syntax=syntax) as reader:
        proofs, verdict = _read(reader)
        if database is None:
            dependencies = Dependencies.of_citers(
                proofs[each]
                if isinstance(each, str)
                else Citer(each.frame.label, "axiom" if each.kind == "axiom" else "omitted")
                for each in reader.outline(set(proofs), set())
            )
        else:
            if question.reverse or len(proofs) > _FEW:
                others = [label for label in dependencies_of(database).places if label not in proofs]
                read_ahead(database, others, options._replace(progress=None))
            dependencies = dependencies_of(database).replacing(proofs)
    labels = _chosen({label: label in proofs for label in dependencies.places}, question, source.name)
    return _judged(Survey(question, dependencies, labels, verdict, reader.files), source.name)


class _Citing(Writer[Citer]):
    takes_failed = takes_packed = True
    takes_descriptions = False

    def __init__(self, needs_syntax: bool) -> None:
        self.needs_syntax = needs_syntax

    def logged(self, proof: Logged) -> Citer:
        """A file may give a hypothesis the label of some theorem, so its hypotheses are left out."""
        frame = proof.frame
        citer = logged_citer(frame.label, proof.status, proof.log, [])
        own = {each.label for each in frame.hypotheses + frame.dummies}
        return citer._replace(others=tuple(each for each in citer.others if each not in own))

    def packed(self, engine: Engine, details: Details) -> Citer:
        return engine_tool(engine, PackedCiters).citer(False)


def _read(reader: Reader) -> tuple[dict[str, Citer], Verdict]:
    """The proofs, each with its own diagnostics; and a verdict with the remaining diagnostics."""
    with closing(reader.run(_Citing(reader.checks))) as parts:
        proofs = {citer.label: citer for part in parts for citer in part}
    if reader.broke_off is not None:
        raise InputError(*reader.broke_off.diagnostics)
    verdict = Verdict()
    theorems = set(reader.database.theorems() if reader.database else ())
    if isinstance(reader, TraceReplay):
        theorems.update(head.label for head in reader.lines.heads if head.is_proof)
    for each in reader.verdict.diagnostics:
        label = each.theorem or ""
        if each.code in _NEEDLESS:
            continue
        if label in theorems and each.severity == "error":
            proofs.setdefault(label, Citer(label, "failed"))  # a reader that checks leaves such a proof out
        if label in proofs and (proofs[label].status == "failed" or each.severity == "warning"):
            proofs[label] = proofs[label]._replace(diagnostics=(*proofs[label].diagnostics, each))
        else:
            note(verdict, [each])
    return proofs, verdict


def _chosen(has_proof: dict[str, bool], question: Question, name: str) -> list[str]:
    selector = Selector(question.selection)
    labels = [label for label in has_proof if selector.wants(label, has_proof[label] or question.reverse)]
    selector.finish(name)
    return labels


def _judged(survey: Survey, name: str) -> Survey:
    """Count the selected proofs in the verdict.

    With `reverse`, count every failed proof too, since it might rest on the statement in question.
    """
    question, dependencies, labels, verdict, _ = survey
    chosen = set(labels)
    for citer in map(dependencies.citer, dependencies.places if question.reverse else labels):
        if citer.status == "failed":
            count_proof(verdict, "failed", citer.diagnostics)
        elif citer.status in ("verified", "incomplete") and citer.label in chosen:
            count_proof(verdict, cast(Status, citer.status), citer.diagnostics)
    for glob in question.to or ():
        if not dependencies.matching([glob]):
            message = f"no axiom or theorem matches {quote(glob)}"
            note(verdict, [Diagnostic("no-match", message, "warning", name)])
    if question.reverse:
        return survey
    return survey._replace(labels=[each for each in labels if dependencies.citer(each).status != "failed"])
