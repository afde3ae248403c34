"""The DAG of a proof from the packed engine, as `logical_steps.build_dag` makes it."""

from typing import final

from librt.strings import BytesWriter

from mmtrace.reconstruction.packed.spelling import Spelling
from mmtrace.reorder.dag import Dag
from mmtrace.verifier.packed import log as steps
from mmtrace.verifier.packed.engine import Engine


@final
class Dags:
    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self.spelling = Spelling(engine.tables, False)
        self.out = BytesWriter()

    def dag(self) -> Dag:
        """Of the proof that the engine has just verified."""
        out, log = self.out, self.engine.logical_log()
        out.truncate(0)
        self.spelling.learn()
        citations: list[list[int]] = []
        labels: list[str] = []
        for step in range(1, log.count + 1):
            citations.append([log.argument(step, at) - 1 for at in range(log.get(step, steps.POPPED))])
            labels.append(self.engine.tables.label(log.get(step, steps.CITED)))
            self.spelling.expression(out, self.engine.machine, log.get(step, steps.RESULT))
            out.write(b"\n")
        exprs = out.getvalue().decode().split("\n")
        exprs.pop()
        return Dag(
            citations,
            theorem=self.engine.tables.label(self.engine.program.theorem),
            labels=labels,
            exprs=exprs,
        )
