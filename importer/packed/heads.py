"""The statements of a trace as packed tables.

The reading is loose, and is not trusted. A record counts only if writing it out again gives the very same
bytes, which is so for all that `export` writes; and if it keeps the rules of `trace/wellformed.py`.

Each record has rows of its own: its assertion, then its hypotheses, then its dummies.
"""

from typing import Final, final

import orjson
from librt.strings import BytesWriter
from librt.vecs import append, vec
from mypy_extensions import i64

from mmtrace.importer.packed.lines import Lines
from mmtrace.importer.packed.strings import Strings
from mmtrace.verifier.packed import tables as t
from mmtrace.verifier.packed.names import Handover, Numbering
from mmtrace.verifier.packed.tokens import SPACE

_STATUSES: Final = (b"verified", b"incomplete", b"failed")
_DESCRIPTION: Final = b',"description":"'


@final
class Heads:
    def __init__(self, lines: Lines) -> None:
        self.lines = lines
        self.tables = lines.tables
        self.numbers = Numbering()  # by name
        self.used = Numbering()
        self.ends: dict[int, int] = {}  # by assertion: the number after that of its last dummy
        self.out = BytesWriter()

    def add(self, json: bytes, is_proof: bool) -> i64:
        """The number of the statement in an assertion record, or in a proof record without its events."""
        tables, strings = self.tables, Strings(json)
        strings.value()
        strings.value()
        assertion = tables.add_statement(t.THEOREM, self.label(strings))
        strings.value()
        standing = strings.text()
        tables.put(assertion, t.KIND, t.AXIOM if standing == b"axiom" else t.THEOREM)
        self.expression(strings, assertion)
        if not is_proof:
            self.pairs(strings, assertion)
        self.hypotheses(strings)
        mandatory = tables.count - assertion - 1
        if is_proof:
            self.pairs(strings, assertion)
            self.hypotheses(strings)
        self.ends[assertion] = tables.count
        tables.put(assertion, t.FRAME, len(tables.runs))
        tables.push(mandatory)
        for position in range(mandatory):
            tables.push(assertion + 1 + position)
        self.check_rules(assertion, mandatory)
        self.check_text(json, assertion, mandatory, standing if is_proof else None)
        return assertion

    def label(self, strings: Strings) -> i64:
        return self.tables.name(strings.json, strings.start, strings.end, True)

    def expression(self, strings: Strings, statement: i64) -> None:
        tables = self.tables
        strings.value()
        data = strings.text()
        start, end = i64(0), i64(len(data))
        for at in range(end + 1):
            if at == end or i64(data[at]) == SPACE:
                tables.push(tables.name(data, start, at, False))
                start = at + 1
        tables.put(statement, t.END, len(tables.runs))

    def hypotheses(self, strings: Strings) -> None:
        strings.advance()
        more = not strings.is_followed_by(b":[]")
        while more:
            strings.value()
            label = self.label(strings)
            strings.value()
            kind = t.FLOATING if strings.end - strings.start == len(b"floating") else t.ESSENTIAL
            self.expression(strings, self.tables.add_statement(kind, label))
            more = strings.is_followed_by(b"},")

    def pairs(self, strings: Strings, assertion: i64) -> None:
        tables = self.tables
        strings.advance()
        more = not strings.is_followed_by(b":[]")
        while more:
            run = len(tables.runs)
            tables.push(tables.get(assertion, t.LAST_DISJOINT))
            tables.push(2)
            for _turn in range(i64(2)):
                strings.advance()
                variable = strings.text()
                tables.push(tables.name(variable, 0, len(variable), False))
            tables.put(assertion, t.LAST_DISJOINT, run)
            more = strings.is_followed_by(b"],")

    def check_rules(self, assertion: i64, mandatory: i64) -> None:
        """A `$d` that is not of two of the record's variables is not written out again, so needs no check."""
        tables, numbers = self.tables, self.numbers
        numbers.reset(tables.names.count)
        for statement in range(assertion, tables.count):
            self.first_time(tables.get(statement, t.LABEL))
        numbers.reset(0)
        for statement in range(assertion, tables.count):
            if tables.get(statement, t.KIND) == t.FLOATING:
                if tables.get(statement, t.END) != tables.get(statement, t.START) + 2:
                    raise Handover
                self.first_time(tables.variable(statement))
        for statement in range(assertion, tables.count):
            if numbers.get(i64(tables.runs[tables.get(statement, t.START)])) >= 0:
                raise Handover
        self.check_mandatory(assertion, assertion + mandatory)

    def first_time(self, name: i64) -> None:
        if self.numbers.get(name) >= 0:
            raise Handover
        self.numbers.set(name, 0)

    def check_mandatory(self, assertion: i64, last: i64) -> None:
        """A later formula has the variable of each floating hypothesis, and none has that of a dummy."""
        tables, used = self.tables, self.used
        used.reset(tables.names.count)
        self.use(assertion)
        for hypothesis in range(last, assertion, -1):
            if tables.get(hypothesis, t.KIND) == t.ESSENTIAL:
                self.use(hypothesis)
            elif used.get(tables.variable(hypothesis)) < 0:
                raise Handover
        for dummy in range(last + 1, tables.count):
            if tables.get(dummy, t.KIND) != t.FLOATING or used.get(tables.variable(dummy)) >= 0:
                raise Handover

    def use(self, statement: i64) -> None:
        for at in range(self.tables.get(statement, t.START), self.tables.get(statement, t.END)):
            self.used.set(i64(self.tables.runs[at]), 0)

    def check_text(self, json: bytes, assertion: i64, mandatory: i64, status: bytes | None) -> None:
        out = self.out
        out.truncate(0)
        if status is None:
            self.lines.assertion_head(out, assertion)
        elif status in _STATUSES:
            self.lines.proof_head(out, assertion, status, self.all_hypotheses(assertion), mandatory)
        else:
            raise Handover
        rest = json[len(out) :].removesuffix(b"\n")
        if not json.startswith(out.getvalue()) or (rest != b"}" and not _is_description(rest)):
            raise Handover

    def all_hypotheses(self, assertion: i64) -> vec[i64]:
        hypotheses = vec[i64](capacity=32)
        for hypothesis in range(assertion + 1, i64(self.ends[assertion])):
            hypotheses = append(hypotheses, hypothesis)
        return hypotheses


def _is_description(rest: bytes) -> bool:
    """Whether the end of a record is its description, and nothing more."""
    try:
        text = orjson.loads(rest[len(_DESCRIPTION) - 1 : -1])
    except orjson.JSONDecodeError:
        return False
    return rest.startswith(_DESCRIPTION) and rest.endswith(b"}") and isinstance(text, str)
