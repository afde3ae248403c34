"""The events of a proof that the packed engine has just verified, as the JSON of a trace."""

from typing import Final, final

from librt.strings import BytesWriter
from librt.vecs import append, vec
from mypy_extensions import i64

from mmtrace.reconstruction.packed.spelling import Spelling, write_number
from mmtrace.verifier.log import POP, PUSH, RECALL, SAVE, op_of, step_of
from mmtrace.verifier.packed import log as steps
from mmtrace.verifier.packed import machine as m
from mmtrace.verifier.packed import tables as t
from mmtrace.verifier.packed.engine import Engine
from mmtrace.verifier.packed.programs import SAVE_CODE

_MOST_KEPT: Final = 1 << 17


@final
class Events:
    """Writes the events of a proof, each with a comma after it."""

    def __init__(self, engine: Engine, spelling: Spelling) -> None:
        self.engine = engine
        self.tables = engine.tables
        self.spelling = spelling
        self.openings = vec[bytes]()  # by event: all its text that is the same in every proof
        self.pushes = vec[bytes]()  # by assertion: its `push_text`, or empty until it is cited
        self.stack = vec[i64]()  # of step numbers
        self.saved = vec[i64]()
        self.scratch = BytesWriter()

    def write(self, out: BytesWriter, is_essential: bool) -> None:
        """Write the rest of the line, from the key `events` on."""
        while len(self.openings) < min(4 * self.engine.program.length + 4, _MOST_KEPT):
            self.openings = append(self.openings, _opening(len(self.openings)))
        out.write(b',"events":[')
        if is_essential:
            self.logical(out)
        else:
            self.full(out)
        out.truncate(len(out) - 1)  # the last comma
        out.write(b"]}\n")

    def open(self, out: BytesWriter, step: i64, op: i64) -> None:
        event = step << 2 | op
        out.write(self.openings[event] if event < _MOST_KEPT else _opening(event))

    def full(self, out: BytesWriter) -> None:
        """Write the events of a full trace, by going through the program again and numbering its steps.

        The machine made its entries in the same order, so they supply the formulas.
        """
        program, machine = self.engine.program, self.engine.machine
        if len(self.stack) < program.length:
            self.stack = vec[i64]([0] * (2 * program.length))
            self.saved = vec[i64]([0] * (2 * program.length))
        codes, stack, actions, entries = program.codes, self.stack, machine.actions, machine.entries
        pushes = self.push_texts()
        step = top = saves = entry = i64(0)
        for at in range(program.length):
            code = i64(codes[at])
            if code == SAVE_CODE:
                self.open(out, stack[top - 1], SAVE)
                self.saved[saves] = stack[top - 1]
                saves += 1
                continue
            if code >= len(pushes):
                stack[top] = self.saved[code - len(pushes)]
                self.open(out, stack[top], RECALL)
                top += 1
                continue
            for _turn in range(machine.arities[code]):
                top -= 1
                self.open(out, stack[top], POP)
            step += 1
            stack[top] = step
            top += 1
            self.open(out, step, PUSH)
            out.write(pushes[code])
            if actions[code] >= 0:
                while entries[entry + m.CODE] != code:
                    entry += m.ENTRY
                self.spelling.each_after_a_space(
                    out, machine.arena, entries[entry + m.FROM], entries[entry + m.TO]
                )
                out.write(b'"},')
                entry += m.ENTRY

    def push_texts(self) -> vec[bytes]:
        """The `push_text` of each label that the proof cites, by its code."""
        while len(self.pushes) < self.tables.count:
            self.pushes = append(self.pushes, b"")
        known, cited = self.pushes, self.engine.program.cited
        texts = vec[bytes]([known[statement] for statement in cited])
        for code in range(len(cited)):
            if not len(texts[code]):
                texts[code] = self.push_text(code, cited[code])
        return texts

    def push_text(self, code: i64, statement: i64) -> bytes:
        """What follows the opening of a push: up to the typecode, or all the rest if that never varies."""
        out, tables = self.scratch, self.tables
        out.truncate(0)
        self.spelling.label(out, statement)
        out.write(b'","expr":"')
        if self.engine.machine.actions[code] >= 0:
            out.write(self.spelling.texts[tables.typecode(statement)])
        else:
            self.spelling.statement(out, statement)
            out.write(b'"},')
        text = out.getvalue()
        if not tables.is_hypothesis(statement):  # of which a trace has new ones in every record
            self.pushes[statement] = text
        return text

    def logical(self, out: BytesWriter) -> None:
        log = self.engine.logical_log()
        for at in range(log.length):
            step, op = step_of(log.events[at]), op_of(log.events[at])
            self.open(out, step, op)
            if op != PUSH:
                continue
            cited, entry = log.get(step, steps.CITED), log.get(step, steps.RESULT)
            self.spelling.label(out, cited)
            out.write(b'","expr":"')
            self.spelling.expression(out, self.engine.machine, entry)
            if self.tables.is_hypothesis(cited):
                out.write(b'"},')
            else:
                out.write(b'","substitution":')
                self.substitution(out, cited, entry)
                out.write(b"},")

    def substitution(self, out: BytesWriter, cited: i64, entry: i64) -> None:
        """Write the substitution of the step that made `entry` by citing that statement."""
        tables, machine = self.tables, self.engine.machine
        frame = tables.get(cited, t.FRAME)
        opening = b'"'
        out.write(b"{")
        for position in range(machine.arities[machine.entries[entry + m.CODE]]):
            hypothesis = i64(tables.runs[frame + 1 + position])
            if tables.get(hypothesis, t.KIND) == t.FLOATING:
                out.write(opening)
                out.write(self.spelling.texts[tables.variable(hypothesis)])
                out.write(b'":"')
                self.spelling.body(out, machine, machine.argument(entry, position))
                out.write(b'"')
                opening = b',"'
        out.write(b"}")


def _opening(event: i64) -> bytes:
    """The JSON of a push up to its label; or that of any other event in full, with a comma."""
    op = op_of(event)
    out = BytesWriter()
    out.write(b'{"op":"pop"' if op == POP else b'{"op":"save"' if op == SAVE else b'{"op":"push"')
    out.write(b',"step":')
    write_number(out, step_of(event))
    out.write(b',"label":"' if op == PUSH else b"}," if op == POP or op == SAVE else b',"recalled":true},')
    return out.getvalue()
