"""Verify a database and write what its proofs did."""

import os
from contextlib import closing
from typing import Literal, get_args

from mmtrace.exporter.batches import ExportJob
from mmtrace.exporter.mmverify import MmverifyJob
from mmtrace.exporter.parquet import ParquetJob
from mmtrace.exporter.steps import Order, StepsJob
from mmtrace.exporter.trace import TraceJob
from mmtrace.runtime.diagnostics import UsageError
from mmtrace.runtime.inputs import PathName
from mmtrace.runtime.outputs import open_output
from mmtrace.runtime.workers import Progress
from mmtrace.verifier import Database, Selection, Verdict
from mmtrace.verifier.checker import Checker
from mmtrace.verifier.database import declarations
from mmtrace.verifier.selection import EVERYTHING
from mmtrace.verifier.source.statements import Statement
from mmtrace.verifier.verification import run_batches, select

Level = Literal["full", "essential"]
Format = Literal["events", "steps", "mmverify"]


def export(
    database: Database,
    path: PathName | None,
    selection: Selection = EVERYTHING,
    *,
    level: Level = "full",
    format: Format = "events",
    order: Order | None = None,
    descriptions: bool = False,
    jobs: int | None = 1,
    progress: Progress | None = None,
) -> Verdict:
    """Verify the selected proofs and write them to `path`, or to standard output for None.

    `.gz` and `.zst` compress, and `.parquet` makes a table of steps. `order` gives the order of the steps
    format for a DAG; with more than one job it must pickle. `descriptions` adds each statement's comment.
    """
    is_parquet = os.fspath(path or "").lower().endswith(".parquet")
    _check_options(level, format, order, is_parquet)
    if descriptions and format == "mmverify":
        raise UsageError("the mmverify format has no place for descriptions")
    statements = select(database, selection)
    verdict = Verdict(database.diagnostics())
    with open_output(path, database.files()) as output:
        job: ExportJob
        if format == "events":
            job = TraceJob(
                database, output.pack, level, {statement.index for statement in statements}, descriptions
            )
            statements = _with_cited(database, statements, selection)
        elif format == "steps":
            job = (ParquetJob if is_parquet else StepsJob)(database, output.pack, order, descriptions)
        else:
            job = MmverifyJob(database, output.pack)
        with closing(run_batches(job.part, statements, verdict, jobs, progress)) as parts:
            job.write(output, parts, verdict)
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
    statements = declarations(database).statements
    if selection != EVERYTHING:
        checker = Checker(database)
        needed = {cited.index for theorem in theorems for cited in (theorem, *checker.read(theorem).cited)}
        statements = [statements[index] for index in sorted(needed)]
    return [statement for statement in statements if not statement.is_hypothesis]
