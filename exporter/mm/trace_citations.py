"""A first look through a trace, to learn which proofs a selection needs before any of them is replayed."""

import re
from contextlib import ExitStack, suppress
from pathlib import Path
from sys import intern
from tempfile import TemporaryDirectory

from mmtrace.importer.inputs import Input
from mmtrace.importer.trace.outline import TraceLines
from mmtrace.runtime.diagnostics import InputError
from mmtrace.runtime.options import Options
from mmtrace.verifier import Selection
from mmtrace.verifier.dependencies.citers import Citer
from mmtrace.verifier.dependencies.graph import Dependencies
from mmtrace.verifier.selection import EVERYTHING, Selector

_LABEL = re.compile(rb'"label"\s*:\s*"([^"\\]+)"')


class TraceCitations:
    """Labels are picked out of each line without parsing it. One that is missed shows in the replay.

    A pipe is saved to a temporary file, so that it can be read again; `close` deletes that.
    """

    def __init__(self, source: Input, selection: Selection, options: Options) -> None:
        self._name = source.name
        self._selection = selection
        self.selected: set[str] = set()
        self._proofs: dict[str, Citer] = {}
        with ExitStack() as cleanup:
            self._path = source.path or Path()
            if not source.can_reopen():
                self._path = Path(cleanup.enter_context(TemporaryDirectory()), "trace")
                with self._path.open("wb") as copy:
                    copy.writelines(source.chunks())
            with (
                self.reopen() as trace,
                suppress(InputError),
            ):  # the replay meets any fault again, and reports it
                self._scan(TraceLines(trace, EVERYTHING, options.limits))
            self._cleanup = cleanup.pop_all()
        self._dependencies = Dependencies.of_citers(self._proofs.values())

    def _scan(self, lines: TraceLines) -> None:
        selector = Selector(self._selection)
        for batch in lines.batches():
            for label, line in batch:
                if selector.wants(label, line is not None):
                    self.selected.add(label)
                if line is not None:
                    named = (each.decode("latin-1") for each in set(_LABEL.findall(line)))
                    cited = tuple(intern(each) for each in named if each in self._proofs)
                    self._proofs[label] = Citer(label, "omitted", cited)
        selector.finish(self._name)

    def lemmas_of(self, labels: set[str]) -> set[str]:
        """The theorems among and behind `labels` that have a proof in the trace and are not selected."""
        return self._dependencies.behind(labels) - self.selected

    def selection_with(self, lemmas: set[str]) -> Selection:
        return Selection(self.selected | lemmas) if lemmas else self._selection

    def reopen(self) -> Input:
        trace = Input(self._path)
        trace.name = self._name
        return trace

    def close(self) -> None:
        self._cleanup.close()
