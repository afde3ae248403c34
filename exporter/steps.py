"""Step rows as JSON Lines."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from mmtrace.exporter.files import FileWriter, Result
from mmtrace.exporter.packed.records import Records
from mmtrace.exporter.step_rows import Row, reordered_rows, step_rows
from mmtrace.exporter.trace_lines import line
from mmtrace.reconstruction.logical_steps import build_dag, essential_log
from mmtrace.reconstruction.proofs import Details
from mmtrace.reconstruction.writers import Logged, engine_tool
from mmtrace.reorder import Dag, DagError, measure, reorder
from mmtrace.reorder.boards import measure_any
from mmtrace.runtime.compression import Compress
from mmtrace.verifier.packed.engine import Engine

Order = Callable[[Dag], Sequence[int]]


@dataclass(frozen=True)
class PolicyOrder:
    """The order that a policy gives.

    Only such an order may use a step before it is proved. In a caller's own order, that is most often a
    mistake.
    """

    policy: str
    seed: int
    effort: str

    def __call__(self, dag: Dag) -> list[int]:
        return reorder(dag, self.policy, seed=self.seed, effort=self.effort).order


class RowWriter(FileWriter[Result]):
    """With `pairs`, a substitution is a list of keys and values, which every table library can hold."""

    def __init__(self, compress: Compress, descriptions: bool, order: Order | None, pairs: bool) -> None:
        super().__init__(compress, descriptions)
        self.order = order
        self.pairs = pairs
        self.may_claim = isinstance(order, PolicyOrder) and order.policy == "black-white"

    def rows(self, proof: Logged) -> list[Row]:
        frame, essential = proof.frame, essential_log(proof.log, proof.log.stack, True)
        if self.order is None:
            rows = step_rows(frame, essential)
        else:
            dag = build_dag(frame.label, essential, frame.expr)
            rows = reordered_rows(frame, essential, self._checked(dag, self.order(dag)))
        if self.pairs:
            for row in rows:
                row["substitution"] = [
                    {"key": key, "value": value} for key, value in row["substitution"].items()
                ]
        if text := self.described(proof.description):
            rows[-1]["description"] = text
        return rows

    def _checked(self, dag: Dag, order: Sequence[int]) -> list[int]:
        try:
            (measure_any if self.may_claim else measure)(dag, [] if order is None else order)
        except DagError as error:
            raise DagError(f"the order given for {dag.theorem} does not fit it: {error}") from None
        return list(map(int, order))


class StepsWriter(RowWriter[bytes]):
    def __init__(self, compress: Compress, descriptions: bool, order: Order | None, pairs: bool) -> None:
        super().__init__(compress, descriptions, order, pairs)
        self.takes_packed = order is None and not pairs

    def logged(self, proof: Logged) -> bytes:
        return b"".join(map(line, self.rows(proof)))

    def packed(self, engine: Engine, details: Details) -> bytes:
        return engine_tool(engine, Records).rows(self.description_key(details))

    def join(self, results: list[bytes]) -> bytes:
        return self.compress(b"".join(results))
