"""Check the step rows of a file, or of one proof in memory, against a database."""

from collections.abc import Callable, Generator, Iterable, Iterator, Mapping, Sequence
from functools import cached_property, partial
from typing import Any, NamedTuple

from mmtrace.importer.formats.modelling import checked, checked_line, validator_of
from mmtrace.importer.formats.step_rows import Run, StepRows
from mmtrace.importer.formats.tabular import plain_step
from mmtrace.importer.inputs import Input
from mmtrace.importer.packed.rows import RowChecker
from mmtrace.importer.readers import Reader
from mmtrace.importer.replay.findings import Findings, Replay, list_trust
from mmtrace.importer.replay.steps import Row, StepsCheck
from mmtrace.reconstruction.writers import Writer
from mmtrace.runtime.batches import batches
from mmtrace.runtime.diagnostics import Diagnostic, InputError, quote
from mmtrace.runtime.limits import Limits
from mmtrace.runtime.options import Options
from mmtrace.runtime.workers import Processes
from mmtrace.verifier import Database, Selection, Verdict
from mmtrace.verifier.database import packed_engine
from mmtrace.verifier.grammar.databases import language_of
from mmtrace.verifier.packed.catalogue import PackedCatalogue
from mmtrace.verifier.selection import Selector
from mmtrace.verifier.source.statements import ALL_KINDS
from mmtrace.verifier.verdicts import merge, note
from mmtrace.verifier.verification import gather

_BATCH = 1_000_000  # bytes


class Attempt(NamedTuple):
    """One theorem's proof as rows. `read` gives each with its line, and may raise InputError instead."""

    place: Diagnostic
    size: int
    read: Callable[[], Iterable[tuple[int | None, Row]]]
    runs: Sequence[Run] = ()
    """The same rows as JSON, if they came so. The packed engine reads these."""


class StepsReplay(Reader):
    """Checks proofs that are given as logical steps, in the database's order. Subclasses read the file."""

    database: Database
    verdict: Replay

    def __init__(self, source: Input, selection: Selection, database: Database, options: Options) -> None:
        super().__init__(source, selection, database, options)
        self.source = source
        self.verdict = Replay("essential", database.diagnostics())

    def attempts(self) -> dict[str, Attempt]:
        """The proofs in the file, by theorem. Raises InputError if the file cannot be read to its end."""
        raise NotImplementedError

    def run(self, writer: Writer[Any] | None) -> Generator[Any, None, None]:
        try:
            attempts = self.attempts()
        except InputError as error:
            note(self.verdict, [error.diagnostic])
            self.broke_off = error
            return
        selector, options = Selector(self.selection), self.options
        statements = language_of(self.database).catalogue  # made before the workers, which then share it
        labels = dict.fromkeys([*map(statements.label, statements.numbers(ALL_KINDS)), *attempts])
        chosen = [attempts[label] for label in labels if selector.wants(label, label in attempts)]
        selector.finish(self.name)
        tasks = list(batches(chosen, lambda attempt: attempt.size, _BATCH))
        shares = (done / len(tasks) for done in range(1, len(tasks) + 1))
        results = Processes(options.jobs).map(_Job(self.database, options.limits, writer).run, tasks)
        total = Findings()
        for found in gather(results, self.verdict, options.progress, shares.__next__):
            total.absorb(found)
            yield found.written
        list_trust(self.verdict, total, {}, self.database, self.name)


class _Job:
    def __init__(self, database: Database, limits: Limits, writer: Writer[Any] | None) -> None:
        self.database = database
        self.limits = limits
        self.writer = writer

    @cached_property
    def packed(self) -> RowChecker | None:
        """The packed engine's checker, if only a verdict is wanted.

        The engines differ in which rebuilt syntax steps they share, so any output comes from the plain one.
        """
        engine, language = packed_engine(self.database), language_of(self.database)
        if engine is None or self.writer is not None or self.limits != self.database.limits:
            return None
        assert isinstance(language.catalogue, PackedCatalogue)
        return RowChecker(engine, language.catalogue, language.grammar)

    def run(self, batch: list[Attempt]) -> tuple[Verdict, Findings]:
        steps = StepsCheck(self.database, self.limits, self.writer)
        for attempt in batch:
            if not self.prove_packed(attempt, steps.verdict, steps.found):
                steps.check(attempt.place, attempt.read())
        return steps.finish()

    def prove_packed(self, attempt: Attempt, verdict: Verdict, found: Findings) -> bool:
        packed, theorem = self.packed, attempt.place.theorem or ""
        if packed is None or not attempt.runs:
            return False
        with packed.engine.lock:
            if not packed.holds(theorem, [text for run in attempt.runs for _, text in run.rows()]):
                return False
            cited = packed.citations.new_assertions()
            found.dummy_typecodes.update(packed.citations.dummy_typecodes())
        verdict.verified += 1
        found.replayed[theorem] = "verified"
        found.cited.update((label, attempt.place) for label in cited if label not in found.cited)
        return True


class RowsReplay(StepsReplay):
    @cached_property
    def rows(self) -> StepRows:
        """Reads the whole file."""
        rows = StepRows(self.source, self.options.limits, self.options.jobs)
        try:
            rows.read()
        finally:
            note(self.verdict, rows.strays)
        return rows

    def attempts(self) -> dict[str, Attempt]:
        rows = self.rows
        if not rows.runs and not rows.strays and self.database.theorems():
            note(self.verdict, [Diagnostic("wrong-file", "this file has no rows", file=self.name)])
        found = {}
        for theorem, runs in rows.runs.items():
            place = Diagnostic("", "", file=self.name, line=runs[0].lines[0], theorem=theorem)
            size = sum(run.size for run in runs)
            found[theorem] = Attempt(place, size, partial(given_rows, runs, place), runs)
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
            message = f"a step must be a dict, not {type(row).__name__}"
            raise InputError(place._replace(code="schema", message=message, line=line))
        row = plain_step(row)
        if "theorem" in row and str(row["theorem"]) != place.theorem:
            message = f"this step is of another theorem, {quote(str(row['theorem']))}"
            raise InputError(place._replace(code="schema", message=message, line=line))
        try:
            yield line, checked(validator.validate_python, row, place)
        except InputError as error:
            raise InputError(error.diagnostic._replace(line=line)) from None
