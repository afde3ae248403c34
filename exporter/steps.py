"""Step rows as JSON Lines."""

from collections.abc import Callable, Sequence
from typing import Any

from mmtrace.exporter.batches import ExportJob
from mmtrace.exporter.step_rows import Row, reordered_rows, step_rows
from mmtrace.exporter.trace_lines import line
from mmtrace.importer.logical_steps import build_dag, essential_log
from mmtrace.reorder import Dag
from mmtrace.runtime.compression import Pack
from mmtrace.verifier import Database, Verdict

Order = Callable[[Dag], Sequence[int]]


class StepsJob(ExportJob):
    def __init__(self, database: Database, pack: Pack, order: Order | None) -> None:
        super().__init__(database, pack)
        self.order = order

    def part(self, batch: list[int]) -> tuple[Verdict, Any]:
        verdict = Verdict()
        return verdict, self.pack(b"".join(map(line, self.rows(batch, verdict))))

    def rows(self, batch: list[int], verdict: Verdict) -> list[Row]:
        rows: list[Row] = []
        for outcome, log in self.logs(batch, verdict):
            theorem = outcome.frame.label
            essential = essential_log(log, log.stack, True)
            if self.order is None:
                rows += step_rows(theorem, essential)
            else:
                rows += reordered_rows(theorem, essential, list(self.order(build_dag(theorem, essential))))
        return rows
