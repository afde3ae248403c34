"""The `report` command: the paper's experiment, into a folder."""

from mmtrace import render
from mmtrace.arguments import Theorems
from mmtrace.library.reordering import check_search
from mmtrace.runtime.defaults import DEFAULT_SEED
from mmtrace.runtime.folders import open_folder
from mmtrace.runtime.inputs import PathName
from mmtrace.runtime.limits import DEFAULT_LIMITS, Limits
from mmtrace.runtime.options import EngineName, checked_options
from mmtrace.runtime.workers import Progress
from mmtrace.showing import Shape, Weight, opened
from mmtrace.verifier import Database, Verdict


def report(
    source: PathName | Database,
    folder: PathName,
    theorems: Theorems = None,
    *,
    database: PathName | Database | None = None,
    search: bool = False,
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
    """Compare the policies on all the proofs, and write tables and plots to `folder`, behind `index.html`.

    `search` adds the searches, which take much longer than the other policies.
    """
    seed = check_search(seed, effort)
    options = checked_options(strict, limits, engine, jobs, progress)
    with (
        opened(source, theorems, database, Shape(weight, merge_duplicates, prune), options) as proofs,
        open_folder(folder, proofs.files) as draft,
    ):
        for name, content in render.report(proofs, search=search, seed=seed, effort=effort).items():
            draft.write(name, content)
    return proofs.verdict
