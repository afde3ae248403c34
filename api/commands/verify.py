"""Load and verify a database, and validate a trace."""

from mmtrace import verifier
from mmtrace.arguments import Theorems, database_of, selection_of
from mmtrace.runtime.arguments import expect_path
from mmtrace.runtime.diagnostics import InputError
from mmtrace.runtime.inputs import PathName
from mmtrace.runtime.limits import DEFAULT_LIMITS, Limits
from mmtrace.runtime.workers import Progress
from mmtrace.verifier import Database, Verdict
from mmtrace.verifier.database import faultless
from mmtrace.verifier.engines import EngineName


def load(
    path: PathName, *, strict: bool = False, limits: Limits = DEFAULT_LIMITS, engine: EngineName = "auto"
) -> Database:
    """Read a database, plain or compressed, to use it more than once. Raises InputError with every fault.

    With `strict`, a form that the Metamath book forbids is an error and not a warning. `engine="plain"`
    leaves the packed engine out of all that is done with the database.
    """
    return faultless(database_of(expect_path("path", path), strict, limits, engine))


def verify(
    database: PathName | Database,
    theorems: Theorems = None,
    *,
    strict: bool = False,
    limits: Limits = DEFAULT_LIMITS,
    engine: EngineName = "auto",
    jobs: int | None = 1,
    progress: Progress | None = None,
) -> Verdict:
    """Check a database and its proofs: all of them, or those that a label, a glob or a list of them names.

    Whatever is wrong with the database is in the verdict's `diagnostics`. `jobs=None` uses all cores.
    """
    selection = selection_of(theorems)
    try:
        loaded = database_of(database, strict, limits, engine)
    except InputError as error:
        return Verdict(error.diagnostics)
    return verifier.verify(loaded, selection, jobs=jobs, progress=progress)


def validate(
    trace: PathName,
    theorems: Theorems = None,
    *,
    limits: Limits = DEFAULT_LIMITS,
    jobs: int | None = 1,
    progress: Progress | None = None,
) -> Verdict:
    """Check a trace's schemas and stack discipline. It is valid if the verdict has no diagnostics.

    No inference is run, so the counts are only those that the trace claims; `replay` checks them.
    """
    from mmtrace.importer.trace import validation

    return validation.validate(trace, selection_of(theorems), limits=limits, jobs=jobs, progress=progress)
