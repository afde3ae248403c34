"""Check proofs that come as DAGs with labels and formulas, such as worksheets, against a database."""

from collections.abc import Iterator
from functools import partial

from mmtrace.importer.formats.documents import Document
from mmtrace.importer.formats.entries import Entry, Reading
from mmtrace.importer.formats.worksheets import WORK_VARIABLE
from mmtrace.importer.ready_made import ENTRIES
from mmtrace.importer.replay.rows import Attempt, StepsReplay
from mmtrace.importer.replay.steps import Row
from mmtrace.reconstruction.logical_steps import UNKNOWN_TEXT
from mmtrace.reconstruction.proofs import Proof
from mmtrace.runtime.diagnostics import Diagnostic, InputError
from mmtrace.verifier import Database
from mmtrace.verifier.database import catalogue
from mmtrace.verifier.log import UNKNOWN_LABEL
from mmtrace.verifier.verdicts import note

_STEP_SIZE = 200  # about the bytes of a step row


class ReadyMadeReplay(StepsReplay):
    """Checks the steps that each conclusion uses, as they stand. Nothing is searched for."""

    def attempts(self) -> dict[str, Attempt]:
        reading = Reading(self.options.limits, True, lambda warning: note(self.verdict, [warning]))
        found: dict[str, Attempt] = {}
        for entry in ENTRIES[self.source.kind](self.source, reading):
            place = Diagnostic("", "", file=self.name, theorem=entry.theorem)
            if entry.theorem in found:
                message = (
                    "the file has a second proof of this theorem; 'mmtrace check' takes several attempts"
                )
                raise InputError(place._replace(code="label-twice", message=message))
            found[entry.theorem] = self._attempt(entry, place)
        return found

    def _attempt(self, entry: Entry, place: Diagnostic) -> Attempt:
        try:
            proof = entry.proof()
            if proof.dag.labels is None or proof.dag.exprs is None:
                message = "a DAG can be checked only if it has 'labels' and 'exprs'"
                raise InputError(place._replace(code="dag", message=message))
        except InputError as error:
            return Attempt(place, 0, partial(_refused, error))
        if isinstance(proof, Document):
            note(self.verdict, _unused(proof, place))
        rows = list(_rows(proof, self.database))
        return Attempt(place, _STEP_SIZE * len(rows), partial(iter, rows))


def _unused(sheet: Document, place: Diagnostic) -> list[Diagnostic]:
    kept, passages = set(sheet.kept), enumerate(sheet.layout.passages)
    lines = [each.line for at, each in passages if at not in kept and not each.is_hypothesis]
    message = f"the conclusion does not use this step; unused steps are not checked ({len(lines):,} in all)"
    return [
        place._replace(code="step-unused", message=message, severity="warning", line=n) for n in lines[:1]
    ]


def _refused(error: InputError) -> Iterator[tuple[None, Row]]:
    yield from ()
    raise error


def _rows(proof: Proof, database: Database) -> Iterator[tuple[int | None, Row]]:
    """The proof as step rows. If it is unfinished, a step that lacks a part becomes `?`, and not an error."""
    dag, is_unfinished = proof.dag, proof.status == "incomplete"
    hypotheses = set() if proof.frame is None else {each.label for each in proof.frame.hypotheses}
    is_sheet = isinstance(proof, Document)
    lines = [proof.layout.passages[at].line for at in proof.kept] if isinstance(proof, Document) else None
    statements = catalogue(database)
    theorem = statements.find(dag.theorem)
    own = {} if theorem is None or theorem.faulty else {each.expr: each.label for each in theorem.mandatory()}
    labels, exprs = dag.labels or [], dag.exprs or []
    same_as = list(range(len(dag)))
    for vertex in dag.original:
        label, expr = labels[vertex], " ".join(exprs[vertex].split())
        premises = [same_as[premise] + 1 for premise in dag.citations[vertex]]
        if label.startswith("#") and premises and exprs[premises[-1] - 1] == exprs[vertex]:
            same_as[vertex] = premises[-1] - 1  # mmj2's note that this step repeats another
            continue
        if label in hypotheses and label not in own.values():  # a worksheet need not name its hypotheses
            label = own.get(expr, label)
        is_open = expr == UNKNOWN_TEXT or (is_unfinished and WORK_VARIABLE.search(expr))
        cited = statements.find(label)
        # yamma has no `?` for a premise, so a step that lacks its only one looks finished.
        may_lack_premises = is_unfinished or (is_sheet and not premises and label not in hypotheses)
        if may_lack_premises and cited and not (cited.is_hypothesis or cited.faulty):
            label = UNKNOWN_LABEL if len(premises) < len(cited.as_rule().essentials) else label
        if label == UNKNOWN_LABEL:
            premises = []
        yield (
            None if lines is None else lines[vertex],
            {"step": vertex + 1, "label": label, "premises": premises, "expr": None if is_open else expr},
        )
