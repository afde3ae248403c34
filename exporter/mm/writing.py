"""`export --format mm`: check the proofs of any input, and write those that hold as Metamath source."""

from collections.abc import Callable
from functools import partial

from mmtrace.exporter.mm.extracting import from_database, from_trace
from mmtrace.exporter.mm.merging import merged
from mmtrace.exporter.mm.proofreading import NothingToWrite
from mmtrace.importer.opening import open_input
from mmtrace.runtime.diagnostics import Diagnostic
from mmtrace.runtime.inputs import PathName
from mmtrace.runtime.options import Options
from mmtrace.runtime.outputs import open_output
from mmtrace.verifier import Database, Selection, Verdict
from mmtrace.verifier.verdicts import note


def write_database(
    source: PathName | Database,
    path: PathName | None,
    selection: Selection,
    database: Database | None,
    options: Options,
) -> Verdict:
    """Write a copy of `database` with the source's proofs in it, or else a database that stands alone."""
    opened = open_input(source, database, options)
    if isinstance(opened, Database):
        return _write(path, opened.files(), opened.name, partial(from_database, opened, selection, options))
    with opened:
        files = [str(opened.path or "-")]
        if database is None:
            return _write(path, files, opened.name, partial(from_trace, opened, selection, options))
        make = partial(merged, opened, selection, database, options)
        return _write(path, files + database.files(), opened.name, make)


def _write(
    path: PathName | None, inputs: list[str], name: str, make: Callable[[], tuple[bytes, Verdict]]
) -> Verdict:
    try:
        with open_output(path, inputs, "mm") as output:  # first, so that a wrong path is refused at once
            text, verdict = make()
            output.write(text)
    except NothingToWrite as reason:
        verdict = reason.verdict
        note(verdict, [Diagnostic("not-written", f"no database was written: {reason}", file=name)])
    return verdict
