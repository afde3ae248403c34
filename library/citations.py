"""What each proof of a database or a trace cites directly."""

from collections.abc import Iterator
from typing import NamedTuple

from mmtrace.importer.inputs import Input
from mmtrace.importer.logical_steps import essential_log
from mmtrace.importer.trace.outline import Batch, TraceLines
from mmtrace.importer.trace.records import TraceRecords
from mmtrace.runtime.diagnostics import Diagnostic
from mmtrace.runtime.limits import Limits
from mmtrace.runtime.workers import Processes, Progress
from mmtrace.verifier import Database, Verdict
from mmtrace.verifier.database import declarations
from mmtrace.verifier.machine import SAVE_CODE, UNKNOWN_CODE
from mmtrace.verifier.proofs.programs import Program
from mmtrace.verifier.selection import EVERYTHING
from mmtrace.verifier.source.statements import AXIOM, ESSENTIAL, THEOREM, Statement
from mmtrace.verifier.verification import BatchJob, run_batches


class Citer(NamedTuple):
    """An axiom or a theorem. Nothing is known of what a failed proof cites."""

    label: str
    status: str
    """That of its proof; or "axiom"; or "omitted", for a theorem whose proof a trace leaves out."""
    cited: tuple[str, ...] = ()
    """The assertions of its logical steps."""
    lemmas: tuple[str, ...] = ()
    """What it cites only in syntax steps. Axioms may be left out."""
    diagnostics: tuple[Diagnostic, ...] = ()


def database_citers(database: Database, jobs: int | None, progress: Progress | None) -> list[Citer]:
    """Every assertion, in order."""
    assertions = [each for each in declarations(database).statements if not each.is_hypothesis]
    batches = run_batches(_DatabaseJob(database).run, assertions, Verdict(), jobs, progress, 250_000)
    return [citer for batch in batches for citer in batch]


def citers_below(database: Database, labels: list[str]) -> list[Citer]:
    """These assertions and all that they rest on, in order. No other proof is read."""
    job = _DatabaseJob(database)
    statements = declarations(database).labels
    found: dict[int, Citer] = {}
    pending = labels.copy()
    while pending:
        statement = statements[pending.pop()]
        if statement.index not in found:
            citer = found[statement.index] = job.citer(statement)
            pending += citer.cited + citer.lemmas
    return [found[index] for index in sorted(found)]


class _DatabaseJob:
    def __init__(self, database: Database) -> None:
        self.job = BatchJob(database)
        self.shapes: dict[int, tuple[int, list[int]]] = {}

    def __reduce__(self) -> tuple[object, ...]:
        return _DatabaseJob, (self.job.database,)

    def run(self, batch: list[int]) -> tuple[Verdict, list[Citer]]:
        statements = declarations(self.job.database).statements
        return Verdict(), [self.citer(statements[index]) for index in batch]

    def citer(self, statement: Statement) -> Citer:
        if statement.kind == AXIOM:
            return Citer(statement.label, "axiom")
        outcome = self.job.check(statement.index, Verdict())
        if outcome.status == "failed":
            return Citer(statement.label, "failed", (), (), tuple(outcome.diagnostics))
        program = self.job.checker.read(statement)
        logical = self.logical_codes(program)
        cited = {each.label: True for code, each in enumerate(program.cited) if logical >> code & 1}
        lemmas = [
            each.label
            for code, each in enumerate(program.cited)
            if each.kind == THEOREM and each.label not in cited and code in program.codes
        ]
        return Citer(statement.label, outcome.status, tuple(cited), tuple(lemmas), tuple(outcome.diagnostics))

    def logical_codes(self, program: Program) -> int:
        """Run a sound proof with no formulas: an entry is the set, as bits, of the assertions behind it."""
        shapes = [self.shape(each) for each in program.cited]
        stack: list[int] = []
        saved: list[int] = []
        for code in program.codes:
            if code == SAVE_CODE:
                saved.append(stack[-1])
            elif code >= len(shapes):
                stack.append(saved[code - len(shapes)])
            elif code == UNKNOWN_CODE or program.cited[code].is_hypothesis:
                stack.append(0)
            else:
                arity, premises = shapes[code]
                behind = 1 << code
                for position in premises:
                    behind |= stack[position - arity]
                for _ in range(arity):
                    stack.pop()
                stack.append(behind)
        return stack[-1]

    def shape(self, statement: Statement) -> tuple[int, list[int]]:
        """How many hypotheses a statement has, and which of them are essential."""
        shape = self.shapes.get(statement.index)
        if shape is None:
            hypotheses = [] if statement.is_hypothesis else statement.mandatory()
            essential = [position for position, each in enumerate(hypotheses) if each.kind == ESSENTIAL]
            shape = self.shapes[statement.index] = len(hypotheses), essential
        return shape


def trace_citers(
    trace: Input, limits: Limits, jobs: int | None, progress: Progress | None
) -> Iterator[Citer]:
    """Every record, in order, as the trace logs it: no inference is run again."""
    lines = TraceLines(trace, EVERYTHING, limits)
    for batch in Processes(jobs, lines.heads).map(_TraceJob(TraceRecords(lines)).run, lines.batches()):
        yield from batch
        if progress:
            progress(trace.share_read())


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
        if logged.status == "failed":
            return Citer(label, "failed", (), (), tuple(logged.diagnostics))
        log = essential_log(logged.log, logged.log.stack, False)
        cited = {rule.label: True for rule in log.rules if rule is not None}
        lemmas = [each for each in logged.cited if each not in cited]
        return Citer(label, logged.status, tuple(cited), tuple(lemmas), tuple(logged.diagnostics))
