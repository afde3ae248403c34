"""Check the proofs that a file brings."""

from collections.abc import Callable

from mmtrace.arguments import Theorems, database_of, selection_of
from mmtrace.importer.proofs import Proof
from mmtrace.importer.replay import replaying
from mmtrace.importer.replay.replaying import Replay
from mmtrace.runtime.diagnostics import InputError
from mmtrace.runtime.inputs import PathName
from mmtrace.runtime.limits import DEFAULT_LIMITS, Limits
from mmtrace.runtime.workers import Progress
from mmtrace.verifier import Database


def replay(
    source: PathName,
    theorems: Theorems = None,
    *,
    database: PathName | Database | None = None,
    show: Callable[[Proof], None] | None = None,
    limits: Limits = DEFAULT_LIMITS,
    jobs: int | None = 1,
    progress: Progress | None = None,
) -> Replay:
    """Re-run every inference of a trace. With `database`, every statement in it must be the database's own.

    Whatever is wrong with the files is in the result. `show` is called with each proof that holds.
    """
    selection = selection_of(theorems)
    try:
        if database is not None and not isinstance(database, Database):
            database = database_of(database, False, limits)
        return replaying.replay(
            source, selection, database=database, show=show, limits=limits, jobs=jobs, progress=progress
        )
    except InputError as error:
        return Replay("full", [error.diagnostic])
