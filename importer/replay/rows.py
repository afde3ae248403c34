"""Check the step rows of a file, or of one proof in memory, against a database."""

from collections.abc import Callable, Generator, Iterable, Iterator, Mapping
from functools import partial
from typing import Any, NamedTuple

from mmtrace.importer.formats.modelling import checked, checked_line, validator_of
from mmtrace.importer.formats.step_rows import Run, StepRows
from mmtrace.importer.formats.tabular import plain_step
from mmtrace.importer.inputs import Input
from mmtrace.importer.readers import Reader
from mmtrace.importer.replay.findings import Findings, Replay, list_trust
from mmtrace.importer.replay.steps import Row, StepsCheck
from mmtrace.reconstruction.writers import Writer
from mmtrace.runtime.arguments import wrong_argument
from mmtrace.runtime.batches import batches
from mmtrace.runtime.diagnostics import Diagnostic, InputError, UsageError, quote
from mmtrace.runtime.limits import Limits
from mmtrace.runtime.options import Options
from mmtrace.runtime.workers import Processes
from mmtrace.verifier import Database, Selection, Verdict
from mmtrace.verifier.grammar.databases import language_of
from mmtrace.verifier.selection import Selector
from mmtrace.verifier.verdicts import merge, note
from mmtrace.verifier.verification import gather

_BATCH = 1_000_000  # bytes


class Attempt(NamedTuple):
    """One theorem's proof as rows. `read` gives each with its line, and may raise InputError instead."""

    place: Diagnostic
    size: int
    read: Callable[[], Iterable[tuple[int | None, Row]]]


class StepsReplay(Reader):
    """Checks proofs that are given as logical steps, in the database's order. Subclasses read the file."""

    database: Database
    verdict: Replay

    def __init__(self, source: Input, selection: Selection, database: Database, options: Options) -> None:
        super().__init__(source, selection, database, options)
        self.source = source
        self.verdict = Replay("essential", database.diagnostics())

    def attempts(self) -> dict[str, Attempt]:
        """By theorem. Raises InputError if the file cannot be read to its end."""
        raise NotImplementedError

    def run(self, writer: Writer[Any] | None) -> Generator[Any, None, None]:
        try:
            attempts = self.attempts()
        except InputError as error:
            note(self.verdict, [error.diagnostic])
            self.broke_off = error
            return
        selector, options = Selector(self.selection), self.options
        labels = dict.fromkeys([*language_of(self.database).labels, *attempts])
        chosen = [attempts[label] for label in labels if selector.wants(label, label in attempts)]
        selector.finish(self.name)
        tasks = list(batches(chosen, lambda attempt: attempt.size, _BATCH))
        shares = (done / len(tasks) for done in range(1, len(tasks) + 1))
        results = Processes(options.jobs).map(partial(_check, self.database, options.limits, writer), tasks)
        total = Findings()
        for found in gather(results, self.verdict, options.progress, shares.__next__):
            total.absorb(found)
            yield found.written
        list_trust(self.verdict, total, {}, self.database)


def _check(
    database: Database, limits: Limits, writer: Writer[Any] | None, batch: list[Attempt]
) -> tuple[Verdict, Findings]:
    steps = StepsCheck(database, limits, writer)
    for attempt in batch:
        steps.check(attempt.place, attempt.read())
    return steps.finish()


class RowsReplay(StepsReplay):
    def attempts(self) -> dict[str, Attempt]:
        rows = StepRows(self.source, self.options.limits)
        try:
            rows.read()
        finally:
            note(self.verdict, rows.strays)
        if not rows.runs and not rows.strays and self.database.theorems():
            note(self.verdict, [Diagnostic("wrong-file", "this file has no rows", file=self.name)])
        found = {}
        for theorem, runs in rows.runs.items():
            place = Diagnostic("", "", file=self.name, line=runs[0].lines[0], theorem=theorem)
            found[theorem] = Attempt(place, sum(run.size for run in runs), partial(given_rows, runs, place))
        return found


def given_rows(runs: list[Run], place: Diagnostic) -> Iterator[tuple[int, Row]]:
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
