"""The proofs of a trace, as it logs them: no inference is run again."""

from collections.abc import Callable, Generator
from typing import Generic, TypeVar

from mmtrace.importer.inputs import Input
from mmtrace.importer.proofs import Proof
from mmtrace.importer.trace.outline import Batch, TraceLines
from mmtrace.importer.trace.records import TraceRecords
from mmtrace.runtime.limits import Limits
from mmtrace.runtime.workers import Processes
from mmtrace.verifier import Selection, Verdict
from mmtrace.verifier.verdicts import count_proof

Result = TypeVar("Result")


def map_trace(
    source: Input, selection: Selection, limits: Limits, function: Callable[[Proof], Result], jobs: int | None
) -> Generator[tuple[Verdict, list[Result]], None, None]:
    """`function` of each selected proof that did not fail, batch by batch."""
    lines = TraceLines(source, selection, limits)
    return Processes(jobs, lines.heads).map(_Job(TraceRecords(lines), function).run, lines.batches())


class _Job(Generic[Result]):
    def __init__(self, records: TraceRecords, function: Callable[[Proof], Result]) -> None:
        self.records = records
        self.function = function

    def run(self, batch: Batch) -> tuple[Verdict, list[Result]]:
        verdict = Verdict()
        results = []
        for label, line in batch:
            if line is not None:
                logged = self.records.proof(label, line)
                count_proof(verdict, logged.status, logged.diagnostics)
                if logged.status != "failed":
                    results.append(self.function(logged.as_proof()))
        return verdict, results
