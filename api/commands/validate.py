"""The `validate` command: whether a trace is well formed."""

from mmtrace.arguments import Theorems, selection_of
from mmtrace.importer.trace import validation
from mmtrace.runtime.inputs import PathName
from mmtrace.runtime.limits import DEFAULT_LIMITS, Limits
from mmtrace.runtime.workers import Progress
from mmtrace.verifier import Verdict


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
    return validation.validate(trace, selection_of(theorems), limits=limits, jobs=jobs, progress=progress)
