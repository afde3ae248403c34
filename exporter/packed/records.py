"""Trace records and step rows from the packed engine."""

from typing import final

from librt.strings import BytesWriter
from mypy_extensions import i64

from mmtrace.importer.packed.lines import Lines
from mmtrace.reconstruction.packed.spelling import write_number
from mmtrace.verifier.log import POP, PUSH, RECALL, op_of, step_of
from mmtrace.verifier.packed import log as steps
from mmtrace.verifier.packed.engine import Engine
from mmtrace.verifier.packed.log import Log
from mmtrace.verifier.packed.names import Handover


@final
class Records:
    """A `description` is as `Lines` takes it. The proof is the one that the engine has just verified."""

    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self.lines = Lines(engine)
        self.out = BytesWriter()

    def assertion(self, assertion: i64, description: bytes) -> bytes | None:
        """None if it is left to the plain writer."""
        with self.engine.lock:
            self.out.truncate(0)
            try:
                self.lines.assertion(self.out, assertion, description)
            except Handover:
                return None
            return self.out.getvalue()

    def proof(self, is_essential: bool, description: bytes) -> bytes:
        self.out.truncate(0)
        self.lines.proof(self.out, is_essential, description)
        return self.out.getvalue()

    def cited(self) -> list[str]:
        """The label of each statement that the proof cites."""
        return [self.engine.tables.label(number) for number in self.engine.program.used()]

    def rows(self, description: bytes) -> bytes:
        out, log = self.out, self.engine.logical_log()
        out.truncate(0)
        self.lines.spelling.learn()
        top: i64 = 0  # the log has no more use for its stack, which is played again here
        for at in range(log.length):
            op, step = op_of(log.events[at]), step_of(log.events[at])
            if op == POP:
                top -= 1
            elif op == PUSH or op == RECALL:
                log.stack[top] = step
                top += 1
            if op == PUSH:
                self.row(log, step, top)
                out.write(description if step == log.count else b"")
                out.write(b"}\n")
        return out.getvalue()

    def row(self, log: Log, step: i64, top: i64) -> None:
        out, spelling = self.out, self.lines.spelling
        out.write(b'{"theorem":"')
        spelling.label(out, self.engine.program.theorem)
        out.write(b'","step":')
        write_number(out, step)
        out.write(b',"label":"')
        spelling.label(out, log.get(step, steps.CITED))
        out.write(b'","expr":"')
        spelling.expression(out, self.engine.machine, log.get(step, steps.RESULT))
        out.write(b'","premises":[')
        for position in range(log.get(step, steps.POPPED)):
            _write_item(out, position, log.argument(step, position))
        out.write(b'],"substitution":')
        self.lines.events.substitution(out, log.get(step, steps.CITED), log.get(step, steps.RESULT))
        out.write(b',"stack":[')
        for position in range(top):
            _write_item(out, position, log.stack[position])
        out.write(b"]")


def _write_item(out: BytesWriter, position: i64, number: i64) -> None:
    if position:
        out.write(b",")
    write_number(out, number)
