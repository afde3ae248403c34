"""Replay a line of a trace on the packed engine.

The labels are picked out of its events and run as a proof; at the essential level, the syntax steps are first
rebuilt from the formulas. The line holds only if the events of that proof, written out, are the very bytes
that it has. So the picking need not be trusted, and nothing is believed.
"""

from collections.abc import Callable
from typing import Final, final

from librt.strings import BytesWriter
from mypy_extensions import i64

from mmtrace.importer.packed.citations import Citations
from mmtrace.importer.packed.heads import Heads
from mmtrace.importer.packed.lines import Lines
from mmtrace.importer.packed.meanings import NewMeanings
from mmtrace.importer.packed.strings import next_quote, string_end, unescaped
from mmtrace.importer.trace.outline import Head
from mmtrace.importer.trace.wellformed import Meanings
from mmtrace.runtime.limits import Limits
from mmtrace.verifier.grammar.productions import Grammar
from mmtrace.verifier.packed import tables as t
from mmtrace.verifier.packed.engine import Engine
from mmtrace.verifier.packed.names import NONE, Handover, Numbering
from mmtrace.verifier.packed.rebuilding import Rebuilder, Step
from mmtrace.verifier.packed.syntax import Syntax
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
_BRACE: Final = 125


@final
class Replayer:
    """`find` gives the record that has a label, if there is one yet. Records are read when first needed.

    `grammar` is None for a full trace. For an essential one, it must know the records up to the one in hand.
    """

    def __init__(self, find: Callable[[str], Head | None], grammar: Grammar | None, limits: Limits) -> None:
        self.find = find
        self.tables = Tables()
        self.engine = Engine(self.tables, [], limits)
        self.lines = Lines(self.engine)
        self.heads = Heads(self.lines)
        self.statements: dict[str, int] = {}  # NONE for a record that was handed over
        self.codes = Numbering()  # by the name of a label
        self.saves = Numbering()  # by step
        self.rebuilder: Rebuilder | None = None
        if grammar is not None:
            self.rebuilder = Rebuilder(self.engine, Syntax(self.tables, grammar, self.labelled), {})
        self.citations = Citations(self.engine.program)
        self.meanings = NewMeanings(self.tables)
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

    def labelled(self, label: str) -> int:
        head = self.find(label)
        return NONE if head is None else self.statement(head)

    def can_read(self, head: Head) -> bool:
        return self.statement(head) != NONE

    def holds(self, head: Head, line: bytes) -> bool:
        """True if the plain replay would call this proof verified. On False, the plain replay must decide."""
        theorem = self.statement(head) if head.standing == "verified" else NONE
        if theorem == NONE:
            return False
        try:
            self.begin(theorem, len(line) // _SHORTEST + 1)
            start = len(head.json) - 1 + _EVENTS
            if self.rebuilder is None:
                self.read_events(line, start)
            else:
                self.rebuilder.rebuild(self.read_steps(line, start), head.line)
            self.check_citations(theorem)
            self.engine.machine.run(self.engine.program)
        except Handover:
            return False
        self.out.truncate(0)
        self.out.write(head.json)
        self.out.truncate(len(head.json) - 1)
        self.lines.events.write(self.out, self.rebuilder is not None)
        return self.out.getvalue() == line

    def read_events(self, line: bytes, at: i64) -> None:
        program = self.engine.program
        while at + _SHORTEST < len(line):
            op = i64(line[at + _OP])
            step, at = _number(line, at + _STEP - i64(op == _O))
            if op == _O:
                at += 2
            elif op == _A:
                self.saves.set(self.saved_step(step), program.save())
                at += 2
            elif at + _LABEL < len(line) and i64(line[at + 2]) == _L:
                end = next_quote(line, at + _LABEL)
                program.add(self.code(line, at + _LABEL, end))
                at = string_end(line, end + _EXPR) + 3
            else:
                save = self.saves.get(self.saved_step(step))
                if save < 0:
                    raise Handover
                program.recall(save)
                at += _RECALLED
        program.number_recalls()

    def read_steps(self, line: bytes, at: i64) -> list[Step]:
        steps: list[Step] = []
        popped: list[Step] = []
        while at + _SHORTEST < len(line):
            op = i64(line[at + _OP])
            number, at = _number(line, at + _STEP - i64(op == _O))
            if op == _O or op == _A:
                if not 0 < number <= len(steps):
                    raise Handover
                if op == _O:
                    popped.append(steps[number - 1])
                else:
                    steps[number - 1].is_saved = True
                at += 2
            elif at + _LABEL < len(line) and i64(line[at + 2]) == _L:
                end = next_quote(line, at + _LABEL)
                code = self.code(line, at + _LABEL, end)
                at = string_end(line, end + _EXPR)
                steps.append(Step(code, unescaped(line[end + _EXPR : at]), False))
                while popped:
                    steps[-1].premises.append(popped.pop())
                at = _next_event(line, at)
            else:
                at += _RECALLED
        return steps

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

    def code(self, line: bytes, start: i64, end: i64) -> i64:
        tables, program = self.tables, self.engine.program
        name = tables.names.find(line, start, end)
        if name != NONE and self.codes.get(name) >= 0:
            return self.codes.get(name)
        cited = i64(NONE) if name == NONE else tables.meaning(name, t.BINDING)
        if cited == NONE:
            cited = self.first_cited(line[start:end].decode("latin-1"))
        self.codes.set(tables.get(cited, t.LABEL), len(program.cited))
        return program.cite(cited)

    def first_cited(self, label: str) -> i64:
        cited: i64 = self.labelled(label)
        if cited == NONE:
            raise Handover
        self.codes.fit(self.tables.names.count)
        self.engine.program.code_of.fit(self.tables.count)
        return cited

    def check_citations(self, theorem: i64) -> None:
        """Check that the proof cites only its own hypotheses, and the assertions of earlier lines."""
        tables, program = self.tables, self.engine.program
        if len(program.hypotheses) != self.heads.ends[theorem] - theorem - 1:
            raise Handover
        for statement in program.cited:
            if tables.get(statement, t.KEYWORD) >= tables.get(theorem, t.KEYWORD):
                raise Handover

    def add_meanings(self, head: Head, meanings: Meanings) -> None:
        """For a record that has a statement."""
        assertion = self.statement(head)
        self.meanings.add(head, assertion, self.heads.ends[assertion], meanings)


def _number(line: bytes, at: i64) -> tuple[i64, i64]:
    """The number at `at`, and where it ends."""
    number: i64 = 0
    while at < len(line) and 0 <= i64(line[at]) - _ZERO <= 9 and number < t.LARGEST:
        number = 10 * number + i64(line[at]) - _ZERO
        at += 1
    return number, at


def _next_event(line: bytes, quote: i64) -> i64:
    """Where the next event starts, given the quote that ends a formula. A substitution may lie between."""
    if quote + 1 < len(line) and i64(line[quote + 1]) == _BRACE:
        return quote + 3
    end: i64 = line.find(b'}},{"', quote)
    return end + 3 if end >= 0 else len(line)
