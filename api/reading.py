"""The proofs of any input, one at a time."""

from collections.abc import Iterator

from mmtrace.arguments import Theorems
from mmtrace.importer import sources
from mmtrace.importer.sources import Source, only_proof
from mmtrace.reconstruction.proofs import Proof
from mmtrace.runtime.arguments import expect
from mmtrace.runtime.inputs import PathName
from mmtrace.runtime.limits import DEFAULT_LIMITS, Limits
from mmtrace.runtime.options import EngineName, checked_options
from mmtrace.runtime.workers import Progress
from mmtrace.showing import Shape, Weight, shaped_source
from mmtrace.verifier import Database
from mmtrace.verifier.verdicts import raise_errors


def read_proof(
    source: PathName | Database,
    theorem: str,
    *,
    database: PathName | Database | None = None,
    weight: Weight = "given",
    merge_duplicates: bool = False,
    prune: bool = False,
    strict: bool = False,
    limits: Limits = DEFAULT_LIMITS,
    engine: EngineName = "auto",
) -> Proof:
    """The proof of one theorem, from a database or any file of proofs. Raises InputError if it fails.

    A file that is given its `database` is checked against it. The proof's `checked` tells.
    """
    if isinstance(source, Source):
        return sources.read_proof(source, theorem)
    shape, options = Shape(weight, merge_duplicates, prune), checked_options(strict, limits, engine)
    return only_proof(
        shaped_source(source, [expect("theorem", theorem, str)], database, shape, options), theorem
    )


def proofs(
    source: PathName | Database,
    theorems: Theorems = None,
    *,
    database: PathName | Database | None = None,
    weight: Weight = "given",
    merge_duplicates: bool = False,
    prune: bool = False,
    strict: bool = False,
    limits: Limits = DEFAULT_LIMITS,
    engine: EngineName = "auto",
    progress: Progress | None = None,
) -> Iterator[Proof]:
    """Each proof of a database or any file of proofs, in order. With `database`, a file's are checked.

    Failed proofs are left out; if there were any, InputError is raised after the last sound one.
    """
    shape, options = (
        Shape(weight, merge_duplicates, prune),
        checked_options(strict, limits, engine, 1, progress),
    )
    return _sound_proofs(shaped_source(source, theorems, database, shape, options))


def _sound_proofs(source: Source) -> Iterator[Proof]:
    with source:
        yield from source.proofs()
    raise_errors(source.verdict)
