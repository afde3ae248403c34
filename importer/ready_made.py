"""The proofs of a file that has logical steps but no stack events. They are read, and not checked."""

from collections.abc import Callable, Generator, Iterable, Iterator
from functools import partial
from typing import Any

from mmtrace.importer.formats.dags import dag_entries
from mmtrace.importer.formats.entries import Entry, Reading
from mmtrace.importer.formats.mmverify import mmverify_entries
from mmtrace.importer.formats.row_dags import row_entries
from mmtrace.importer.formats.tstp.derivations import tstp_entries
from mmtrace.importer.formats.worksheets import worksheet_entries
from mmtrace.importer.inputs import Input
from mmtrace.importer.readers import Reader
from mmtrace.reconstruction.proofs import Proof
from mmtrace.reconstruction.writers import Writer
from mmtrace.runtime.batches import batches
from mmtrace.runtime.options import Options
from mmtrace.runtime.workers import Processes
from mmtrace.verifier import Selection, Verdict
from mmtrace.verifier.selection import Selector, is_glob
from mmtrace.verifier.verdicts import count_proof, note
from mmtrace.verifier.verification import gather

ENTRIES: dict[str, Callable[[Input, Reading], Iterator[Entry]]] = {
    "dags": dag_entries,
    "mmverify": mmverify_entries,
    "steps": row_entries,
    "parquet": row_entries,
    "worksheet": worksheet_entries,
    "tstp": tstp_entries,
}

_VERTICES = 2000  # in a batch


class ReadyMadeReader(Reader):
    checks = False

    def __init__(self, source: Input, selection: Selection, options: Options, prune: bool) -> None:
        super().__init__(source, selection, None, options)
        self.source = source
        self._reading = Reading(options.limits, prune, lambda warning: note(self.verdict, [warning]))

    def run(self, writer: Writer[Any]) -> Generator[Any, None, None]:
        tasks = batches(self._proofs(), lambda proof: len(proof.dag), _VERTICES)
        results = Processes(self.options.jobs).map(partial(_write, writer), tasks)
        yield from gather(results, self.verdict, self.options.progress, self.source.share_read)

    def _proofs(self) -> Iterator[Proof]:
        source, read = self.source, ENTRIES[self.source.kind]
        entries: Iterable[Entry] = read(source, self._reading)
        names: set[str] = set()
        # What looks like a glob may be a name, and that is known only at the end of the file.
        if any(map(is_glob, self.selection.theorems)):
            if source.can_reopen():
                with Input(source.name) as again:
                    names = {entry.theorem for entry in read(again, self._reading)}
            else:
                entries = list(entries)
                names = {entry.theorem for entry in entries}
        selector = Selector(self.selection, names)
        yield from (entry.proof() for entry in entries if selector.wants(entry.theorem, True))
        selector.finish(self.name)


def _write(writer: Writer[Any], proofs: list[Proof]) -> tuple[Verdict, Any]:
    verdict = Verdict()
    for proof in proofs:
        count_proof(verdict, "verified" if proof.status == "unchecked" else proof.status, ())
    return verdict, writer.join(list(map(writer.ready_made, proofs)))
