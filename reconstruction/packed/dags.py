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

    def dag(self, with_formulas: bool = True) -> Dag:
        """The DAG of the proof that the engine has just verified.

        Writing out its formulas is half the work.
        """
        tables, log = self.engine.tables, self.engine.logical_log()
        citations: list[list[int]] = []
        for step in range(1, log.count + 1):
            citations.append([log.argument(step, at) - 1 for at in range(log.get(step, steps.POPPED))])
        theorem = tables.label(self.engine.program.theorem)
        if not with_formulas:
            return Dag(citations, theorem=theorem)
        labels = [tables.label(statement) for statement in log.statements()]
        return Dag(citations, theorem=theorem, labels=labels, exprs=self.formulas(log))

    def formulas(self, log: steps.Log) -> list[str]:
        out = self.out
        out.truncate(0)
        self.spelling.learn()
        for step in range(1, log.count + 1):
            self.spelling.expression(out, self.engine.machine, log.get(step, steps.RESULT))
            out.write(b"\n")
        formulas = out.getvalue().decode().split("\n")
        formulas.pop()
        return formulas
