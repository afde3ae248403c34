"""Make one lemma of two, by letting the second prove a premise of the first."""

from typing import final

from mypy_extensions import i64

from mmtrace.importer.drafts.search.lemmas import Composition, Lemma
from mmtrace.importer.drafts.search.terms import NOTHING, Term, Terms, unbound
from mmtrace.verifier.machine import bits_of


def compose(terms: Terms, outer: Lemma, position: int, inner: Lemma) -> Lemma | None:
    """`inner`'s premises take the place of `outer`'s premise at `position`. None if the two cannot agree."""
    shifted = [terms.slot(outer.width + slot) for slot in range(inner.width)]
    unifier = _Unifier(terms, outer.width + inner.width)
    if not unifier.unify(outer.premises[position], terms.fill(inner.conclusion, shifted)):
        return None
    conclusion = unifier.resolved(outer.conclusion)
    values = [unifier.resolved(terms.slot(slot)) for slot in range(outer.width + inner.width)]
    outer_values, inner_values = values[: outer.width], values[outer.width :]
    premises = [terms.fill(each, outer_values) for at, each in enumerate(outer.premises) if at != position]
    premises[position:position] = [terms.fill(each, inner_values) for each in inner.premises]
    pairs = _pairs(outer, outer_values) + _pairs(inner, inner_values)
    if conclusion in premises or any(first == second for first, second in pairs):
        return None
    lemma = Lemma(outer.statement, conclusion, unifier.count)
    lemma.place = max(outer.place, inner.place)
    lemma.premises = list(dict.fromkeys(premises))
    lemma.disjoint = list(dict.fromkeys(pairs))
    lemma.composition = Composition(outer, outer_values, inner, inner_values)
    lemma.is_whole = True
    lemma.cost, lemma.citations = outer.cost, outer.citations
    return lemma


def _pairs(lemma: Lemma, values: list[Term]) -> list[tuple[int, int]]:
    return [
        (x, y)
        for first, second in lemma.disjoint
        for x in bits_of(values[first].variables)
        for y in bits_of(values[second].variables)
    ]


@final
class _Unifier:
    def __init__(self, terms: Terms, width: i64) -> None:
        self.terms = terms
        self.bindings = unbound(width)
        self.results = unbound(width)  # of `resolved`, by slot
        self.count: i64 = 0  # of the slots that stay free, which are numbered as `resolved` meets them

    def bound(self, term: Term) -> Term:
        while term.op < 0 and self.bindings[~term.op] is not NOTHING:
            term = self.bindings[~term.op]
        return term

    def unify(self, first: Term, second: Term) -> bool:
        first, second = self.bound(first), self.bound(second)
        if first is second:
            return True
        if second.op < 0:
            first, second = second, first
        if first.op < 0:
            if self.occurs(first, second):
                return False
            self.bindings[~first.op] = second
            return True
        if first.op != second.op:
            return False
        return all(self.unify(part, second.parts[at]) for at, part in enumerate(first.parts))

    def occurs(self, variable: Term, term: Term) -> bool:
        term = self.bound(term)
        return term is variable or any(self.occurs(variable, part) for part in term.parts)

    def resolved(self, term: Term) -> Term:
        term = self.bound(term)
        if term.op >= 0:
            return self.terms.make(term.op, [self.resolved(part) for part in term.parts])
        if self.results[~term.op] is NOTHING:
            self.results[~term.op] = self.terms.slot(self.count)
            self.count += 1
        return self.results[~term.op]
