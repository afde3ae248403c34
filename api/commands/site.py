"""The `site` command: a whole database as a static site."""

import hashlib
from collections.abc import Iterator

from mmtrace import __version__
from mmtrace.arguments import database_of
from mmtrace.importer.sources import open_source
from mmtrace.library.citations import database_citers
from mmtrace.library.dependencies import Dependencies
from mmtrace.render.site.files import ENTRY, File, Site
from mmtrace.reorder import Dag, check_policy, reorder
from mmtrace.runtime.arguments import expect_function, expect_path
from mmtrace.runtime.defaults import DEFAULT_SEED
from mmtrace.runtime.diagnostics import UsageError
from mmtrace.runtime.folders import fill_folder
from mmtrace.runtime.inputs import PathName
from mmtrace.runtime.limits import DEFAULT_LIMITS, Limits
from mmtrace.runtime.workers import Progress
from mmtrace.verifier import Database, Verdict

_PROOFS_SHARE = 0.95  # of the time; the rest is for the statements


def site(
    database: PathName | Database,
    folder: PathName,
    *,
    policy: str = "no-worse",
    seed: int = DEFAULT_SEED,
    effort: str = "quick",
    strict: bool = False,
    limits: Limits = DEFAULT_LIMITS,
    jobs: int | None = 1,
    progress: Progress | None = None,
) -> Verdict:
    """Verify a database and write it to `folder` as a site, in which `index.html#LABEL` is a theorem.

    The site appears whole or not at all. It replaces an earlier one, and no other file. A proof that is
    incomplete or fails is marked so on its page, and counted in the verdict.
    """
    name = expect_path("folder", folder)
    if name in ("", "-"):
        raise UsageError("a site is a folder, and cannot go to standard output")
    expect_function("progress", progress)
    policy = check_policy(policy)
    reorder(Dag([[]]), policy, seed=seed, effort=effort)  # refuses a wrong seed or effort before any work
    loaded = database_of(database, strict, limits)
    edition = hashlib.sha256(f"{loaded.sha256()} {policy} {seed} {effort} {__version__}".encode())
    advance = progress and (lambda share: progress(share * _PROOFS_SHARE))

    with open_source(loaded, jobs=jobs, progress=advance) as source:

        def files() -> Iterator[File]:
            dependencies = Dependencies(database_citers(loaded, jobs, None))
            pages = Site(loaded, dependencies, f"data-{edition.hexdigest()[:10]}")
            yield from pages.files(source, policy, seed, effort)

        fill_folder(name, ENTRY, files())
    if progress:
        progress(1)
    return source.verdict
