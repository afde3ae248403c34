"""Verify a database and write what its proofs did."""

from typing import Literal, get_args

from mmtrace.exporter.batches import ExportJob
from mmtrace.exporter.mmverify import MmverifyJob
from mmtrace.exporter.parquet import ParquetJob
from mmtrace.exporter.steps import Order, StepsJob
from mmtrace.exporter.trace import TraceJob
from mmtrace.runtime.arguments import expect_function, expect_path
from mmtrace.runtime.diagnostics import UsageError
from mmtrace.runtime.inputs import PathName
from mmtrace.runtime.outputs import open_output
from mmtrace.runtime.workers import Progress
from mmtrace.verifier import Database, Selection, Verdict
from mmtrace.verifier.checker import Checker
from mmtrace.verifier.selection import EVERYTHING
from mmtrace.verifier.source.statements import AXIOM, THEOREM
from mmtrace.verifier.verification import select

Level = Literal["full", "essential"]
Format = Literal["events", "steps", "mmverify"]
_CONTENT = {"events": "jsonl", "steps": "jsonl", "mmverify": "json"}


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
    name = expect_path("path", "-" if path is None else path).lower()
    is_parquet = name.endswith(".parquet")
    _check_options(level, format, order, is_parquet)
    if descriptions and format == "mmverify":
        raise UsageError("the mmverify format has no place for descriptions")
    statements = select(database, selection)
    verdict = Verdict(database.diagnostics())
    with open_output(path, database.files(), "parquet" if is_parquet else _CONTENT[format]) as output:
        job: ExportJob
        if format == "events":
            job = TraceJob(
                database,
                output.compress,
                level,
                set(statements),
                descriptions,
                name.endswith((".zst", ".zstd")),
            )
            statements = _with_cited(database, statements, selection)
        elif format == "steps":
            job = (ParquetJob if is_parquet else StepsJob)(database, output.compress, order, descriptions)
        else:
            job = MmverifyJob(database, output.compress)
        job.run(output, statements, verdict, jobs, progress)
    return verdict


def _check_options(level: Level, format: Format, order: Order | None, is_parquet: bool) -> None:
    for value, allowed in ((level, get_args(Level)), (format, get_args(Format))):
        if value not in allowed:
            raise UsageError(f"{value!r} is not one of {', '.join(allowed)}")
    expect_function("order", order)
    if format != "steps" and (is_parquet or order is not None):
        raise UsageError(f"{'Parquet output' if is_parquet else 'a policy'} goes only with --format steps")
    if format == "mmverify" and level != "full":
        raise UsageError("the mmverify format lists every step, so it has no essential level")


def _with_cited(database: Database, theorems: list[int], selection: Selection) -> list[int]:
    """The theorems and all that they cite, so that the trace stands alone."""
    checker = Checker(database)
    statements = checker.catalogue
    if selection == EVERYTHING:
        return statements.numbers(AXIOM + THEOREM)
    sound = [theorem for theorem in map(statements.at, theorems) if not theorem.faulty]
    cited = {
        each.index for theorem in sound for each in checker.read(theorem).cited if not each.is_hypothesis
    }
    return sorted(cited.union(theorems))
