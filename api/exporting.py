"""Write what the proofs of a database do."""

from mmtrace.arguments import Theorems, database_of, selection_of
from mmtrace.exporter import exporting
from mmtrace.exporter.exporting import Format, Level
from mmtrace.runtime.arguments import expect_path
from mmtrace.runtime.defaults import DEFAULT_SEED
from mmtrace.runtime.inputs import PathName
from mmtrace.runtime.limits import DEFAULT_LIMITS, Limits
from mmtrace.runtime.outputs import refuse_inputs
from mmtrace.runtime.workers import Progress
from mmtrace.verifier import Database, Verdict


def export(
    source: PathName | Database,
    path: PathName | None,
    theorems: Theorems = None,
    *,
    format: Format = "events",
    level: Level = "full",
    policy: str | None = None,
    seed: int = DEFAULT_SEED,
    effort: str = "default",
    descriptions: bool = False,
    strict: bool = False,
    limits: Limits = DEFAULT_LIMITS,
    jobs: int | None = 1,
    progress: Progress | None = None,
) -> Verdict:
    """Verify a database and write its proofs to `path`, or to standard output for None.

    `format` is "events" for a trace, "steps" for a row a logical step, or "mmverify". `.gz` and `.zst`
    compress, and `.parquet` makes a table of steps. `policy` reorders the steps. `descriptions` adds the
    comment before each statement.
    """
    order = None
    if policy is not None:
        from mmtrace.exporter.steps import PolicyOrder
        from mmtrace.reorder import check_policy

        order = PolicyOrder(check_policy(policy), seed, effort)
    selection = selection_of(theorems)
    if not isinstance(source, Database):
        refuse_inputs("-" if path is None else expect_path("path", path), [expect_path("source", source)])
    database = database_of(source, strict, limits)
    return exporting.export(
        database,
        path,
        selection,
        level=level,
        format=format,
        order=order,
        descriptions=descriptions,
        jobs=jobs,
        progress=progress,
    )
