"""Decide whether the proofs of a trace or of step rows are true, and list what they take on trust."""

from collections.abc import Callable
from contextlib import closing

from mmtrace.importer.inputs import Input
from mmtrace.importer.replay.findings import Keep, Replayed
from mmtrace.importer.replay.findings import Replay as Replay
from mmtrace.importer.replay.rows import RowsReplay
from mmtrace.importer.replay.traces import TraceReplay
from mmtrace.reconstruction.proofs import Proof, logged_proof
from mmtrace.runtime.arguments import expect, expect_function, expect_limits
from mmtrace.runtime.diagnostics import UsageError
from mmtrace.runtime.inputs import PathName
from mmtrace.runtime.limits import DEFAULT_LIMITS, Limits
from mmtrace.runtime.workers import Progress
from mmtrace.verifier import Database, Selection
from mmtrace.verifier.engines import EngineName, is_packed
from mmtrace.verifier.selection import EVERYTHING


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
    """Re-run every selected proof of a trace or of step rows.

    Step rows need `database`. If a trace is given one, every statement in it must also be the database's.
    `show` is called with each proof that holds. Raises InputError only for a file that starts as neither;
    other faults are in the result.
    """
    expect_function("show", show)
    with Input(path) as source:
        replaying = open_replay(source, selection, database, limits, engine)
        with closing(
            replaying.run(None if show is None else Keep(_as_proof, False), jobs, progress)
        ) as proofs:
            for proof in proofs:
                if show is not None:
                    show(proof)
    return replaying.verdict


def open_replay(
    source: Input,
    selection: Selection,
    database: Database | None,
    limits: Limits,
    engine: EngineName = "auto",
) -> TraceReplay | RowsReplay:
    limits = expect_limits(limits)
    if database is not None:
        expect("database", database, Database)
    if source.kind == "trace":
        return TraceReplay(source, selection, database, limits, is_packed(engine))
    has_no_rows = source.kind == "empty" and database is not None and not database.theorems()
    if source.kind not in ("steps", "parquet") and not has_no_rows:
        raise source.unwanted("a trace or step rows")
    if database is None:
        raise UsageError(f"{source.name} has step rows, which state no theorems; name their --database")
    return RowsReplay(source, selection, database, limits)


def _as_proof(replayed: Replayed) -> Proof:
    proof = logged_proof(replayed.frame, replayed.status, replayed.log)
    proof.description = replayed.description
    return proof
