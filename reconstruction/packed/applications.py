"""What `reconstruction/applications.py` finds in a proof's events, taken straight from the packed engine."""

from typing import Final, final

from librt.strings import BytesWriter
from librt.vecs import vec
from mypy_extensions import i64

from mmtrace.reconstruction.packed.spelling import Spelling
from mmtrace.verifier.log import POP, PUSH, SAVE, op_of, step_of
from mmtrace.verifier.packed import log as steps
from mmtrace.verifier.packed import machine as m
from mmtrace.verifier.packed import tables as t
from mmtrace.verifier.packed.engine import Engine
from mmtrace.verifier.packed.names import Numbering

_MOST_SHOWN: Final = 1 << 40  # a count stops here, so that it cannot overflow


@final
class Applications:
    """Each method describes the proof that the engine has just verified."""

    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self.spelling = Spelling(engine.tables, False)
        self.out = BytesWriter()
        self.positions = Numbering()  # by variable, among the hypotheses of one assertion

    def moves(self) -> list[tuple[int, int, bool]]:
        """For each push: its vertex, how many entries were popped for it, and whether it is a recall."""
        log = self.engine.logical_log()
        found: list[tuple[int, int, bool]] = []
        popped: i64 = 0
        for at in range(log.length):
            op = op_of(log.events[at])
            if op == POP:
                popped += 1
            elif op != SAVE:
                found.append((step_of(log.events[at]) - 1, popped, op != PUSH))
                popped = 0
        return found

    def substitutions(self) -> list[list[str | None]]:
        """For each logical step, what each variable of its assertion stands for."""
        tables, machine, log = self.engine.tables, self.engine.machine, self.engine.logical_log()
        self.spelling.learn()
        texts: dict[int, str] = {}  # by entry, since most are used many times
        found: list[list[str | None]] = []
        for step in range(1, log.count + 1):
            values: list[str | None] = []
            cited, result = log.get(step, steps.CITED), log.get(step, steps.RESULT)
            found.append(values)
            if tables.is_hypothesis(cited):
                continue
            hypotheses = tables.hypotheses(cited)
            for position in range(len(hypotheses)):
                if tables.get(hypotheses[position], t.KIND) == t.FLOATING:
                    entry = machine.argument(result, position)
                    if entry not in texts:
                        texts[entry] = self.body(entry)
                    values.append(texts[entry])
        return found

    def subformulas(self, shortest: i64) -> dict[str, int]:
        """The subformulas of at least `shortest` symbols, each with about how often the steps show it."""
        tables, machine, log = self.engine.tables, self.engine.machine, self.engine.logical_log()
        self.spelling.learn()
        rows = machine.made // m.ENTRY
        is_logical, shown = vec[i64]([0] * rows), vec[i64]([0] * rows)
        for step in range(1, log.count + 1):
            is_logical[log.get(step, steps.RESULT) // m.ENTRY] = 1
        found: dict[str, int] = {}
        for row in range(rows - 1, machine.assumed // m.ENTRY - 1, -1):
            entry = row * m.ENTRY
            cited = self.engine.program.cited[machine.entries[entry + m.CODE]]
            if tables.is_hypothesis(cited):
                continue
            times = i64(1) if is_logical[row] else shown[row]
            starts_with_constant = self.pass_on(entry, cited, times, shown)
            length = machine.entries[entry + m.TO] - machine.entries[entry + m.FROM]
            if starts_with_constant and length >= shortest and not is_logical[row]:
                body = self.body(entry)
                found[body] = found.get(body, 0) + times
        return found

    def pass_on(self, entry: i64, cited: i64, times: i64, shown: vec[i64]) -> bool:
        """Count each variable of the conclusion as shown, and say whether the first symbol is a constant."""
        tables, positions = self.engine.tables, self.positions
        positions.reset(tables.names.count)
        hypotheses = tables.hypotheses(cited)
        for place in range(len(hypotheses)):
            if tables.get(hypotheses[place], t.KIND) == t.FLOATING:
                positions.set(tables.variable(hypotheses[place]), place)
        start, end = tables.get(cited, t.START) + 1, tables.get(cited, t.END)
        for at in range(start, end):
            position = positions.get(i64(tables.runs[at]))
            if position >= 0:
                row = self.engine.machine.argument(entry, position) // m.ENTRY
                shown[row] = min(shown[row] + times, i64(_MOST_SHOWN))
        return start < end and positions.get(i64(tables.runs[start])) < 0

    def body(self, entry: i64) -> str:
        self.out.truncate(0)
        self.spelling.body(self.out, self.engine.machine, entry)
        return self.out.getvalue().decode()
