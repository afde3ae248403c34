"""Take the lines of one attempt in order, and find what each follows from."""

from collections.abc import Callable
from typing import Final, final

from mypy_extensions import i64

from mmtrace.importer.drafts.search.backward import Search
from mmtrace.importer.drafts.search.consequences import consequences
from mmtrace.importer.drafts.search.knowledge import RELUCTANT, Knowledge
from mmtrace.importer.drafts.search.lemmas import Inference, Lemma, main_plan
from mmtrace.importer.drafts.search.matching import DERIVED, USED_HYPOTHESIS, USED_LINE, Fact
from mmtrace.importer.drafts.search.options import Option
from mmtrace.importer.drafts.search.single import Single
from mmtrace.importer.drafts.search.terms import Term

# How many of the latest facts a search may use to fix open slots, besides the hypotheses.
_RECENT: Final = 200
_HINTS: Final = 3
_NEARER: Final = 200  # is how much better a hint is rated if some of its premises are known


@final
class Prover:
    """Proves lines, and keeps each for the later ones.

    `budget` is the work that one line may take. `report` is called with the share of it that a search has
    spent.
    """

    def __init__(self, knowledge: Knowledge, budget: i64, report: Callable[[float], None]) -> None:
        self.knowledge = knowledge
        self.matcher = knowledge.matcher
        self.budget = budget
        self.report = report
        self.at_hand: dict[Term, int] = {}  # the steps so far, as `Single` wants them
        self.facts: list[Fact] = []  # the same, in order
        self.fact_of: dict[Term, Fact] = {}
        self.hypotheses = 0  # how many of the facts are hypotheses
        self.nearest: list[Option] = []  # the options that the last failed search had for its line

    def assume(self, term: Term, price: i64 = 0) -> None:
        """Let later lines use the formula."""
        term.known = True
        if term not in self.at_hand:
            self.at_hand[term] = 0
            self.fact_of[term] = Fact(term, price)
            self.facts.append(self.fact_of[term])
        self.fact_of[term].price = min(price, self.fact_of[term].price)

    def accept(self, term: Term, inference: Inference, is_added: bool) -> None:
        """Make the formula a step, with the `$d` that its inference needs."""
        knowledge = self.knowledge
        for premise in knowledge.premises(inference):
            fact = self.fact_of[premise]
            fact.price = max(fact.price, i64(USED_LINE if premise in knowledge.proofs else USED_HYPOTHESIS))
        if knowledge.may_restrict:
            for first, second in inference.lemma.disjoint:
                knowledge.restrict(inference.values[first].variables, inference.values[second].variables)
        knowledge.proofs[term] = inference
        self.assume(term, DERIVED if is_added else 0)

    def renew_budget(self) -> None:
        self.matcher.limit = self.matcher.work() + self.budget

    def single(self, goal: Term) -> Single:
        """The best way to get the goal by one assertion from the steps so far."""
        self.renew_budget()
        single = Single(self.knowledge, self.at_hand)
        self.matcher.inferences(goal, self.facts, single)
        return single

    def from_premises(self, premises: list[Term], goal: Term) -> Single:
        """The best way to get the goal by one assertion from these formulas alone."""
        self.renew_budget()
        single = Single(self.knowledge, dict.fromkeys(premises, 0))
        self.matcher.inferences(goal, [Fact(each, 0) for each in premises], single)
        return single

    def by_lemma(self, lemma: Lemma, goal: Term) -> Single:
        self.renew_budget()
        single = Single(self.knowledge, self.at_hand)
        self.matcher.apply(main_plan(lemma), goal, self.facts, single)
        return single

    def search(self, goal: Term, budget: i64, worst: i64) -> list[tuple[Term, Inference]]:
        """The steps to add, with the goal last; or an empty list if no proof was found."""
        self.nearest = []
        if not goal.known:
            facts = self.facts[: self.hypotheses] + self.facts[self.hypotheses :][-_RECENT:]
            facts = consequences(self.knowledge, goal, facts) + facts
            facts.sort(key=lambda fact: -int(fact.price))
            search = Search(self.knowledge, facts, self.at_hand, self.report)
            if not goal.known and not search.prove(goal, budget, worst):
                self.nearest = search.nearest
                return []
        self.tidy(goal)
        return [(term, self.knowledge.proofs[term]) for term in self.knowledge.steps_to(goal, self.at_hand)]

    def tidy(self, goal: Term) -> None:
        """Give each new step the inference that needs the fewest of those before it, so detours fall away."""
        knowledge = self.knowledge
        at_hand, facts = self.at_hand.copy(), self.facts.copy()
        self.renew_budget()
        for bit, term in enumerate(knowledge.steps_to(goal, self.at_hand)):
            found = knowledge.proofs[term]
            single = Single(knowledge, at_hand)
            single.fits(main_plan(found.lemma), found.values, 0)
            if single.needs:
                self.matcher.inferences(term, facts, single)
            knowledge.proofs[term] = single.best or found
            at_hand[term] = single.needs | 1 << bit
            facts.append(Fact(term, 0))

    def hints(self) -> dict[str, list[str]]:
        """The assertions that came nearest in the last search that gave up, each with what it still needs."""
        knowledge = self.knowledge
        rated: list[tuple[int, int, list[Term]]] = []
        for at, option in enumerate(self.nearest):
            needs = [knowledge.terms.fill(premise, option.values) for premise in option.plan.rest]
            needs = [term for term in dict.fromkeys(needs) if not term.known]
            if needs:
                uses_known = len(needs) < len(option.plan.lemma.premises)
                rated.append((int(option.cost + option.burden) - (_NEARER if uses_known else 0), at, needs))
        hints: dict[str, list[str]] = {}
        for _, at, needs in sorted(rated, key=lambda each: each[:2]):
            lemma = self.nearest[at].plan.lemma
            label = lemma.statement.label
            if label not in hints and knowledge.standing(lemma) < RELUCTANT:
                hints[label] = [self.matcher.speller.text(term) for term in needs]
                if len(hints) == _HINTS:
                    break
        return hints
