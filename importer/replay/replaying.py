"""Decide whether the proofs of a file are true, and list what they take on trust."""

from collections.abc import Callable
from contextlib import closing

from mmtrace.importer.inputs import Input
from mmtrace.importer.replay.findings import Replay as Replay
from mmtrace.importer.replay.ready_made import ReadyMadeReplay
from mmtrace.importer.replay.rows import RowsReplay, StepsReplay
from mmtrace.importer.replay.traces import TraceReplay
from mmtrace.reconstruction.proofs import Proof, itself
from mmtrace.reconstruction.writers import ProofWriter
from mmtrace.runtime.arguments import expect, expect_function
from mmtrace.runtime.diagnostics import UsageError
from mmtrace.runtime.inputs import PathName
from mmtrace.runtime.limits import DEFAULT_LIMITS, Limits
from mmtrace.runtime.options import EngineName, Options, checked_options
from mmtrace.runtime.workers import Progress
from mmtrace.verifier import Database, Selection
from mmtrace.verifier.selection import EVERYTHING

# The readers of the inputs that do not state what their proofs cite.
_NEED_A_DATABASE: dict[str, type[StepsReplay]] = {
    "steps": RowsReplay,
    "parquet": RowsReplay,
    "worksheet": ReadyMadeReplay,
    "mmverify": ReadyMadeReplay,
    "dags": ReadyMadeReplay,
}


def replay(
    path: PathName,
    selection: Selection = EVERYTHING,
    *,
    database: Database | None = None,
    show: Callable[[Proof], None] | None = None,
    limits: Limits = DEFAULT_LIMITS,
    engine: EngineName = "auto",
    jobs: int | None = 1,
    progress: Progress | None = None,
) -> Replay:
    """Re-run every selected proof of a trace, of step rows or of a worksheet.

    All but a trace need `database`. If a trace is given one, every statement in it must also be the
    database's. `show` is called with each proof that holds. Raises InputError only for a file that does not
    start as one of those; other faults are in the result.
    """
    if database is not None:
        expect("database", database, Database)
    options = checked_options(False, limits, engine, jobs, progress)
    return replay_file(path, expect("selection", selection, Selection), database, show, options)


def replay_file(
    path: PathName,
    selection: Selection,
    database: Database | None,
    show: Callable[[Proof], None] | None,
    options: Options,
) -> Replay:
    expect_function("show", show)
    with Input(path) as source:
        replaying = open_replay(source, selection, database, options)
        with closing(replaying.run(None if show is None else ProofWriter(itself, True))) as parts:
            for proofs in parts:
                for proof in proofs or ():
                    if show is not None:
                        show(proof)
    return replaying.verdict


def open_replay(
    source: Input, selection: Selection, database: Database | None, options: Options
) -> TraceReplay | StepsReplay:
    """The reader that checks the proofs of this file as they stand."""
    if source.kind == "trace":
        return TraceReplay(source, selection, database, options)
    if source.kind == "empty" and database is not None and not database.theorems():
        return RowsReplay(source, selection, database, options)
    reader = _NEED_A_DATABASE.get(source.kind)
    if reader is RowsReplay and database is None:
        raise UsageError(
            f"{source.name} has step rows, and not the statements that its proofs cite; name the --database"
        )
    if reader is None:
        raise source.unwanted("proofs with all their labels, such as a trace, step rows or a worksheet")
    if database is None:
        raise source.unwanted("a trace")
    return reader(source, selection, database, options)
