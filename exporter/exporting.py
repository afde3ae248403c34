"""Write the proofs of any input as a trace, as step rows or as mmverify JSON."""

from typing import Any, Literal, NamedTuple, get_args

from mmtrace.exporter.files import FileWriter
from mmtrace.exporter.mmverify import MmverifyWriter
from mmtrace.exporter.parquet import TableWriter
from mmtrace.exporter.steps import Order, StepsWriter
from mmtrace.exporter.trace import TraceWriter
from mmtrace.importer.inputs import Input
from mmtrace.importer.opening import open_reader
from mmtrace.runtime.arguments import expect, expect_function, expect_path
from mmtrace.runtime.compression import compressor_for
from mmtrace.runtime.diagnostics import UsageError
from mmtrace.runtime.inputs import PathName
from mmtrace.runtime.options import Options, checked_options
from mmtrace.runtime.outputs import open_output
from mmtrace.runtime.workers import Progress
from mmtrace.verifier import Database, Selection, Verdict
from mmtrace.verifier.selection import EVERYTHING

Level = Literal["full", "essential"]
Format = Literal["events", "trace", "steps", "mmverify"]
Substitution = Literal["map", "pairs"]


class Target(NamedTuple):
    """Where an export goes, and what writes it. `content` is the format that its suffix must allow."""

    path: PathName | None
    content: str
    writer: FileWriter[Any]


def export(
    database: Database,
    path: PathName | None,
    selection: Selection = EVERYTHING,
    *,
    level: Level = "full",
    format: Format = "events",
    order: Order | None = None,
    descriptions: bool = False,
    substitution: Substitution = "map",
    jobs: int | None = 1,
    progress: Progress | None = None,
) -> Verdict:
    """Verify the selected proofs and write them to `path`, or to standard output for None.

    `.gz` and `.zst` compress, and `.parquet` makes a table of steps. `order` gives the order of the steps
    format for a DAG; with more than one job it must pickle. `descriptions` adds each statement's comment.
    """
    expect("database", database, Database)
    target = target_for(path, format, level, order, descriptions, substitution)
    options = checked_options(jobs=jobs, progress=progress)
    return write_proofs(database, expect("selection", selection, Selection), None, target, options)


def target_for(
    path: PathName | None,
    format: Format,
    level: Level,
    order: Order | None,
    descriptions: bool,
    substitution: Substitution,
) -> Target:
    """Raises UsageError for arguments that do not go together."""
    name = expect_path("path", "-" if path is None else path).lower()
    for value, allowed in ((level, Level), (format, Format), (substitution, Substitution)):
        if value not in get_args(allowed):
            raise UsageError(f"{value!r} is not one of {', '.join(get_args(allowed))}")
    expect_function("order", order)
    compress, is_table, pairs = compressor_for(name), name.endswith(".parquet"), substitution == "pairs"
    if format == "steps":
        writer = (TableWriter if is_table else StepsWriter)(compress, descriptions, order, pairs)
        return Target(path, "parquet" if is_table else "jsonl", writer)
    for what, is_given in (
        ("Parquet output", is_table),
        ("a policy", order),
        ("--substitution pairs", pairs),
    ):
        if is_given:
            raise UsageError(f"{what} goes only with --format steps")
    if format != "mmverify":
        return Target(
            path, "jsonl", TraceWriter(compress, descriptions, level, name.endswith((".zst", ".zstd")))
        )
    if level != "full":
        raise UsageError("the mmverify format lists every step, so it has no essential level")
    if descriptions:
        raise UsageError("the mmverify format has no place for descriptions")
    return Target(path, "json", MmverifyWriter(compress, False))


def write_proofs(
    source: Database | Input,
    selection: Selection,
    database: Database | None,
    target: Target,
    options: Options,
) -> Verdict:
    """If nothing was checked, the verdict only counts the statuses that the source gives, and says so."""
    writer = target.writer
    with (
        open_reader(
            source, selection, database, options, needs_events=True, needs_syntax=writer.needs_syntax
        ) as reader,
        open_output(target.path, reader.files, target.content) as output,
    ):
        writer.write(reader, output)
        if reader.broke_off is not None:
            raise reader.broke_off
    return reader.verdict
