"""Match formulas as sequences of symbols. This is slow, but works in any grammar, however ambiguous."""

from collections.abc import Callable
from typing import final

from mypy_extensions import i64

from mmtrace.importer.drafts.search.lemmas import Lemma, Plan, main_plan, plans
from mmtrace.importer.drafts.search.library import Library, essentials, set_premises, typecode_of
from mmtrace.importer.drafts.search.matching import Fact, Matcher, Visitor
from mmtrace.importer.drafts.search.terms import NOTHING, SEQUENCE, Term
from mmtrace.verifier.source.statements import Statement


@final
class SequenceMatcher(Matcher):
    """`has_type(typecode, text)` says whether a variable of that typecode may stand for the text."""

    def __init__(
        self, library: Library, before: i64, variables: list[str], has_type: Callable[[str, str], bool]
    ) -> None:
        super().__init__(library.syntax, before, variables)
        self.has_type = has_type
        self.statements = {
            each.label: each for each in library.statements if each.index < before and not each.faulty
        }
        self.lemmas: dict[str, Lemma] = {}
        self.typecodes: dict[Lemma, list[str]] = {}  # by slot
        self.plans: dict[Lemma, list[Plan]] = {}

    def read(self, symbols: list[str]) -> Term:
        return self.terms.make(SEQUENCE, [self.leaf(symbol) for symbol in symbols])

    def lemma(self, label: str) -> Lemma | None:
        statement = self.statements.get(label)
        return None if statement is None else self.lemma_of(statement)

    def lemma_of(self, statement: Statement) -> Lemma:
        lemma = self.lemmas.get(statement.label)
        if lemma is None:
            typecodes = {each.variable: typecode_of(each) for each in statement.mandatory() if each.variable}
            slots: dict[str, int] = {}
            patterns = [self.pattern(each, typecodes, slots) for each in [statement, *essentials(statement)]]
            lemma = self.lemmas[statement.label] = Lemma(statement, patterns[0], len(slots))
            set_premises(lemma, patterns[1:], list(slots))
            self.typecodes[lemma] = [typecodes[name] for name in slots]
            self.plans[lemma] = plans(lemma)
        return lemma

    def pattern(self, statement: Statement, typecodes: dict[str, str], slots: dict[str, int]) -> Term:
        parts = [
            self.terms.slot(slots.setdefault(symbol, len(slots)))
            if symbol in typecodes
            else self.leaf(symbol)
            for symbol in statement.expr.split(" ")
        ]
        return self.terms.make(SEQUENCE, parts)

    def solutions(self, lemma: Lemma, pattern: Term, term: Term, values: list[Term]) -> list[list[Term]]:
        symbols = term.parts
        found: list[list[Term]] = []
        pending = [(0, 0, values)]  # how far the pattern and the symbols are matched
        while pending and not self.is_spent():
            done, at, values = pending.pop()
            self.moves += 5
            if done == len(pattern.parts):
                if at == len(symbols):
                    found.append(values)
                continue
            part = pattern.parts[done]
            if part.op < 0 and values[~part.op] is NOTHING:
                for value in self.values_at(self.typecodes[lemma][~part.op], pattern, done + 1, symbols, at):
                    extended = values.copy()
                    extended[~part.op] = value
                    pending.append((done + 1, at + len(value.parts), extended))
            else:
                wanted = values[~part.op].parts if part.op < 0 else [part]
                if symbols[at : at + len(wanted)] == wanted:
                    pending.append((done + 1, at + len(wanted), values))
        return found

    def values_at(self, typecode: str, pattern: Term, after: int, symbols: list[Term], at: int) -> list[Term]:
        """The well-typed runs of symbols from `at` that the pattern's part `after` could follow."""
        ends = (
            range(at, len(symbols) + 1)
            if after < len(pattern.parts)
            else range(len(symbols), len(symbols) + 1)
        )
        found: list[Term] = []
        for end in ends:
            self.moves += 1
            following = pattern.parts[after] if after < len(pattern.parts) else None
            if following is None or following.op < 0 or symbols[end : end + 1] == [following]:
                self.moves += 10 + 2 * (end - at)
                if self.is_spent():
                    break
                value = self.terms.make(SEQUENCE, symbols[at:end])
                if self.has_type(typecode, self.speller.text(value)):
                    found.append(value)
        return found

    def inferences(self, goal: Term, facts: list[Fact], visitor: Visitor) -> None:
        for statement in self.statements.values():
            if self.apply(main_plan(self.lemma_of(statement)), goal, facts, visitor):
                return

    def applications(self, goal: Term, facts: list[Fact], visitor: Visitor, ceiling: i64) -> None:
        for statement in self.statements.values():
            for plan in self.plans[self.lemma_of(statement)]:
                if self.apply(plan, goal, facts, visitor):
                    return
