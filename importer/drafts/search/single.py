"""Justify a formula by one assertion, from formulas that are at hand."""

from typing import final

from mypy_extensions import i64

from mmtrace.importer.drafts.search.knowledge import BARRED, WELCOME, Knowledge
from mmtrace.importer.drafts.search.lemmas import Inference, Plan
from mmtrace.importer.drafts.search.matching import Visitor
from mmtrace.importer.drafts.search.terms import Term


@final
class Single(Visitor):
    """Keeps the most welcome inference that it is shown, and of those the one that needs the fewest steps.

    The keys of `at_hand` are the formulas that may be premises. Each value is the set of added steps, as
    bits, that a proof needs if it uses that formula.
    """

    def __init__(self, knowledge: Knowledge, at_hand: dict[Term, int]) -> None:
        self.knowledge = knowledge
        self.at_hand = at_hand
        self.best: Inference | None = None
        self.level: i64 = BARRED
        self.needs = 0
        self.refused: Inference | None = None  # one that would fit, if it were not barred

    def fits(self, plan: Plan, values: list[Term], price: i64) -> bool:
        knowledge, lemma = self.knowledge, plan.lemma
        needs = 0
        for premises in (plan.rest, plan.matched):
            for premise in premises:
                steps = self.at_hand.get(knowledge.terms.find(premise, values))
                if steps is None:
                    return False
                needs |= steps
        is_shorter = self.best is not None and needs.bit_count() < self.needs.bit_count()
        worst = self.level if is_shorter else self.level - 1
        level = knowledge.restriction(lemma, values)
        if level <= worst:
            level = max(level, knowledge.standing(lemma))
        if level <= worst:
            self.best, self.level, self.needs = Inference(lemma, values[: lemma.width]), level, needs
        elif level == BARRED and self.refused is None:
            self.refused = Inference(lemma, values[: lemma.width])
        return self.level == WELCOME and not self.needs
