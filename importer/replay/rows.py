"""Check the step rows of a file, or of one proof in memory, against a database."""

from collections.abc import Generator, Iterable, Iterator, Mapping
from typing import Any

from mmtrace.importer.formats.modelling import checked, checked_line, validator_of
from mmtrace.importer.formats.step_rows import Run, StepRows
from mmtrace.importer.formats.tabular import plain_step
from mmtrace.importer.inputs import Input
from mmtrace.importer.replay.findings import Findings, Keep, Replay, list_trust
from mmtrace.importer.replay.steps import Row, StepsCheck
from mmtrace.runtime.arguments import wrong_argument
from mmtrace.runtime.diagnostics import Diagnostic, InputError, UsageError, quote
from mmtrace.runtime.limits import Limits
from mmtrace.runtime.workers import Processes, Progress
from mmtrace.verifier import Database, Selection, Verdict
from mmtrace.verifier.grammar.databases import language_of
from mmtrace.verifier.selection import Selector
from mmtrace.verifier.verdicts import merge, note
from mmtrace.verifier.verification import gather

Batch = list[tuple[str, list[Run]]]

_BATCH = 1_000_000  # bytes


class RowsReplay:
    """Proofs are checked in the database's order. `verdict` is whole once `run` is used up."""

    def __init__(self, source: Input, selection: Selection, database: Database, limits: Limits) -> None:
        self.rows = StepRows(source, limits)
        self.selector = Selector(selection)
        self.database = database
        self.limits = limits
        self.verdict = Replay("essential", database.diagnostics())

    def run(
        self, keep: Keep | None, jobs: int | None, progress: Progress | None
    ) -> Generator[Any, None, None]:
        name = self.rows.source.name
        try:
            self.rows.read()
        except InputError as error:
            note(self.verdict, [*self.rows.strays, error.diagnostic])
            return
        note(self.verdict, self.rows.strays)
        if not self.rows.runs and not self.rows.strays and self.database.theorems():
            note(self.verdict, [Diagnostic("wrong-file", "this file has no rows", file=name)])
        batches = list(self._batches())
        shares = (done / len(batches) for done in range(1, len(batches) + 1))
        results = Processes(jobs).map(_Job(name, self.database, self.limits, keep).run, batches)
        total = Findings()
        for found in gather(results, self.verdict, progress, shares.__next__):
            total.absorb(found)
            yield from found.kept
        list_trust(self.verdict, total, {}, self.database)

    def _batches(self) -> Iterator[Batch]:
        runs = self.rows.runs
        batch: Batch = []
        size = 0
        for label in dict.fromkeys([*language_of(self.database).labels, *runs]):
            if self.selector.wants(label, label in runs):
                batch.append((label, runs[label]))
                size += sum(run.size for run in runs[label])
                if size >= _BATCH:
                    yield batch
                    batch, size = [], 0
        self.selector.finish(self.rows.source.name)
        yield batch


class _Job:
    def __init__(self, name: str, database: Database, limits: Limits, keep: Keep | None) -> None:
        self.name = name
        self.database = database
        self.limits = limits
        self.keep = keep

    def run(self, batch: Batch) -> tuple[Verdict, Findings]:
        steps = StepsCheck(self.database, self.limits, self.keep)
        for theorem, runs in batch:
            place = Diagnostic("", "", file=self.name, line=runs[0].lines[0], theorem=theorem)
            steps.check(place, _read(runs, place))
        return steps.verdict, steps.found


def _read(runs: list[Run], place: Diagnostic) -> Iterator[tuple[int, Row]]:
    validator = validator_of("steps", "GivenStep")
    for run in runs:
        for line, text in run.rows():
            try:
                yield line, checked_line(validator, text, plain_step, place)
            except InputError as error:
                raise InputError(error.diagnostic._replace(line=line)) from None


def check_rows(database: Database, theorem: str, rows: Iterable[Mapping[str, Any]]) -> Replay:
    """The verdict on one proof. A diagnostic's `line` counts the rows from 1."""
    steps = StepsCheck(database, database.limits)
    place = Diagnostic("", "", theorem=theorem)
    steps.check(place, _given(rows, place))
    verdict = Replay("essential", database.errors)
    merge(verdict, steps.verdict)
    list_trust(verdict, steps.found, {}, database)
    return verdict


def _given(rows: Iterable[Mapping[str, Any]], place: Diagnostic) -> Iterator[tuple[int, Row]]:
    validator = validator_of("steps", "GivenStep")
    for line, row in enumerate(rows, 1):
        if not isinstance(row, Mapping):
            raise wrong_argument("each step", "a dict", row)
        if row.get("theorem") not in (None, place.theorem):
            raise UsageError(
                f"row {line} is of the theorem {quote(str(row['theorem']))}, not {place.theorem}"
            )
        try:
            yield line, checked(validator.validate_python, plain_step(row), place)
        except InputError as error:
            raise InputError(error.diagnostic._replace(line=line)) from None
