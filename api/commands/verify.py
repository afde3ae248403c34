"""The `verify` command: check a database and its proofs."""

from mmtrace.arguments import Theorems, selection_of
from mmtrace.importer.inputs import database_of
from mmtrace.runtime.diagnostics import InputError
from mmtrace.runtime.inputs import PathName
from mmtrace.runtime.limits import DEFAULT_LIMITS, Limits
from mmtrace.runtime.options import EngineName, checked_options
from mmtrace.runtime.workers import Progress
from mmtrace.verifier import Database, Verdict
from mmtrace.verifier.verification import verify_selection


def verify(
    database: PathName | Database,
    theorems: Theorems = None,
    *,
    verify_usage: bool = False,
    strict: bool = False,
    limits: Limits = DEFAULT_LIMITS,
    engine: EngineName = "auto",
    jobs: int | None = 1,
    progress: Progress | None = None,
) -> Verdict:
    """Check a database and its proofs: all of them, or those that a label, a glob or a list of them names.

    Whatever is wrong with the database is in the verdict's `diagnostics`. `jobs=None` uses all cores.
    `verify_usage` also checks each comment `$j usage 'THEOREM' avoids 'LABEL' ...;` about those theorems.
    """
    selection = selection_of(theorems)
    options = checked_options(strict, limits, engine, jobs, progress)
    try:
        loaded = database_of(database, options)
    except InputError as error:
        return Verdict(error.diagnostics)
    verdict = verify_selection(loaded, selection, options)
    if verify_usage:
        from mmtrace.verifier.dependencies.usage import check_usage

        check_usage(loaded, selection, verdict)
    return verdict
