"""Tell `Meanings` what each name in a trace stands for, as `Meanings.add_frame` does for the plain reader."""

from typing import Final, final

from mypy_extensions import i64

from mmtrace.importer.trace.outline import Head
from mmtrace.importer.trace.wellformed import Meanings
from mmtrace.verifier.packed import tables as t
from mmtrace.verifier.packed.names import Numbering
from mmtrace.verifier.packed.tables import Tables

_ROLES: Final = ("a constant", "a variable")


@final
class NewMeanings:
    """Reports only the names whose meaning is new. Nearly all mean what they did in an earlier record."""

    def __init__(self, tables: Tables) -> None:
        self.tables = tables
        self.hypotheses = Numbering()  # by label: the statement that was told last
        self.roles = Numbering()  # by symbol: likewise, CONSTANT or VARIABLE
        self.variables = Numbering()  # of the record in hand

    def add(self, head: Head, assertion: i64, end: i64, meanings: Meanings) -> None:
        """The record's statements are those from `assertion` up to `end`."""
        tables, roles, variables = self.tables, self.roles, self.variables
        self.hypotheses.fit(tables.names.count)
        roles.fit(tables.names.count)
        variables.reset(tables.names.count)
        meanings.add(True, head.label, "an assertion", head.line, head.label)
        for hypothesis in range(assertion + 1, end):
            is_floating = tables.get(hypothesis, t.KIND) == t.FLOATING
            if is_floating:
                variables.set(tables.variable(hypothesis), 0)
            label = tables.get(hypothesis, t.LABEL)
            if not self.are_alike(hypothesis, self.hypotheses.get(label)):
                self.hypotheses.set(label, hypothesis)
                text = (
                    f"the {'floating' if is_floating else 'essential'} hypothesis {tables.expr(hypothesis)}"
                )
                meanings.add(True, tables.label(hypothesis), text, head.line, head.label)
        symbols: list[tuple[str, str]] = []
        runs = tables.runs
        for statement in range(assertion, end):
            for at in range(tables.get(statement, t.START), tables.get(statement, t.END)):
                name = i64(runs[at])
                role = i64(t.CONSTANT) if variables.get(name) < 0 else i64(t.VARIABLE)
                if roles.get(name) != role:
                    roles.set(name, role)
                    symbols.append((tables.names.text(name), _ROLES[role]))
        symbols.sort()
        for symbol, meaning in symbols:
            meanings.add(False, symbol, meaning, head.line, head.label)

    def are_alike(self, hypothesis: i64, other: i64) -> bool:
        """Whether two statements are the same `$f`.

        No other kind recurs often enough to be worth comparing.
        """
        tables = self.tables
        return (
            other >= 0
            and tables.get(hypothesis, t.KIND) == t.FLOATING
            and tables.get(other, t.KIND) == t.FLOATING
            and tables.typecode(hypothesis) == tables.typecode(other)
            and tables.variable(hypothesis) == tables.variable(other)
        )
