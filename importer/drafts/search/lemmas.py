"""What the search applies: an assertion of the database, or a few of them composed into one."""

from typing import Final, final

from mypy_extensions import i64

from mmtrace.importer.drafts.search.terms import Term
from mmtrace.verifier.source.statements import Statement

_MOST_ALTERNATIVES: Final = 8  # a lemma with more premises that hold open variables gets only one plan
_BLANK: Final = 4  # a premise of no more nodes than this fits nearly any formula


@final
class Lemma:
    """Premises and a conclusion, as patterns over `width` slots. The conclusion's slots come first.

    The other slots are *open*: matching the conclusion does not say what they are. In modus ponens,
    the antecedent is open.
    """

    def __init__(self, statement: Statement, conclusion: Term, width: i64) -> None:
        self.statement = statement  # of a composed lemma, the assertion that it is built around
        self.place: i64 = statement.index  # of the latest assertion that it cites
        self.conclusion = conclusion
        self.width = width
        self.premises: list[Term] = []
        self.disjoint: list[tuple[int, int]] = []  # pairs of slots
        self.names: list[str] = []  # of an assertion's variables, by slot
        self.composition: Composition | None = None
        self.is_whole = False  # premises are parsed only when they are needed
        self.is_usable = True  # not if a premise has no single parse
        self.citations: i64 = 0
        self.cost: i64 = 0

    def open_slots(self) -> int:
        """The open slots, as a set of bits."""
        return ((1 << int(self.width)) - 1) & ~self.conclusion.variables


@final
class Composition:
    """`inner` proves a premise of `outer`. The values are patterns over the composed lemma's slots."""

    def __init__(
        self, outer: Lemma, outer_values: list[Term], inner: Lemma, inner_values: list[Term]
    ) -> None:
        self.outer = outer
        self.outer_values = outer_values
        self.inner = inner
        self.inner_values = inner_values


@final
class Inference:
    """A lemma with a value for each slot."""

    def __init__(self, lemma: Lemma, values: list[Term]) -> None:
        self.lemma = lemma
        self.values = values


@final
class Plan:
    """A way to apply a lemma. The `matched` premises must be known formulas, and fix the open slots."""

    def __init__(self, lemma: Lemma, matched: list[int]) -> None:
        self.lemma = lemma
        self.matched = [lemma.premises[at] for at in matched]
        self.rest = [premise for at, premise in enumerate(lemma.premises) if at not in matched]
        self.ways: i64 = 0  # scratch: how often it fits the goal in hand


def main_plan(lemma: Lemma) -> Plan:
    """The plan for a step whose premises are all known."""
    return Plan(lemma, _cover(lemma, -1) or [])


def plans(lemma: Lemma) -> list[Plan]:
    """The plans for a step whose premises may be missing.

    For each premise there is, if possible, a plan that does not need it to be known.
    """
    wanted = lemma.open_slots()
    main = _cover(lemma, -1)
    if main is None:
        return []
    holders = [at for at, premise in enumerate(lemma.premises) if premise.variables & wanted]
    covers = [[at] for at in holders if not wanted & ~lemma.premises[at].variables]
    others = [_cover(lemma, at) for at in main] if len(holders) <= _MOST_ALTERNATIVES else []
    for cover in [main, *[each for each in others if each and _is_narrow(lemma, each, len(main))]]:
        if not any(set(each) <= set(cover) for each in covers):
            covers.append(cover)
    return [Plan(lemma, cover) for cover in covers]


def _is_narrow(lemma: Lemma, cover: list[int], usual: int) -> bool:
    """Whether few choices of facts will fit. Nine premises like `( ph -> ps )` fit in a billion ways."""
    return len(cover) <= usual + 1 and all(lemma.premises[at].size > _BLANK for at in cover)


def _cover(lemma: Lemma, without: int) -> list[int] | None:
    """Premises that fix all the open slots, in the order in which to match them.

    One that shares a slot with what is fixed comes first, since few formulas will fit it; and of those, the
    one that fixes most. In the opposite order, the number of partial matches grows exponentially.
    """
    wanted = lemma.open_slots()
    chosen: list[int] = []
    while wanted:
        best, best_rank = -1, [0, 0, 0]
        for at, premise in enumerate(lemma.premises):
            fixes = premise.variables & wanted
            rank = [int(premise.variables != fixes), fixes.bit_count(), int(premise.size)]
            if fixes and at != without and rank > best_rank:
                best, best_rank = at, rank
        if best < 0:
            return None
        chosen.append(best)
        wanted &= ~lemma.premises[best].variables
    return chosen
