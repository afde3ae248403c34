"""What the search asks of a database: which lemmas fit a goal, and with what values."""

from typing import Final, final

from mypy_extensions import i64

from mmtrace.importer.drafts.search.lemmas import Lemma, Plan
from mmtrace.importer.drafts.search.parsing import Speller, Syntax
from mmtrace.importer.drafts.search.terms import NOTHING, Term, Terms, unbound

ANY_COST: Final = 1 << 30
# The prices of facts. An author writes a line in order to use it, so a line that is not used yet costs
# nothing.
USED_HYPOTHESIS: Final = 30
USED_LINE: Final = 80
DERIVED: Final = 170


@final
class Fact:
    """A known formula that may fix open slots. Its `price` is added to the cost of doing so."""

    def __init__(self, term: Term, price: i64) -> None:
        self.term = term
        self.price = price


class Visitor:
    def fits(self, plan: Plan, values: list[Term], price: i64) -> bool:
        """Called with each way to apply a lemma. Returns whether to stop. Copy `values` to keep them."""
        raise NotImplementedError


class Matcher:
    """Holds the formulas of one attempt. Subclasses keep them as trees, or as sequences of symbols.

    Each enumeration ends when `work()` passes `limit`.
    """

    def __init__(self, syntax: Syntax, before: i64, variables: list[str]) -> None:
        self.before = before  # the place of the theorem
        self.terms = Terms()
        self.speller = Speller(syntax)
        self.next_op: i64 = len(syntax.productions)
        self.leaves: dict[str, Term] = {}
        self.moves: i64 = 0
        self.limit: i64 = 0
        for bit, name in enumerate(variables):
            self.leaf(name).variables = 1 << bit

    def leaf(self, symbol: str) -> Term:
        leaf = self.leaves.get(symbol)
        if leaf is None:
            leaf = self.leaves[symbol] = self.terms.make(self.next_op, [])
            self.speller.texts[leaf] = symbol
            self.next_op += 1
        return leaf

    def work(self) -> i64:
        return self.moves + self.terms.work

    def is_spent(self) -> bool:
        return self.work() > self.limit

    def read(self, symbols: list[str]) -> Term:
        """The term for a formula, or NOTHING if this matcher cannot hold it."""
        raise NotImplementedError

    def lemma(self, label: str) -> Lemma | None:
        raise NotImplementedError

    def solutions(self, lemma: Lemma, pattern: Term, term: Term, values: list[Term]) -> list[list[Term]]:
        """Each way to extend `values` so that the lemma's `pattern` becomes `term`."""
        raise NotImplementedError

    def inferences(self, goal: Term, facts: list[Fact], visitor: Visitor) -> None:
        """Visit the assertions that conclude `goal`, each by its main plan."""
        raise NotImplementedError

    def applications(self, goal: Term, facts: list[Fact], visitor: Visitor, ceiling: i64) -> None:
        """Visit the lemmas that conclude `goal`, by all their plans. The cheapest `facts` must be last.

        A lemma and the facts that it matches may together cost no more than `ceiling`.
        """
        raise NotImplementedError

    def conversions(self) -> list[Lemma]:
        """Lemmas that are worth applying forwards."""
        return []

    def apply(self, plan: Plan, goal: Term, facts: list[Fact], visitor: Visitor) -> bool:
        """Visit one plan, with no index. Returns whether to stop."""
        lemma = plan.lemma
        found = self.solutions(lemma, lemma.conclusion, goal, unbound(lemma.width))
        pending = [(0, values, 0) for values in reversed(found)]
        while pending and not self.is_spent():
            done, values, price = pending.pop()
            if done < len(plan.matched):
                for fact in facts:
                    for extended in self.solutions(lemma, plan.matched[done], fact.term, values):
                        pending.append((done + 1, extended, price + int(fact.price)))
            elif visitor.fits(plan, values, price):
                return True
        return self.is_spent()

    def values_for(self, lemma: Lemma, premises: list[Term], goal: Term) -> list[list[Term]]:
        """Each way in which the lemma takes just these premises to `goal`, which may be NOTHING."""
        if len(premises) != len(lemma.premises):
            return []
        found = [unbound(lemma.width)]
        for pattern, term in zip([lemma.conclusion, *lemma.premises], [goal, *premises], strict=True):
            if term is not NOTHING:
                found = [each for values in found for each in self.solutions(lemma, pattern, term, values)]
        return [values for values in found if NOTHING not in values]
