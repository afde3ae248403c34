"""What is known in one attempt, and which inferences it may make."""

from collections.abc import Callable
from typing import Final, final

from mypy_extensions import i64

from mmtrace.importer.drafts.search.lemmas import Inference, Lemma
from mmtrace.importer.drafts.search.matching import Matcher
from mmtrace.importer.drafts.search.terms import Term
from mmtrace.verifier.machine import bits_of
from mmtrace.verifier.source.statements import Statement

# How welcome an inference is. The search takes the lowest that it can get.
WELCOME: Final = 0
RESTRICTING: Final = 1  # it needs a `$d` that the theorem does not have yet
RELUCTANT: Final = 2  # it cites a discouraged theorem, or one from a mathbox
BARRED: Final = 3


@final
class Knowledge:
    """The formulas that are proved so far, with their inferences, and the `$d` that are in force.

    `standing` says how welcome it is to cite an assertion. `may_restrict` is whether `$d` may be added.
    """

    def __init__(self, matcher: Matcher, standing: Callable[[Statement], int], may_restrict: bool) -> None:
        self.matcher = matcher
        self.terms = matcher.terms
        self.standing_of = standing
        self.may_restrict = may_restrict
        self.standings: dict[Lemma, int] = {}
        self.disjoint_from: dict[int, int] = {}  # for each variable's bit, the set that it has a `$d` with
        self.proofs: dict[Term, Inference] = {}  # each by one assertion; a known formula with none is assumed
        self.news: list[Term] = []  # became known since the search last looked

    def restrict(self, first: int, second: int) -> None:
        """Grant a `$d` between two sets of variables."""
        for bit in bits_of(first):
            self.disjoint_from[bit] = self.disjoint_from.get(bit, 0) | second
        for bit in bits_of(second):
            self.disjoint_from[bit] = self.disjoint_from.get(bit, 0) | first

    def restriction(self, lemma: Lemma, values: list[Term]) -> i64:
        """How welcome the lemma's `$d` are, with these values."""
        level: i64 = WELCOME
        for first, second in lemma.disjoint:
            left, right = values[first].variables, values[second].variables
            self.matcher.moves += 2
            if left & right:
                return BARRED
            if right and level == WELCOME:
                for bit in bits_of(left):
                    if right & ~self.disjoint_from.get(bit, 0):
                        level = RESTRICTING
        return BARRED if level == RESTRICTING and not self.may_restrict else level

    def standing(self, lemma: Lemma) -> i64:
        """How welcome it is to cite the lemma.

        Finding out may verify all that it rests on, so ask only about a lemma that fits.
        """
        level = self.standings.get(lemma)
        if level is None:
            parts = lemma.composition
            if parts is None:
                level = self.standing_of(lemma.statement)
            else:
                level = int(max(self.standing(parts.outer), self.standing(parts.inner)))
            self.standings[lemma] = level
        return level

    def learn(self, term: Term, lemma: Lemma, values: list[Term]) -> None:
        """Record that `term` follows by the lemma, whose premises are known.

        A composed lemma is taken apart into a step for each assertion.
        """
        if term.known:
            return
        parts = lemma.composition
        if parts is None:
            term.known = True
            self.proofs[term] = Inference(lemma, values)
            self.news.append(term)
            return
        inner_values = [self.terms.fill(each, values) for each in parts.inner_values]
        self.learn(self.terms.fill(parts.inner.conclusion, inner_values), parts.inner, inner_values)
        self.learn(term, parts.outer, [self.terms.fill(each, values) for each in parts.outer_values])

    def premises(self, inference: Inference) -> list[Term]:
        return [self.terms.fill(premise, inference.values) for premise in inference.lemma.premises]

    def steps_to(self, goal: Term, given: dict[Term, int]) -> list[Term]:
        """The formulas of the proof of `goal` that are not `given`, premises first."""
        steps: dict[Term, None] = {}
        pending = [goal]
        while pending:
            term = pending[-1]
            missing = [
                each for each in self.premises(self.proofs[term]) if each not in given and each not in steps
            ]
            if missing:
                pending += reversed(missing)
            else:
                steps[pending.pop()] = None
        return list(steps)
