"""How unlikely a lemma is to be the right one for a goal that it fits, judged from the database's own proofs.

A lemma that is cited often, and whose conclusion fits few formulas, costs nothing. One that fits nearly all
formulas and is seldom cited costs much. Costs are in hundredths of a bit.
"""

from math import log2
from typing import Final, final

from mypy_extensions import i64

from mmtrace.importer.drafts.search.library import Library
from mmtrace.importer.drafts.search.terms import Term
from mmtrace.verifier.source.doubts import cited_labels
from mmtrace.verifier.source.statements import THEOREM

_BIT: Final = 100
_COUNTED_DEPTH: Final = 7
_POSITIONS: Final = 8  # parts of a production that are told apart
_REPEAT_SHARE: Final = 1 / 8  # the assumed share of formulas that have the same part in two given places
_RARITY: Final = 10  # added for each halving of the citations, below those of a well-known lemma
_WELL_KNOWN: Final = 100


@final
class Costs:
    """Statistics of a library's conclusions. Making one sets `citations` and `cost` of every lemma."""

    def __init__(self, library: Library) -> None:
        self.ops: i64 = len(library.syntax.productions)
        self.total = len(library.lemmas)
        # How often each production stands in each context, which is a position in another production.
        self.counts: dict[int, int] = {}
        self.contexts: dict[int, int] = {}
        self.seen = 0  # the slots of the pattern in hand
        citations = dict.fromkeys(library.lemmas, 0)
        for statement in library.statements:
            if statement.kind == THEOREM:
                for label in cited_labels(statement):
                    if label in citations:
                        citations[label] += 1
        for label, lemma in library.lemmas.items():
            lemma.citations = citations[label]
            self.count(lemma.conclusion, 0, 0)
        for lemma in library.lemmas.values():
            lemma.cost = cost(self.rivals(lemma.conclusion), lemma.citations)

    def count(self, term: Term, context: i64, depth: i64) -> None:
        self.contexts[context] = self.contexts.get(context, 0) + 1
        if term.op >= 0:
            key = context * self.ops + term.op
            self.counts[key] = self.counts.get(key, 0) + 1
            if depth < _COUNTED_DEPTH:
                for at, part in enumerate(term.parts):
                    self.count(part, term.op * _POSITIONS + at % _POSITIONS, depth + 1)

    def rivals(self, pattern: Term) -> float:
        """About how many of the library's conclusions are instances of `pattern`."""
        self.seen = 0
        return self.total * self.share(pattern, 0, 0)

    def share(self, pattern: Term, context: i64, depth: i64) -> float:
        if pattern.op < 0:
            is_repeated = self.seen & pattern.variables
            self.seen |= pattern.variables
            return _REPEAT_SHARE if is_repeated else 1.0
        count = self.counts.get(context * self.ops + pattern.op, 0)
        share = (count + 1) / (self.contexts.get(context, 0) + 1)
        if depth < _COUNTED_DEPTH:
            for at, part in enumerate(pattern.parts):
                share *= self.share(part, pattern.op * _POSITIONS + at % _POSITIONS, depth + 1)
        return share


def cost(rivals: float, citations: int) -> int:
    odds = (rivals + 1) / (citations + 1)
    return round(_BIT * log2(1 + odds) + _RARITY * log2(1 + _WELL_KNOWN / (citations + 1)))
