"""The `view` command: one proof as a page."""

from itertools import islice

from mmtrace import render
from mmtrace.arguments import Theorems
from mmtrace.importer.sources import Source
from mmtrace.library.reordering import check_search
from mmtrace.reorder import check_policy
from mmtrace.runtime.defaults import DEFAULT_SEED
from mmtrace.runtime.diagnostics import UsageError
from mmtrace.runtime.inputs import PathName
from mmtrace.runtime.limits import DEFAULT_LIMITS, Limits
from mmtrace.runtime.options import EngineName, checked_options
from mmtrace.runtime.outputs import open_output
from mmtrace.runtime.workers import Progress
from mmtrace.showing import Shape, Weight, opened
from mmtrace.verifier import Database, Verdict


def view(
    source: PathName | Database,
    path: PathName | None,
    theorems: Theorems = None,
    *,
    database: PathName | Database | None = None,
    policy: str = "min-cost",
    seed: int = DEFAULT_SEED,
    effort: str = "default",
    weight: Weight = "given",
    merge_duplicates: bool = False,
    prune: bool = False,
    strict: bool = False,
    limits: Limits = DEFAULT_LIMITS,
    engine: EngineName = "auto",
    jobs: int | None = 1,
    progress: Progress | None = None,
) -> Verdict:
    """Write one proof, before and after reordering, as an HTML page that needs no other file.

    `theorems` must name one proof, unless the source has only one. None for `path` is standard output.
    """
    policy, seed = check_policy(policy), check_search(seed, effort)
    options = checked_options(strict, limits, engine, jobs, progress)
    with opened(source, theorems, database, Shape(weight, merge_duplicates, prune), options) as proofs:
        _write(proofs, path, policy, seed, effort)
    return proofs.verdict


def _write(source: Source, path: PathName | None, policy: str, seed: int, effort: str) -> None:
    proofs = list(islice(source.proofs(), 2))
    if len(proofs) > 1 or not source.verdict.proofs:
        raise UsageError(
            f"a page shows one proof, and there are {'more' if proofs else 'none'}; choose with -t"
        )
    for proof in proofs:
        with open_output(path, source.files, "html") as output:
            output.write(
                render.viewer(proof, policy=policy, seed=seed, effort=effort, database=source.database)
            )
