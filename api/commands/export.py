"""Write what the proofs of a database do, or a database from such proofs."""

from typing import Literal

from mmtrace.arguments import Theorems, database_of, selection_of
from mmtrace.exporter import exporting
from mmtrace.exporter.exporting import Format, Level
from mmtrace.exporter.steps import PolicyOrder
from mmtrace.reorder import EFFORTS, check_policy
from mmtrace.runtime.arguments import expect_integer, expect_path, wrong_argument
from mmtrace.runtime.defaults import DEFAULT_SEED
from mmtrace.runtime.diagnostics import UsageError
from mmtrace.runtime.inputs import PathName
from mmtrace.runtime.limits import DEFAULT_LIMITS, Limits
from mmtrace.runtime.outputs import refuse_inputs
from mmtrace.runtime.workers import Progress
from mmtrace.verifier import Database, Verdict
from mmtrace.verifier.engines import EngineName


def export(
    source: PathName | Database,
    path: PathName | None,
    theorems: Theorems = None,
    *,
    format: Format | Literal["mm"] = "events",
    database: PathName | Database | None = None,
    level: Level = "full",
    policy: str | None = None,
    seed: int = DEFAULT_SEED,
    effort: str = "default",
    descriptions: bool = False,
    strict: bool = False,
    limits: Limits = DEFAULT_LIMITS,
    engine: EngineName = "auto",
    jobs: int | None = 1,
    progress: Progress | None = None,
) -> Verdict:
    """Verify a database and write its proofs to `path`, or to standard output for None.

    `format` is "events" for a trace, "steps" for a row a logical step, or "mmverify". `.gz` and `.zst`
    compress, and `.parquet` makes a table of steps. `policy` reorders the steps. `descriptions` adds the
    comment before each statement.

    The format "mm" goes the other way: `source` is a trace or step rows, whose proofs are replayed and
    written as a database that stands alone, or put into a copy of `database`.
    """
    seed = expect_integer("seed", seed)
    if effort not in EFFORTS:
        raise wrong_argument("effort", f"one of {', '.join(EFFORTS)}", effort)
    if format == "mm":
        if level != "full" or policy is not None or descriptions:
            raise UsageError("--format mm takes no level, policy or descriptions: the source has those")
        from mmtrace.exporter.mm.writing import write_database

        if isinstance(source, Database):
            raise UsageError("--format mm reads a trace or step rows; pass a database as `database`")
        into = None if database is None else database_of(database, strict, limits, engine)
        return write_database(source, path, selection_of(theorems), into, limits, engine, jobs, progress)
    if database is not None:
        raise UsageError("--database goes only with --format mm")
    order = None if policy is None else PolicyOrder(check_policy(policy), seed, effort)
    selection = selection_of(theorems)
    if not isinstance(source, Database):
        refuse_inputs("-" if path is None else expect_path("path", path), [expect_path("source", source)])
    return exporting.export(
        database_of(source, strict, limits, engine),
        path,
        selection,
        level=level,
        format=format,
        order=order,
        descriptions=descriptions,
        jobs=jobs,
        progress=progress,
    )
