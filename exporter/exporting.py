"""Verify a database and write what its proofs did. Workers format and compress their own batches."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from typing import Any, Literal, get_args

import orjson

from mmtrace.exporter import records
from mmtrace.exporter.compression import Pack
from mmtrace.exporter.essential import build_dag, essential_log, logical_roots
from mmtrace.exporter.inputs import PathName
from mmtrace.exporter.outputs import Output, open_output
from mmtrace.exporter.parquet import arrow_table, parquet_schema, write_parquet
from mmtrace.exporter.rows import Row, mmverify_rows, reordered_rows, step_rows
from mmtrace.reorder import Dag
from mmtrace.verifier import Database, Selection, UsageError, Verdict
from mmtrace.verifier.checker import Checker
from mmtrace.verifier.log import Log
from mmtrace.verifier.selection import EVERYTHING
from mmtrace.verifier.statements import AXIOM, Statement
from mmtrace.verifier.verification import BatchJob, Progress, run_batches, select

Level = Literal["full", "essential"]
Format = Literal["events", "steps", "mmverify"]
Order = Callable[[Dag], Sequence[int]]


def export(
    database: Database,
    path: PathName | None,
    selection: Selection = EVERYTHING,
    *,
    level: Level = "full",
    format: Format = "events",
    order: Order | None = None,
    jobs: int | None = 1,
    progress: Progress | None = None,
) -> Verdict:
    """Verify the selected proofs and write them to `path`, or to standard output for None.

    `.gz` and `.zst` compress, and `.parquet` makes a table of steps. `order` gives the order of the steps
    format for a DAG; with more than one job it must pickle.
    """
    is_parquet = os.fspath(path or "").lower().endswith(".parquet")
    _check_options(level, format, order, is_parquet)
    schema = parquet_schema(order is not None) if is_parquet else None
    statements = select(database, selection)
    verdict = Verdict(database.warnings)
    with open_output(path, database.files()) as output:
        job = _Export(database, output.pack, level, order, schema)
        if format == "events":
            job.proved = {statement.index for statement in statements}
            statements = _with_cited(database, statements, selection)
        with closing(run_batches(getattr(job, format), statements, verdict, jobs, progress)) as batches:
            if is_parquet:
                write_parquet(output, batches, schema)
            elif format == "mmverify":
                _write_members(output, batches)
            else:
                if format == "events":
                    output.write(records.header(level, os.path.basename(database.name), database.sha256()))
                for batch in batches:
                    output.write_packed(batch)
                if format == "events":
                    output.write(records.footer(verdict.verified, verdict.incomplete, verdict.failed))
    return verdict


def _check_options(level: Level, format: Format, order: Order | None, is_parquet: bool) -> None:
    for value, allowed in ((level, get_args(Level)), (format, get_args(Format))):
        if value not in allowed:
            raise UsageError(f"{value!r} is not one of {', '.join(allowed)}")
    if format != "steps" and (is_parquet or order is not None):
        raise UsageError(f"{'Parquet output' if is_parquet else 'a policy'} goes only with --format steps")
    if format == "mmverify" and level != "full":
        raise UsageError("the mmverify format lists every step, so it has no essential level")


def _with_cited(database: Database, theorems: list[Statement], selection: Selection) -> list[Statement]:
    """The theorems and all that they cite, so that the trace stands alone."""
    statements = database._parsed.statements
    if selection != EVERYTHING:
        checker = Checker(database)
        needed = {cited.index for theorem in theorems for cited in (theorem, *checker.read(theorem).cited)}
        statements = [statements[index] for index in sorted(needed)]
    return [statement for statement in statements if not statement.is_hypothesis]


def _write_members(output: Output, batches: Iterable[bytes]) -> None:
    separator = b"\n"
    output.write(b"{")
    for batch in filter(None, batches):
        output.write(separator)
        output.write_packed(batch)
        separator = b",\n"
    output.write(b"\n}\n")


class _Export(BatchJob):
    """One method for each format, from a batch to its part of the output."""

    def __init__(
        self, database: Database, pack: Pack, level: Level, order: Order | None, schema: Any
    ) -> None:
        super().__init__(database)
        self.pack = pack
        self.level = level
        self.order = order
        self.schema = schema
        self.proved: set[int] = set()

    def events(self, batch: list[int]) -> tuple[Verdict, bytes]:
        verdict = Verdict()
        return verdict, self.pack(b"".join([self._record(index, verdict) for index in batch]))

    def _record(self, index: int, verdict: Verdict) -> bytes:
        if index not in self.proved:
            statement = self.checker.statements[index]
            return records.assertion(statement.frame([]), "axiom" if statement.kind == AXIOM else "theorem")
        log = Log()
        outcome = self.check(index, verdict, log)
        failed = outcome.status == "failed"
        if self.level == "essential":
            log = essential_log(log, logical_roots(log, outcome.frame.expr, failed), True)
        return records.proof(outcome.frame, outcome.status, log, outcome.diagnostics[-1] if failed else None)

    def steps(self, batch: list[int]) -> tuple[Verdict, Any]:
        verdict = Verdict()
        rows = [
            row for outcome, log in self.logs(batch, verdict) for row in self._rows(outcome.frame.label, log)
        ]
        if self.schema is not None:
            return verdict, arrow_table(rows, self.schema)
        return verdict, self.pack(b"".join(map(records.line, rows)))

    def _rows(self, theorem: str, log: Log) -> list[Row]:
        essential = essential_log(log, log.stack, True)
        if self.order is None:
            return step_rows(theorem, essential)
        return reordered_rows(theorem, essential, list(self.order(build_dag(theorem, essential))))

    def mmverify(self, batch: list[int]) -> tuple[Verdict, bytes]:
        verdict = Verdict()
        members: Iterator[bytes] = (
            orjson.dumps({outcome.frame.label: mmverify_rows(log)})[1:-1]
            for outcome, log in self.logs(batch, verdict)
        )
        text = b",\n".join(members)
        return verdict, text and self.pack(text)
