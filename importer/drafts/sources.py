"""Drafts as a source of proofs, for the commands that reorder, show and export them."""

import re
from collections.abc import Generator, Iterator
from contextlib import closing
from functools import partial
from typing import Any, NamedTuple

from mmtrace.importer.drafts.checking import Outcome, Settings
from mmtrace.importer.drafts.deciding import Run
from mmtrace.importer.drafts.forms import ROWS
from mmtrace.importer.drafts.reading import Drafts, file_drafts, row_drafts
from mmtrace.importer.drafts.running import check_drafts
from mmtrace.importer.drafts.worksheets import filled_in
from mmtrace.importer.formats.documents import Document
from mmtrace.importer.formats.entries import Reading
from mmtrace.importer.formats.step_rows import StepRows
from mmtrace.importer.formats.worksheets import document_of, statements
from mmtrace.importer.replay.findings import Findings, list_trust
from mmtrace.importer.replay.rows import RowsReplay
from mmtrace.reconstruction.writers import Logged, Stated, Writer
from mmtrace.runtime.diagnostics import Diagnostic, InputError
from mmtrace.runtime.limits import Limits
from mmtrace.verifier import Database
from mmtrace.verifier.database import catalogue
from mmtrace.verifier.verdicts import Status, count_proof, note

_WHOLE_ROW = (re.compile(rb'"label"\s*+:\s*+"[^"]'), re.compile(rb'"premises"\s*+:\s*+\['))
_RANKS = {"verified": 0, "incomplete": 1, "failed": 2}
_REPAIRS = ("label-replaced", "premises-replaced", "not-found")


class _Written(NamedTuple):
    theorem: str | None
    status: Status
    diagnostics: list[Diagnostic]
    found: Findings


class DraftReader(RowsReplay):
    """Fills drafts in as it reads them. Of several attempts at one theorem, it takes the earliest best one.

    What leaves nothing open is checked as it stands: rows with all their labels, or a finished worksheet.
    """

    def run(self, writer: Writer[Any] | None) -> Generator[Any, None, None]:
        assert writer is not None
        try:
            drafts = self._drafts()
        except InputError as error:
            note(self.verdict, [error.diagnostic])
            self.broke_off = error
            return
        if drafts is None:
            yield from super().run(writer)
            return
        settings, write = Settings(self.database.limits), partial(_write, self.database, writer)
        best: dict[object, _Written] = {}
        with closing(check_drafts(self.database, drafts, settings, write, self.options)) as results:
            for result in results:
                key = result.theorem or len(best)
                best[key] = min(best.get(key, result), result, key=lambda each: _RANKS[each.status])
        total = Findings()
        for result in sorted(best.values(), key=lambda each: self._place(each.theorem)):
            count_proof(self.verdict, result.status, result.diagnostics)
            total.absorb(result.found)
            yield result.found.written
        list_trust(self.verdict, total, {}, self.database, self.name)

    def _drafts(self) -> Drafts | None:
        if self.source.kind not in ROWS:
            return file_drafts(self.source, self.database, self.selection, self.options.limits)
        return row_drafts(self.rows, self.selection) if _are_drafts(self.rows) else None

    def _place(self, theorem: str | None) -> float:
        number = catalogue(self.database).number(theorem or "")
        return float("inf") if number is None else number

    def outline(self, proved: set[str], cited: set[str]) -> Iterator[Stated | str]:
        """A new theorem comes after all of the database."""
        yield from super().outline(proved, cited)
        yield from sorted(label for label in proved if catalogue(self.database).number(label) is None)


def _are_drafts(rows: StepRows) -> bool:
    """Whether a row lacks its label or its premises, or there are attempts."""
    for run in (run for runs in rows.runs.values() for run in runs):
        text = b"".join(row for _, row in run.rows())
        if b'"attempt"' in text or any(len(key.findall(text)) < len(run.lines) for key in _WHOLE_ROW):
            return True
    return False


def _write(database: Database, writer: Writer[Any], outcome: Outcome) -> _Written:
    draft, status, run = outcome.draft, outcome.status, outcome.run
    diagnostics = [
        each for each in outcome.diagnostics if each.code != "cites-unproved"
    ]  # `list_trust` tells
    if draft.is_finished and any(each.code in _REPAIRS for each in diagnostics):
        status, run = "failed", None
        diagnostics = [_refused(each) if each.code in _REPAIRS else each for each in diagnostics]
    found, results = Findings(), []
    if run is not None:
        status = "verified" if run.is_whole else "incomplete"  # as in a replay, a gap is only warned of
        found.add(run.frame, status, run.cited, draft.place(Diagnostic("", "")))
        description = draft.description
        if description is None and not draft.is_new and writer.takes_descriptions:
            description = database.description(run.frame.label)
        if draft.sheet is None or writer.needs_events:
            results.append(writer.logged(Logged(run.frame, status, run.log, description)))
        else:
            results.append(writer.ready_made(_document(outcome, draft.sheet, run, status, database.limits)))
    found.written = writer.join(results)
    return _Written(draft.theorem, status, diagnostics, found)


def _refused(repair: Diagnostic) -> Diagnostic:
    message = (
        f"the worksheet is finished, but this step is wrong. 'mmtrace check' would say: {repair.message}"
    )
    return repair._replace(message=message, severity="error")


def _document(outcome: Outcome, sheet: str, run: Run, status: Status, limits: Limits) -> Document:
    frame = run.frame
    text = filled_in(sheet, outcome.steps, frame, outcome.disjoint)
    place = outcome.draft.place(Diagnostic("worksheet", ""))._replace(theorem=frame.label)
    document = document_of(list(statements(text)), place, Reading(limits, False, lambda _warning: None))
    document.frame, document.status = frame, status
    return document
