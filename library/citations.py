"""What each proof of a database or a trace cites directly."""

from collections.abc import Iterator
from typing import NamedTuple

from mmtrace.importer.inputs import Input
from mmtrace.importer.trace.outline import Batch, TraceLines
from mmtrace.importer.trace.records import TraceRecords
from mmtrace.reconstruction.logical_steps import essential_log
from mmtrace.runtime.diagnostics import Diagnostic
from mmtrace.runtime.options import Options
from mmtrace.runtime.workers import Processes
from mmtrace.verifier import Database, Verdict
from mmtrace.verifier.database import catalogue
from mmtrace.verifier.log import Log
from mmtrace.verifier.packed import log as packed
from mmtrace.verifier.packed.engine import Engine
from mmtrace.verifier.selection import EVERYTHING
from mmtrace.verifier.source.statements import AXIOM, THEOREM
from mmtrace.verifier.verification import BatchJob, run_batches

_BATCH = 250_000  # characters of proof text


class Citer(NamedTuple):
    """An axiom or a theorem. Nothing is known of what a failed proof cites."""

    label: str
    status: str
    """That of its proof, "axiom", or "omitted" if a trace leaves it out. A faulty statement has "failed"."""
    cited: tuple[str, ...] = ()
    """The assertions of its logical steps, in no order."""
    lemmas: tuple[str, ...] = ()
    """What it cites only in syntax steps. Axioms may be left out."""
    diagnostics: tuple[Diagnostic, ...] = ()


def database_citers(database: Database, options: Options) -> list[Citer]:
    """Every assertion, in order. A second one under the same label is left out."""
    statements = catalogue(database)
    numbers = statements.numbers(AXIOM + THEOREM)
    batches = run_batches(_DatabaseJob(database).run, database, numbers, Verdict(), options, _BATCH)
    sound = {citer.label: citer for batch in batches for citer in batch}
    labels = {statements.label(number): True for number in numbers}
    return [sound.get(label) or Citer(label, "failed") for label in labels]


def citers_below(database: Database, labels: list[str]) -> list[Citer]:
    """These assertions and all that they rest on, in order. No other proof is read."""
    job = _DatabaseJob(database)
    found: dict[int, Citer] = {}
    pending = labels.copy()
    while pending:
        label = pending.pop()
        number = job.statements.number(label)
        if number is not None and number in job.labels and number not in found:
            is_faulty = bool(database.errors) and job.statements.at(number).faulty
            citer = found[number] = Citer(label, "failed") if is_faulty else job.citer(number)
            pending += citer.cited + citer.lemmas
    return [found[number] for number in sorted(found)]


class _DatabaseJob:
    def __init__(self, database: Database) -> None:
        self.job = BatchJob(database)
        self.statements = catalogue(database)
        self.axioms = set(self.statements.numbers(AXIOM))
        self.labels = {each: self.statements.label(each) for each in self.statements.numbers(AXIOM + THEOREM)}

    def __reduce__(self) -> tuple[object, ...]:
        return _DatabaseJob, (self.job.database,)

    def run(self, batch: list[int]) -> tuple[Verdict, list[Citer]]:
        return Verdict(), [self.citer(number) for number in batch]

    def citer(self, number: int) -> Citer:
        label = self.labels[number]
        if number in self.axioms:
            return Citer(label, "axiom")
        engine = self.job.engine
        if engine is not None:
            with engine.lock:
                if engine.proves(number):
                    return self.packed_citer(label, engine)
        log = Log()
        outcome = self.job.check(number, Verdict(), log)
        return _logged_citer(label, outcome.status, log, outcome.diagnostics)

    def packed_citer(self, label: str, engine: Engine) -> Citer:
        cited = _statements_of(engine.logical_log())
        others = set(engine.program.used()) - cited - self.axioms
        return Citer(label, "verified", self.assertions(cited), self.assertions(others))

    def assertions(self, numbers: set[int]) -> tuple[str, ...]:
        return tuple([self.labels[number] for number in numbers if number in self.labels])


def _statements_of(log: packed.Log) -> set[int]:
    return {log.get(step, packed.CITED) for step in range(1, log.count + 1)}


def _logged_citer(label: str, status: str, log: Log, diagnostics: list[Diagnostic]) -> Citer:
    if status == "failed":
        return Citer(label, status, (), (), tuple(diagnostics))
    cited = {rule.label for rule in essential_log(log, log.stack, False).rules if rule is not None}
    others = {rule.label for rule in log.rules if rule is not None} - cited
    return Citer(label, status, tuple(cited), tuple(others), tuple(diagnostics))


def trace_citers(trace: Input, options: Options) -> Iterator[Citer]:
    """Every record, in order, as the trace logs it: no inference is run again."""
    lines = TraceLines(trace, EVERYTHING, options.limits)
    for batch in Processes(options.jobs, lines.heads).map(
        _TraceJob(TraceRecords(lines)).run, lines.batches()
    ):
        yield from batch
        if options.progress:
            options.progress(trace.share_read())


class _TraceJob:
    def __init__(self, records: TraceRecords) -> None:
        self.records = records

    def __reduce__(self) -> tuple[object, ...]:
        return _TraceJob, (self.records,)

    def run(self, batch: Batch) -> list[Citer]:
        return [self.citer(label, line) for label, line in batch]

    def citer(self, label: str, line: bytes | None) -> Citer:
        if line is None:
            return Citer(label, "axiom" if self.records.statement(label)[1].kind == "axiom" else "omitted")
        logged = self.records.proof(label, line)
        return _logged_citer(label, logged.status, logged.log, logged.diagnostics)
