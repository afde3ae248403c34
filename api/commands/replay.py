"""Check the proofs that a file or a program brings."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from mmtrace.arguments import Theorems, selection_of
from mmtrace.importer.inputs import database_of
from mmtrace.importer.replay.findings import Replay
from mmtrace.importer.replay.replaying import replay_file
from mmtrace.importer.replay.rows import check_rows
from mmtrace.reconstruction.proofs import Proof
from mmtrace.runtime.arguments import expect, wrong_argument
from mmtrace.runtime.diagnostics import InputError
from mmtrace.runtime.inputs import PathName
from mmtrace.runtime.limits import DEFAULT_LIMITS, Limits
from mmtrace.runtime.options import EngineName, checked_options
from mmtrace.runtime.workers import Progress
from mmtrace.verifier import Database
from mmtrace.verifier.dependencies.databases import work_out_gaps


def replay(
    source: PathName,
    theorems: Theorems = None,
    *,
    database: PathName | Database | None = None,
    show: Callable[[Proof], None] | None = None,
    strict: bool = False,
    limits: Limits = DEFAULT_LIMITS,
    engine: EngineName = "auto",
    jobs: int | None = 1,
    progress: Progress | None = None,
) -> Replay:
    """Re-run every inference of a trace, or check step rows or a worksheet against `database`.

    If a trace is given a database, every statement in it must be the database's own. Whatever is wrong with
    the files is in the result. `show` is called with each proof that holds.
    """
    selection = selection_of(theorems)
    options = checked_options(strict, limits, engine, jobs, progress)
    try:
        if database is not None and (strict or not isinstance(database, Database)):
            database = database_of(database, options)
        return replay_file(source, selection, database, show, options)
    except InputError as error:
        return Replay("full", error.diagnostics)


def check_steps(database: Database, theorem: str, steps: Iterable[Mapping[str, Any]]) -> Replay:
    """Check one proof of `theorem`, which a loaded database states, from its logical steps.

    Each step is a dict with `step`, `label`, `premises` and `expr`, as in step rows. Whatever is wrong with
    the proof is in the result. A verified proof is sound only if the result's `gaps` is empty: those are the
    theorems behind it, at any depth, whose own proofs are incomplete or fail.

    The first call for a database reads its grammar and runs its proofs; later ones are quick.
    """
    if not isinstance(database, Database):
        raise wrong_argument("database", "a Database from mmtrace.load", database)
    if isinstance(steps, str | bytes | Mapping) or not isinstance(steps, Iterable):
        raise wrong_argument("steps", "a list of dicts", steps)
    work_out_gaps(database)
    return check_rows(database, expect("theorem", theorem, str), steps)
