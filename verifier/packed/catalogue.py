"""The statements of packed tables as the plain machine's objects, each made when it is first asked for.

So a proof that is handed over costs only what it cites, and not a second reading of the database.
"""

from typing import final

from mypy_extensions import i64

from mmtrace.verifier.catalogue import Catalogue
from mmtrace.verifier.packed import tables as t
from mmtrace.verifier.packed.names import NONE, Handover
from mmtrace.verifier.packed.tables import Tables
from mmtrace.verifier.source.files import SourceFile
from mmtrace.verifier.source.statements import FLOATING, Disjoint, Statement


@final
class PackedCatalogue(Catalogue):
    def __init__(self, tables: Tables, files: list[SourceFile]) -> None:
        super().__init__([], {})
        self.tables = tables
        self.files = files
        self.made: dict[int, Statement] = {}
        self.disjoints: dict[int, Disjoint] = {}

    def number(self, label: str) -> int | None:
        tables = self.tables
        data = label.encode() if label.isascii() else b""
        try:
            name = tables.names.find(data, 0, len(data))
        except Handover:  # every name in the table is within reach of its hash
            return None
        return (
            None
            if name == NONE or tables.meaning(name, t.ROLE) != t.IS_LABEL
            else tables.meaning(name, t.BINDING)
        )

    def numbers(self, kinds: str) -> list[int]:
        wanted = kinds.encode()
        return [each for each in range(self.tables.count) if self.tables.get(each, t.KIND) in wanted]

    def label(self, number: int) -> str:
        return self.tables.label(number)

    def typecode(self, number: int) -> str:
        return self.tables.names.text(self.tables.typecode(number))

    def proof_size(self, number: int) -> int:
        return self.tables.get(number, t.PROOF_END) - self.tables.get(number, t.PROOF_START)

    def has_hole(self, number: int) -> bool:
        start, end = self.tables.get(number, t.PROOF_START), self.tables.get(number, t.PROOF_END)
        return "?" in self.files[self.tables.get(number, t.FILE)].part(start, end)

    def at(self, number: int) -> Statement:
        # Each `$e` points at the one before, and a chain may be too long for recursion.
        missing = []
        earlier: i64 = number
        while earlier != NONE and earlier not in self.made:
            missing.append(earlier)
            is_floating = self.tables.get(earlier, t.KIND) == t.FLOATING
            earlier = NONE if is_floating else self.tables.get(earlier, t.LAST_ESSENTIAL)
        for each in reversed(missing):
            self.made[each] = self.statement(each)
        return self.made[number]

    def statement(self, number: i64) -> Statement:
        tables = self.tables
        kind, file = chr(tables.get(number, t.KIND)), self.files[tables.get(number, t.FILE)]
        statement = Statement(self.label(number), kind, number, file, tables.get(number, t.KEYWORD))
        statement.expr = tables.expr(number)
        statement.expires = tables.get(number, t.EXPIRES)
        if kind == FLOATING:
            statement.variable = tables.names.text(tables.variable(number))
            return statement
        floats = range(tables.get(number, t.END), tables.get(number, t.FLOATS_END))
        statement.floats = [self.at(tables.runs[at]) for at in floats]
        statement.essential = self.made.get(tables.get(number, t.LAST_ESSENTIAL))
        statement.disjoint = self.disjoint(tables.get(number, t.LAST_DISJOINT))
        statement.proof_start = max(0, tables.get(number, t.PROOF_START))
        statement.proof_end = max(0, tables.get(number, t.PROOF_END))
        return statement

    def disjoint(self, last: i64) -> Disjoint | None:
        runs = self.tables.runs
        missing: list[int] = []
        earlier = last
        while earlier != NONE and earlier not in self.disjoints:
            missing.append(earlier)
            earlier = i64(runs[earlier])
        for run in reversed(missing):
            variables = self.tables.texts(run + 2, run + 2 + int(runs[run + 1]))
            self.disjoints[run] = Disjoint(variables, self.disjoints.get(int(runs[run])), 0)
        return self.disjoints.get(last)
