"""The proofs of any source, one at a time."""

from collections.abc import Iterator

from mmtrace.arguments import Theorems, selection_of
from mmtrace.importer import sources
from mmtrace.reconstruction.proofs import Proof
from mmtrace.render.notebooks import NotebookProof
from mmtrace.runtime.diagnostics import InputError
from mmtrace.runtime.inputs import PathName
from mmtrace.runtime.limits import DEFAULT_LIMITS, Limits
from mmtrace.verifier import Database


def read_proof(source: PathName | Database, theorem: str) -> Proof:
    """The proof of one theorem, from a database or any file of proofs. Raises InputError if it fails."""
    return NotebookProof.of(sources.read_proof(source, theorem))


def proofs(
    source: PathName | Database,
    theorems: Theorems = None,
    *,
    strict: bool = False,
    limits: Limits = DEFAULT_LIMITS,
) -> Iterator[Proof]:
    """Each proof of a database or any file of proofs, in order.

    Failed proofs are left out; if there were any, InputError is raised after the last sound one.
    """
    return _sound_proofs(sources.open_source(source, selection_of(theorems), strict=strict, limits=limits))


def _sound_proofs(source: sources.Source) -> Iterator[Proof]:
    with source:
        yield from map(NotebookProof.of, source.proofs())
    if errors := [each for each in source.verdict.diagnostics if each.severity == "error"]:
        raise InputError(*errors)
