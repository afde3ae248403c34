"""Step rows as JSON Lines."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from mmtrace.exporter.batches import ExportJob
from mmtrace.exporter.step_rows import Row, reordered_rows, step_rows
from mmtrace.exporter.trace_lines import line
from mmtrace.reconstruction.logical_steps import build_dag, essential_log
from mmtrace.reorder import Dag, DagError, measure, reorder
from mmtrace.reorder.boards import measure_any
from mmtrace.runtime.compression import Compress
from mmtrace.verifier import Database, Verdict

Order = Callable[[Dag], Sequence[int]]


@dataclass(frozen=True)
class PolicyOrder:
    """The Order of a policy. No other may use a step before it is proved: that is most often a mistake."""

    policy: str
    seed: int
    effort: str

    def __call__(self, dag: Dag) -> list[int]:
        return reorder(dag, self.policy, seed=self.seed, effort=self.effort).order


class StepsJob(ExportJob):
    def __init__(
        self, database: Database, compress: Compress, order: Order | None, descriptions: bool
    ) -> None:
        super().__init__(database, compress, descriptions)
        self.order = order
        self.may_claim = isinstance(order, PolicyOrder) and order.policy == "black-white"

    def part(self, batch: list[int]) -> tuple[Verdict, Any]:
        verdict = Verdict()
        return verdict, self.compress(b"".join([self._lines(number, verdict) for number in batch]))

    def _lines(self, number: int, verdict: Verdict) -> bytes:
        records = self.records if self.order is None else None
        lines = records.step_rows(number, self.description_key(number)) if records else None
        verdict.verified += lines is not None
        return lines or b"".join(map(line, self.rows([number], verdict)))

    def rows(self, batch: list[int], verdict: Verdict) -> list[Row]:
        rows: list[Row] = []
        for outcome, log in self.logs(batch, verdict):
            frame = outcome.frame
            essential = essential_log(log, log.stack, True)
            if self.order is None:
                rows += step_rows(frame, essential)
            else:
                dag = build_dag(frame.label, essential, frame.expr)
                rows += reordered_rows(frame, essential, self._checked(dag, self.order(dag)))
            if self.descriptions and (text := self.database.description(frame.label)):
                rows[-1]["description"] = text
        return rows

    def _checked(self, dag: Dag, order: Sequence[int]) -> list[int]:
        try:
            (measure_any if self.may_claim else measure)(dag, [] if order is None else order)
        except DagError as error:
            raise DagError(f"the order given for {dag.theorem} does not fit it: {error}") from None
        return list(map(int, order))
