"""The theorem that a draft is to prove: one that the database states, or a new one."""

import re
from collections.abc import Iterable
from itertools import count

from mmtrace.importer.drafts.drafts import Draft, Line
from mmtrace.importer.drafts.indexes import Indexes
from mmtrace.importer.drafts.mathboxes import mathbox_of
from mmtrace.importer.drafts.search.library import essentials, typecode_of
from mmtrace.runtime.diagnostics import Fault, quote
from mmtrace.verifier import Database, Frame
from mmtrace.verifier.dependencies.marks import usage_is_discouraged
from mmtrace.verifier.grammar.databases import language_of
from mmtrace.verifier.source.files import SourceFile
from mmtrace.verifier.source.statements import ESSENTIAL, THEOREM, Disjoint, Statement

Pair = tuple[str, str]


class Theorem:
    """The statement to prove. Making one raises Fault if there is none. `lines` end with the goal."""

    def __init__(self, database: Database, indexes: Indexes, draft: Draft) -> None:
        self.language = language_of(database)
        self.indexes = indexes
        self.is_new = draft.is_new
        if all(line.is_hypothesis for line in draft.lines):
            raise Fault("proof-empty", "the draft has no steps")
        self.lines = list(draft.lines)
        self.symbols = {symbol for line in draft.lines for symbol in (line.expr or "").split()}
        self.symbols.update(name for group in draft.disjoint for name in group)
        self.statement = self._new(draft) if draft.is_new else self._stated(database, draft)
        neighbour = self.language.catalogue.find(draft.after or "") if draft.is_new else self.statement
        self.mathbox = None if neighbour is None else mathbox_of(database, neighbour)
        self.is_discouraged = not draft.is_new and usage_is_discouraged(database, self.statement.label)
        self.hypotheses = {each.label: each.expr for each in essentials(self.statement)}
        self.dummies = self.language.dummies(self.statement, self.symbols)
        floats = [each for each in self.statement.mandatory() if each.variable] + self.dummies
        self.typecodes = {each.variable: typecode_of(each) for each in floats}
        """Of each variable."""
        self.added_goal: int | None = None
        """The step that states the theorem, if the draft stops short of it."""
        if all(line.expr != self.statement.expr for line in self.lines):
            self.added_goal = max(line.step for line in self.lines) + 1
            self.lines.append(Line(self.added_goal, self.statement.expr))

    def _stated(self, database: Database, draft: Draft) -> Statement:
        theorem = self.language.catalogue.find(draft.theorem or "")
        if theorem is None or theorem.kind != THEOREM:
            message = f"{database.name} has no theorem {quote(draft.theorem or '')}"
            raise Fault("database", f"{message}; state it there, with the proof '?'")
        if theorem.faulty:
            raise Fault("unchecked", "the theorem's statement is faulty, or rests on one that is")
        return theorem

    def _new(self, draft: Draft) -> Statement:
        place = self.indexes.library.end
        if draft.after is not None:
            number = self.language.catalogue.number(draft.after)
            if number is None:
                raise Fault(
                    "label-unknown", f"the theorem is to follow {quote(draft.after)}, which is no label"
                )
            place = number + 1
        goal = [line for line in draft.lines if not line.is_hypothesis][-1]
        if goal.expr is None:
            raise Fault("draft-goal", "the last step has no whole formula, so the draft states no theorem")
        source = SourceFile(draft.file or "", b"")
        taken: set[str] = set()
        theorem = Statement(self._free_label(draft.theorem or "", taken), THEOREM, place, source, 0)
        self._state(theorem, goal.expr, theorem)
        for at, line in enumerate((each for each in draft.lines if each.is_hypothesis), 1):
            label = self._free_label(line.label or f"{theorem.label}.{at}", taken)
            hypothesis = Statement(label, ESSENTIAL, place + at, source, 0)
            hypothesis.essential, theorem.essential = theorem.essential, hypothesis
            self._state(hypothesis, line.expr or "", theorem)
        for group in draft.disjoint:
            theorem.disjoint = Disjoint(list(group), theorem.disjoint, place)
        return theorem

    def _state(self, statement: Statement, expr: str, theorem: Statement) -> None:
        statement.expr = expr
        named = (self.language.floats.get(symbol, ()) for symbol in dict.fromkeys(expr.split()))
        statement.floats = [each for floats in named for each in floats if each.is_active_at(theorem)]

    def _free_label(self, wish: str, taken: set[str]) -> str:
        """A name for a new statement. It must differ from every label and every math symbol."""
        stem = re.sub(r"[^-._A-Za-z0-9]+", "-", wish).strip("-") or "draft"
        syntax = self.indexes.library.syntax
        names = (taken, syntax.constants, syntax.roots, self.language.floats)
        labels = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
        label = next(
            each
            for each in labels
            if not any(each in used for used in names) and self.language.catalogue.number(each) is None
        )
        taken.add(label)
        return label

    def frame(self, symbols: set[str], pairs: Iterable[tuple[str, ...]] = ()) -> Frame:
        """The theorem's frame.

        It is for a proof whose formulas hold `symbols`, and has the `$d` in `pairs` too.
        """
        frame = self.statement.frame([each for each in self.dummies if each.variable in symbols])
        return frame._replace(disjoint=(*frame.disjoint, *pairs))
