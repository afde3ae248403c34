"""Replay a line of a full trace on the packed engine.

The labels are picked out of its events and run as a proof. The line holds only if the events of that proof,
written out, are the very bytes that it has. So the picking need not be trusted, and nothing is believed.
"""

from collections.abc import Callable
from typing import Final, final

from librt.strings import BytesWriter
from librt.vecs import vec
from mypy_extensions import i32, i64

from mmtrace.importer.packed.heads import Heads
from mmtrace.importer.packed.lines import Lines
from mmtrace.importer.packed.strings import next_quote
from mmtrace.importer.trace.outline import Head
from mmtrace.importer.trace.wellformed import Meanings
from mmtrace.runtime.limits import Limits
from mmtrace.verifier.packed import tables as t
from mmtrace.verifier.packed.engine import Engine
from mmtrace.verifier.packed.names import NONE, Handover, Numbering
from mmtrace.verifier.packed.programs import SAVE_CODE
from mmtrace.verifier.packed.tables import Tables

# Lengths in `{"op":"push","step":1,"label":"a","expr":"t"},` and its kin.
_OP: Final = 8  # to the second letter of the operation
_STEP: Final = 20  # to the number of a push or a save; one less for a pop
_LABEL: Final = 10  # from the comma after the number
_EXPR: Final = 10  # from the quote after the label
_RECALLED: Final = 18  # from the comma after the number to the next event
_SHORTEST: Final = 22
_EVENTS: Final = 11  # ,"events":[
_O: Final = 111
_A: Final = 97
_L: Final = 108
_ZERO: Final = 48
_BACKSLASH: Final = 92


@final
class Replayer:
    """`find` gives the record that has a label, if there is one yet. Records are read when first needed."""

    def __init__(self, find: Callable[[str], Head | None], limits: Limits) -> None:
        self.find = find
        self.tables = Tables()
        self.engine = Engine(self.tables, [], limits)
        self.lines = Lines(self.engine)
        self.heads = Heads(self.lines)
        self.statements: dict[str, int] = {}  # NONE for a record that was handed over
        self.codes = Numbering()  # by the name of a label
        self.saves = Numbering()  # by step
        self.seen = Numbering()  # by symbol
        self.out = BytesWriter()

    def statement(self, head: Head) -> i64:
        """The number of a record's statement, or NONE. Its KEYWORD column is its line."""
        statement = self.statements.get(head.label)
        if statement is None:
            try:
                statement = self.heads.add(head.json, head.is_proof) if head.line < t.LARGEST else NONE
            except Handover:
                statement = NONE
            self.statements[head.label] = statement
            if statement != NONE:
                self.tables.put(statement, t.KEYWORD, head.line)
                self.tables.mean(self.tables.get(statement, t.LABEL), t.BINDING, statement)
        return statement

    def can_read(self, head: Head) -> bool:
        return self.statement(head) != NONE

    def holds(self, head: Head, line: bytes) -> bool:
        """True if the plain replay would call this proof verified. False says nothing."""
        theorem = self.statement(head) if head.standing == "verified" else NONE
        if theorem == NONE:
            return False
        try:
            self.read_events(theorem, line, len(head.json) - 1 + _EVENTS)
            self.engine.machine.run(self.engine.program)
        except Handover:
            return False
        self.out.truncate(0)
        self.out.write(head.json)
        self.out.truncate(len(head.json) - 1)
        self.lines.events(self.out, False)
        return self.out.getvalue() == line

    def read_events(self, theorem: i64, line: bytes, at: i64) -> None:
        program = self.engine.program
        self.begin(theorem, len(line) // _SHORTEST + 1)
        saved: i64 = 0
        while at + _SHORTEST < len(line):
            op = i64(line[at + _OP])
            step, at = _number(line, at + _STEP - i64(op == _O))
            if op == _O:
                at += 2
            elif op == _A:
                self.saves.set(self.saved_step(step), saved)
                saved += 1
                program.add(SAVE_CODE)
                at += 2
            elif at + _LABEL < len(line) and i64(line[at + 2]) == _L:
                end = next_quote(line, at + _LABEL)
                program.add(self.code(line, at + _LABEL, end))
                at = _string_end(line, end + _EXPR) + 3
            else:
                program.add(self.recall(step))
                at += _RECALLED
        self.number_recalls()

    def begin(self, theorem: i64, most_codes: i64) -> None:
        tables, program = self.tables, self.engine.program
        program.begin(theorem, most_codes)
        for dummy in range(theorem + 1 + program.mandatory, i64(self.heads.ends[theorem])):
            program.cite(dummy)
        self.saves.reset(most_codes)
        self.codes.reset(tables.names.count)
        for code in range(len(program.cited)):
            self.codes.set(tables.get(program.cited[code], t.LABEL), code)

    def saved_step(self, step: i64) -> i64:
        if step > self.engine.program.length:
            raise Handover
        return step

    def recall(self, step: i64) -> i64:
        """Below SAVE_CODE for now, since the codes of saved steps follow those of all the labels."""
        save = self.saves.get(self.saved_step(step))
        if save < 0:
            raise Handover
        return SAVE_CODE - 1 - save

    def number_recalls(self) -> None:
        program = self.engine.program
        codes: vec[i32] = program.codes
        for at in range(program.length):
            if codes[at] < SAVE_CODE:
                codes[at] = i32(len(program.cited) + SAVE_CODE - 1) - codes[at]

    def code(self, line: bytes, start: i64, end: i64) -> i64:
        tables, program = self.tables, self.engine.program
        name = tables.names.find(line, start, end)
        if name != NONE and self.codes.get(name) >= 0:
            return self.codes.get(name)
        cited = i64(NONE) if name == NONE else tables.meaning(name, t.BINDING)
        if cited == NONE:
            cited = self.first_cited(line[start:end].decode("latin-1"))
        if tables.get(cited, t.KEYWORD) >= tables.get(program.theorem, t.KEYWORD):
            raise Handover
        self.codes.set(tables.get(cited, t.LABEL), len(program.cited))
        return program.cite(cited)

    def first_cited(self, label: str) -> i64:
        head = self.find(label)
        cited = NONE if head is None else self.statement(head)
        if cited == NONE:
            raise Handover
        self.codes.fit(self.tables.names.count)
        self.engine.program.code_of.fit(self.tables.count)
        return cited

    def cited(self) -> list[str]:
        """The assertions that the last proof cites."""
        program = self.engine.program
        return [
            self.tables.label(program.cited[at]) for at in range(len(program.hypotheses), len(program.cited))
        ]

    def dummy_typecodes(self) -> list[str]:
        tables, program = self.tables, self.engine.program
        dummies = program.hypotheses[program.mandatory :]
        return [tables.names.text(i64(tables.runs[tables.get(dummy, t.START)])) for dummy in dummies]

    def add_meanings(self, head: Head, meanings: Meanings) -> None:
        """As `Meanings.add_frame` does, for a record that has a statement."""
        tables, seen = self.tables, self.seen
        assertion = self.statement(head)
        end: i64 = self.heads.ends[assertion]
        meanings.add(True, head.label, "an assertion", head.line, head.label)
        seen.reset(tables.names.count)
        symbols: list[tuple[str, str]] = []
        for hypothesis in range(assertion + 1, end):
            is_floating = tables.get(hypothesis, t.KIND) == t.FLOATING
            meaning = f"the {'floating' if is_floating else 'essential'} hypothesis {tables.expr(hypothesis)}"
            meanings.add(True, self.tables.label(hypothesis), meaning, head.line, head.label)
            if is_floating:
                self.if_new(tables.variable(hypothesis), "a variable", meanings, symbols)
        for statement in range(assertion, end):
            for at in range(tables.get(statement, t.START), tables.get(statement, t.END)):
                self.if_new(i64(tables.runs[at]), "a constant", meanings, symbols)
        for symbol, meaning in sorted(symbols):
            meanings.add(False, symbol, meaning, head.line, head.label)

    def if_new(self, name: i64, meaning: str, meanings: Meanings, symbols: list[tuple[str, str]]) -> None:
        if self.seen.get(name) < 0:
            self.seen.set(name, 0)
            if meanings.symbols.get(self.tables.names.text(name)) != meaning:
                symbols.append((self.tables.names.text(name), meaning))


def _number(line: bytes, at: i64) -> tuple[i64, i64]:
    """The number at `at`, and where it ends."""
    number: i64 = 0
    while at < len(line) and 0 <= i64(line[at]) - _ZERO <= 9 and number < t.LARGEST:
        number = 10 * number + i64(line[at]) - _ZERO
        at += 1
    return number, at


def _string_end(line: bytes, at: i64) -> i64:
    while True:
        quote = before = next_quote(line, at)
        while i64(line[before - 1]) == _BACKSLASH:
            before -= 1
        if (quote - before) % 2 == 0:
            return quote
        at = quote + 1
