"""The `site` command: a whole database as a static site."""

import hashlib

from mmtrace import __version__
from mmtrace.importer.databases import DatabaseReader
from mmtrace.importer.inputs import database_of
from mmtrace.render.site.files import ENTRY, Site
from mmtrace.reorder import Dag, check_policy, reorder
from mmtrace.runtime.defaults import DEFAULT_SEED
from mmtrace.runtime.folders import open_folder
from mmtrace.runtime.inputs import PathName
from mmtrace.runtime.limits import DEFAULT_LIMITS, Limits
from mmtrace.runtime.options import EngineName, checked_options
from mmtrace.runtime.workers import Progress
from mmtrace.verifier import Database, Verdict
from mmtrace.verifier.dependencies.databases import dependencies_of, read_ahead
from mmtrace.verifier.selection import EVERYTHING

_PROOFS_SHARE = 0.98  # of the time; the rest is for the index


def site(
    database: PathName | Database,
    folder: PathName,
    *,
    policy: str = "no-worse",
    seed: int = DEFAULT_SEED,
    effort: str = "quick",
    strict: bool = False,
    limits: Limits = DEFAULT_LIMITS,
    engine: EngineName = "auto",
    jobs: int | None = 1,
    progress: Progress | None = None,
) -> Verdict:
    """Verify a database and write it to `folder` as a site, in which `index.html#LABEL` is a theorem.

    The site appears whole or not at all. It replaces an earlier one, and no other file. A proof that is
    incomplete or fails is marked so on its page, and counted in the verdict. At the quick effort,
    proofs of more than 100 steps get less search than `reorder` would give them.
    """
    options = checked_options(strict, limits, engine, jobs, progress)
    policy = check_policy(policy)
    reorder(Dag([[]]), policy, seed=seed, effort=effort)  # refuses a wrong seed or effort before any work
    loaded = database_of(database, options)
    edition = hashlib.sha256(f"{loaded.sha256()} {policy} {seed} {effort} {__version__}".encode())
    advance = progress and (lambda share: progress(share * _PROOFS_SHARE))

    with (
        DatabaseReader(loaded, EVERYTHING, options._replace(progress=advance)) as reader,
        open_folder(folder, reader.files, ENTRY) as draft,
    ):
        read_ahead(loaded, loaded.theorems(), options._replace(progress=None))
        pages = Site(loaded, dependencies_of(loaded), f"data-{edition.hexdigest()[:10]}")
        for name, content in pages.files(reader, policy, seed, effort):
            draft.write(name, content)
    if progress:
        progress(1)
    return reader.verdict
