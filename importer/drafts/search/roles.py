"""Recognise the lemmas that play a special part in the search, by their form and by how often they are cited.

The examples are from set.mm; no label of any database is known here.
"""

from typing import Final, final

from mmtrace.importer.drafts.search.composing import compose
from mmtrace.importer.drafts.search.lemmas import Lemma
from mmtrace.importer.drafts.search.library import Library
from mmtrace.importer.drafts.search.terms import Term, match, unbound

_COMMON: Final = 600  # only so many of the most cited lemmas are looked at
_LINKS: Final = 60
_CONVERSIONS: Final = 300  # conversions are sought among this many of the most cited lemmas
_SPECIALISED: Final = 3000  # and specialised lemmas among this many
_MOST_SPLITS: Final = 12


@final
class Roles:
    def __init__(self, library: Library) -> None:
        self.library = library
        ranked = sorted(library.lemmas.values(), key=lambda lemma: -lemma.citations)
        common = [each for each in ranked[:_COMMON] if library.complete(each) and not each.disjoint]
        self.joiners = [each for each in common if self.is_joiner(each)]
        """They prove a conjunction from its parts, like `jca`."""
        self.conjunctions = {int(_last_branch(each.conclusion).op) for each in self.joiners}
        self.reflexive = next((each for each in common if _is_reflexive(each)), None)
        """`A = A`."""
        self.links = [each for each in common if self.middle_premises(each)][:_LINKS]
        """They pass through a middle term, like `syl` and `eqtrd`."""
        self.conversions = [each for each in common[:_CONVERSIONS] if len(each.premises) <= 1]
        """They need one premise at most, like `eqcomd` and `simpl`, and so are cheap to apply forwards."""
        closed = [self.without_names(each) for each in ranked[:_SPECIALISED] if library.complete(each)]
        self.specialised = [each for each in closed if _is_specialised(each)]
        """Lemmas with a premise such as `M = ; A B` moved into the conclusion, in place of `M`."""

    def is_joiner(self, lemma: Lemma) -> bool:
        branch = _last_branch(lemma.conclusion)
        productions = self.library.syntax.productions
        if len(lemma.premises) < 2 or len(branch.parts) != len(lemma.premises) or lemma.open_slots():
            return False
        if productions[branch.op].sort != productions[lemma.conclusion.op].sort:
            return False
        terms = self.library.terms
        for at, part in enumerate(branch.parts):
            values = [branch if slot == ~part.op else terms.slot(slot) for slot in range(lemma.width)]
            if terms.fill(lemma.premises[at], values) is not lemma.conclusion:
                return False
        return True

    def middle_premises(self, lemma: Lemma) -> list[int]:
        """The premises that hold all the open slots, and so fix them if a library conclusion is put there.

        One with a conjunction of open slots is left out: `syl2anc` finds nothing that `syl` and `jca` do not.
        """
        wanted = lemma.open_slots()
        return [
            at
            for at, premise in enumerate(lemma.premises)
            if wanted
            and not wanted & ~premise.variables
            and premise.variables != wanted
            and not any(
                each.op in self.conjunctions and not each.variables & ~wanted for each in premise.nodes()
            )
        ]

    def split(self, lemma: Lemma) -> Lemma:
        """The lemma with a premise for each part of a conjunction, so that each can be proved by itself."""
        at = splits = 0
        while at < len(lemma.premises) and splits < _MOST_SPLITS:
            premise = lemma.premises[at]
            fitting = [each for each in self.joiners if match(each.conclusion, premise, unbound(each.width))]
            joined = compose(self.library.terms, lemma, at, fitting[0]) if fitting else None
            if joined is None:
                at += 1
            else:
                lemma = joined
                splits += 1
        return lemma

    def without_names(self, lemma: Lemma, only_open: bool = False) -> Lemma:
        """The lemma without the premises that only give a name to something, such as `B = ( Base ` G )`.

        One is dropped if that does away with an open slot. With `only_open`, that must be the name itself.
        """
        reflexive = self.reflexive
        at = 0
        while reflexive is not None and at < len(lemma.premises):
            body = lemma.premises[at].parts[0]
            names = body.op == reflexive.conclusion.parts[0].op and body.parts[0].op < 0 <= body.parts[1].op
            helps = names and bool((body.parts[0] if only_open else body).variables & lemma.open_slots())
            closed = compose(self.library.terms, lemma, at, reflexive) if helps else None
            if closed is None:
                at += 1
            else:
                lemma = closed
        return lemma


def _is_specialised(lemma: Lemma) -> bool:
    original = lemma
    while original.composition is not None:
        original = original.composition.outer
    return original.conclusion is not lemma.conclusion


def _last_branch(pattern: Term) -> Term:
    """The last node that is no variable."""
    return [each for each in pattern.nodes() if each.op >= 0][-1]


def _is_reflexive(lemma: Lemma) -> bool:
    parts = lemma.conclusion.parts[0].parts
    return not lemma.premises and len(parts) == 2 and parts[0] is parts[1] and parts[0].op < 0
