"""Match formulas as trees, through the indexes of a library. This needs each formula to have one parse."""

from collections.abc import Callable
from typing import Final, final

from mypy_extensions import i64

from mmtrace.importer.drafts.search.bridges import Bridge, Bridges, Group
from mmtrace.importer.drafts.search.lemmas import Lemma
from mmtrace.importer.drafts.search.library import Library
from mmtrace.importer.drafts.search.matching import ANY_COST, Fact, Matcher, Visitor
from mmtrace.importer.drafts.search.parsing import Parser
from mmtrace.importer.drafts.search.terms import NOTHING, Term, match, unbound
from mmtrace.importer.drafts.search.tries import Leaves, Node, Walk

_NO_SUBJECT: Final[list[Term]] = []
_STOPPED: Final = -1
_DEAREST_FACTS: Final = 320  # the most that the facts which one option matches may cost together
_GROUP_WORK: Final = 100_000


@final
class TreeMatcher(Matcher):
    """The matcher for formulas that have one parse.

    `typecodes` has the typecode of each variable of the draft. `bridges` builds the index of compositions,
    and is called only if a search is needed.
    """

    def __init__(
        self, library: Library, bridges: Callable[[], Bridges], before: i64, typecodes: dict[str, str]
    ) -> None:
        super().__init__(library.syntax, before, list(typecodes))
        self.library = library
        self.bridges = bridges
        sorts = {name: library.syntax.sorts[typecode] for name, typecode in typecodes.items()}
        self.parser = Parser(library.syntax, self.terms, sorts, self.leaves)
        self.leaves_walk = Leaves(before)
        self.plans_walk = _Plans(before)
        self.allowance: i64 = 0  # the work that may be spent on the lemmas that share a conclusion

    def work(self) -> i64:
        return self.moves + self.terms.work + self.leaves_walk.work + self.plans_walk.work

    def read(self, symbols: list[str]) -> Term:
        return self.parser.parse(symbols)

    def lemma(self, label: str) -> Lemma | None:
        lemma = self.library.lemmas.get(label)
        return lemma if lemma is not None and self.library.complete(lemma) else None

    def solutions(self, lemma: Lemma, pattern: Term, term: Term, values: list[Term]) -> list[list[Term]]:
        self.moves += pattern.size
        extended = values.copy()
        return [extended] if match(pattern, term, extended) else []

    def conversions(self) -> list[Lemma]:
        return [each for each in self.bridges().roles.conversions if each.place < self.before]

    def inferences(self, goal: Term, facts: list[Fact], visitor: Visitor) -> None:
        self.begin(facts, visitor, ANY_COST, ANY_COST)
        for leaf in self.leaves_walk.of(self.library.conclusions, goal.nodes()):
            self.visit(leaf.entries[0].lemma.conclusion, self.library.premises_at(leaf), goal)

    def applications(self, goal: Term, facts: list[Fact], visitor: Visitor, ceiling: i64) -> None:
        bridges = self.bridges()
        self.begin(facts, visitor, ceiling, _DEAREST_FACTS)
        for trie in (self.library.conclusions, bridges.specialised):
            for leaf in self.leaves_walk.of(trie, goal.nodes()):
                self.visit_group(bridges.plain_group(leaf), goal)
        for bridge in bridges.bridges.values():
            if bridge.cost > ceiling or self.plans_walk.limit == _STOPPED:
                continue
            values = unbound(bridge.width)
            self.moves += 5
            if match(bridge.conclusion, goal, values):
                for leaf in self.leaves_walk.of(bridge.shape.trie, _subject(bridge, values)):
                    for group in bridges.composed_groups(bridge, leaf, ceiling):
                        self.visit_group(group, goal)

    def begin(self, facts: list[Fact], visitor: Visitor, ceiling: i64, dearest: i64) -> None:
        walk = self.plans_walk
        walk.dearest = dearest
        walk.facts = facts
        walk.visitor = visitor
        walk.ceiling = ceiling
        walk.limit = 0
        self.allowance = ANY_COST if dearest == ANY_COST else _GROUP_WORK

    def visit_group(self, group: Group, goal: Term) -> None:
        if group.conclusion is not NOTHING:
            self.visit(group.conclusion, group.plans, goal)

    def visit(self, conclusion: Term, plans: Node, goal: Term) -> None:
        walk = self.plans_walk
        if walk.limit != _STOPPED and plans.cost <= walk.ceiling:
            self.moves += conclusion.size
            walk.values = unbound(conclusion.variables.bit_length())
            match(conclusion, goal, walk.values)
            walk.limit = walk.work + max(0, min(self.allowance, self.limit - self.work()))
            walk.walk(plans, _NO_SUBJECT, 0)


@final
class _Plans(Walk):
    """Walks a trie of plans. For each premise it tries the facts from the last, until one costs too much."""

    def __init__(self, before: i64) -> None:
        super().__init__(before)
        self.facts: list[Fact] = []
        self.visitor = Visitor()
        self.price: i64 = 0  # the total price of the facts on the path
        self.dearest: i64 = 0  # the most that this total may be

    def arrive(self, node: Node) -> None:
        for entry in node.entries:
            plan = entry.plan
            self.work += 1
            if plan is None or entry.lemma.place >= self.before or entry.lemma.cost > self.ceiling:
                continue
            if self.visitor.fits(plan, self.values, self.price):
                self.limit = _STOPPED
                return
        following = node.next_premise
        if following is not None and following.cost <= self.ceiling:
            at: i64 = len(self.facts)
            room = min(self.dearest - self.price, self.ceiling - following.cost)
            while at > 0 and self.work <= self.limit:
                at -= 1
                fact = self.facts[at]
                if fact.price > room:
                    return
                self.work += 1
                self.price += fact.price
                self.ceiling -= fact.price
                self.walk(following, fact.term.nodes(), 0)
                self.ceiling += fact.price
                self.price -= fact.price


def _subject(bridge: Bridge, values: list[Term]) -> list[Term]:
    subject = values[bridge.keys[0]].nodes()
    for at in range(1, len(bridge.keys)):
        subject = subject + values[bridge.keys[at]].nodes()
    return subject
