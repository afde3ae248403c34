"""The proofs of a trace, as it logs them: no status is put in doubt."""

from collections.abc import Callable, Generator
from functools import cached_property
from typing import Generic, TypeVar

from mmtrace.importer.inputs import Input
from mmtrace.importer.packed.replay import Replayer
from mmtrace.importer.trace.index import indexed_excerpt
from mmtrace.importer.trace.outline import Batch, TraceLines
from mmtrace.importer.trace.records import TraceRecords
from mmtrace.reconstruction.packed.dags import Dags
from mmtrace.reconstruction.proofs import Deferred, Details, Proof, both_logs, proof_with_events
from mmtrace.runtime.diagnostics import InputError, UsageError
from mmtrace.runtime.limits import Limits
from mmtrace.runtime.workers import Processes
from mmtrace.verifier import Selection, Verdict
from mmtrace.verifier.engines import EngineName, is_packed
from mmtrace.verifier.selection import EVERYTHING
from mmtrace.verifier.source.parser import is_label
from mmtrace.verifier.verdicts import count_proof

Result = TypeVar("Result")

_MOST_LOOKED_UP = 100  # for more theorems, reading the whole trace takes less memory and little more time


def map_trace(
    source: Input,
    selection: Selection,
    limits: Limits,
    function: Callable[[Proof], Result],
    jobs: int | None,
    engine: EngineName = "auto",
) -> Generator[tuple[Verdict, list[Result]], None, None]:
    """`function` of each selected proof that did not fail, batch by batch."""
    if found := _by_index(source, selection, limits):
        yield found[0], list(map(function, found[1]))
        return
    lines = TraceLines(source, selection, limits)
    job = _Job(TraceRecords(lines), function, limits, engine if selection == EVERYTHING else "plain")
    yield from Processes(jobs, lines.heads).map(job.run, lines.batches())


def _by_index(source: Input, selection: Selection, limits: Limits) -> tuple[Verdict, list[Proof]] | None:
    """None if there is no index, or anything is amiss: reading the whole trace then finds out what."""
    if source.path is None or (selection.begin, selection.stop) != (None, None):
        return None
    if not 0 < len(selection.theorems) <= _MOST_LOOKED_UP or not all(map(is_label, selection.theorems)):
        return None
    excerpt = indexed_excerpt(source.path, selection.theorems, limits)
    if excerpt is None:
        return None
    try:
        lines = TraceLines(source, selection, limits, excerpt)
        records = [record for batch in lines.batches() for record in batch]
        return _Job(TraceRecords(lines), lambda proof: proof, limits, "plain").run(records)
    except (InputError, UsageError):
        return None


class _Job(Generic[Result]):
    def __init__(
        self, records: TraceRecords, function: Callable[[Proof], Result], limits: Limits, engine: EngineName
    ) -> None:
        self.records = records
        self.function = function
        self.limits = limits
        self.engine = engine

    @cached_property
    def packed(self) -> tuple[Replayer, Dags] | None:
        replayer = self.records.replayer(self.limits) if is_packed(self.engine) else None
        return replayer and (replayer, Dags(replayer.engine))

    def run(self, batch: Batch) -> tuple[Verdict, list[Result]]:
        verdict = Verdict()
        proofs = (self._proof(label, line, verdict) for label, line in batch if line is not None)
        return verdict, [self.function(proof) for proof in proofs if proof is not None]

    def _proof(self, label: str, line: bytes, verdict: Verdict) -> Proof | None:
        # The packed engine does run the inferences, since that is quicker than parsing their events.
        if self.packed and self.packed[0].holds(self.records.head(label), line):
            verdict.verified += 1
            return proof_with_events(self.packed[1].dag(), "verified", _FromTrace(self.records, label, line))
        logged = self.records.proof(label, line)
        count_proof(verdict, logged.status, logged.diagnostics)
        return None if logged.status == "failed" else logged.as_proof()


class _FromTrace(Deferred):
    def __init__(self, records: TraceRecords, label: str, line: bytes) -> None:
        self.records = records
        self.label = label
        self.line = line

    def without_logs(self) -> Details:
        details = _FromTrace(self.records, self.label, b"")
        vars(details).update(vars(self), logs=None, line=b"")
        return details

    def fetch(self, name: str) -> None:
        if name == "logs":
            self.logs = both_logs(self.records.proof(self.label, self.line).log)
        else:
            frame, record = self.records.statement(self.label)
            vars(self).setdefault("frame", frame)
            vars(self).setdefault("description", record.description)
