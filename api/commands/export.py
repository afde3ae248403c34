"""The `export` command: the proofs of any input, in another format."""

from typing import Literal

from mmtrace.arguments import Theorems, selection_of
from mmtrace.exporter.exporting import Format, Level, Substitution, target_for, write_proofs
from mmtrace.exporter.steps import PolicyOrder
from mmtrace.importer.inputs import database_of
from mmtrace.importer.opening import open_input
from mmtrace.reorder import EFFORTS, check_policy
from mmtrace.runtime.arguments import expect_integer, expect_path, wrong_argument
from mmtrace.runtime.defaults import DEFAULT_SEED
from mmtrace.runtime.diagnostics import UsageError
from mmtrace.runtime.inputs import PathName
from mmtrace.runtime.limits import DEFAULT_LIMITS, Limits
from mmtrace.runtime.options import EngineName, checked_options
from mmtrace.runtime.outputs import refuse_inputs
from mmtrace.runtime.workers import Progress
from mmtrace.verifier import Database, Verdict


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
    substitution: Substitution = "map",
    strict: bool = False,
    limits: Limits = DEFAULT_LIMITS,
    engine: EngineName = "auto",
    jobs: int | None = 1,
    progress: Progress | None = None,
) -> Verdict:
    """Write the proofs of a database, or of any file of proofs, to `path`; None is standard output.

    `format` is "trace" (or "events"), "steps" for a row a logical step, "mmverify", or "mm" for Metamath.
    `.gz` and `.zst` compress, and `.parquet` makes a table of steps. `policy` reorders the steps.
    `descriptions` adds the comment before each statement. `substitution="pairs"` writes each step's
    substitution as a list of keys and values.

    Step rows and worksheets need their `database`, and are checked against it. A trace needs none, and is
    converted without a check unless it is given one or its syntax steps must be rebuilt: the verdict's
    `checked` tells. The format "mm" always checks, and puts the proofs into a copy of `database` if given.
    Without one it writes the selected theorems and all that they rest on, as a database that stands alone.
    """
    seed = expect_integer("seed", seed)
    if effort not in EFFORTS:
        raise wrong_argument("effort", f"one of {', '.join(EFFORTS)}", effort)
    selection = selection_of(theorems)
    options = checked_options(strict, limits, engine, jobs, progress)
    if not isinstance(source, Database):
        refuse_inputs("-" if path is None else expect_path("path", path), [expect_path("source", source)])
    if format == "mm":
        if level != "full" or policy is not None or descriptions or substitution != "map":
            raise UsageError("--format mm takes no level, policy, descriptions or form of substitution")
        from mmtrace.exporter.mm.writing import write_database

        into = None if database is None else database_of(database, options)
        return write_database(source, path, selection, into, options)
    order = None if policy is None else PolicyOrder(check_policy(policy), seed, effort)
    target = target_for(path, format, level, order, descriptions, substitution)
    loaded = None if database is None else database_of(database, options)
    return write_proofs(open_input(source, loaded, options), selection, loaded, target, options)
