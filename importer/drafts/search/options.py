"""List the ways to reduce a goal to subgoals, and rate each. Lower is better; the unit is 1/100 of a bit."""

from math import log2
from typing import Final, final

from mypy_extensions import i64

from mmtrace.importer.drafts.search.knowledge import BARRED, RESTRICTING, WELCOME, Knowledge
from mmtrace.importer.drafts.search.lemmas import Plan
from mmtrace.importer.drafts.search.matching import Visitor
from mmtrace.importer.drafts.search.terms import Term

_STEP: Final = 50
_WAYS: Final = 70  # for each doubling of the ways in which a plan fits
_NEW_RESTRICTION: Final = 200
_SUBGOAL: Final = 50
_NOVELTY: Final = 20  # for each node of a subgoal that is nowhere in the draft
_NO_SMALLER: Final = 200  # for a subgoal that is as large as its goal
_GROWTH: Final = 20  # and for each node by which it is larger
_OPTION_WORK: Final = 10
_MOST_KEPT: Final = 4000  # the most options of one goal that are kept while they are collected


@final
class Option:
    """A lemma with values, whose conclusion is `goal`."""

    def __init__(self, goal: Term, plan: Plan, values: list[Term], cost: i64, burden: i64) -> None:
        self.goal = goal
        self.plan = plan
        self.values = values
        self.cost = cost  # of choosing this lemma and these values
        self.burden = burden  # of its subgoals; 0 if it has none
        self.subgoals: list[Term] | None = None  # those still to prove, the hardest last; made when it starts


def burden(goal: Term, size: i64, novelty: i64) -> i64:
    """How hard a subgoal looks. An easy one is made of the draft's own terms, and smaller than its goal."""
    rating = weight(novelty)
    return rating + _NO_SMALLER + _GROWTH * (size - goal.size) if size >= goal.size else rating


def weight(novelty: i64) -> i64:
    return _SUBGOAL + _NOVELTY * novelty


@final
class Options(Visitor):
    """Collects the options for `goal`. It stops at a welcome one that has no subgoal."""

    def __init__(self, knowledge: Knowledge, goal: Term, largest: i64, floor: i64) -> None:
        self.knowledge = knowledge
        self.goal = goal
        self.largest = largest  # the largest size that a subgoal may have
        self.floor = floor  # options that cost no more were collected in an earlier round
        self.found: list[Option] = []

    def fits(self, plan: Plan, values: list[Term], price: i64) -> bool:
        knowledge, lemma = self.knowledge, plan.lemma
        if lemma.cost + price <= self.floor:
            return False
        terms = knowledge.terms
        level = knowledge.restriction(lemma, values) if lemma.disjoint else i64(WELCOME)
        if level == BARRED:
            return False
        total: i64 = 0
        for premise in plan.rest:
            term = terms.measure(premise, values)
            if term is self.goal or terms.size > self.largest:
                return False
            if not term.known:
                total += burden(self.goal, terms.size, terms.novelty)
        cost = _STEP + lemma.cost + price
        if level == RESTRICTING:
            cost += _NEW_RESTRICTION
        option = Option(self.goal, plan, values[: lemma.width], cost, total)
        knowledge.matcher.moves += _OPTION_WORK
        if not total and level == WELCOME and knowledge.standing(lemma) == WELCOME:
            self.found = [option]
            return True
        self.found.append(option)
        if len(self.found) > 2 * _MOST_KEPT:
            self.found = _sorted(self.found, _MOST_KEPT)
        return knowledge.matcher.is_spent()

    def best(self, earlier: list[Option], count: i64) -> list[Option]:
        """The best `count` of these and the `earlier` options, the best last.

        If a plan fits in many ways, each of them is less likely to be right, and so costs more.
        """
        for option in self.found:
            option.plan.ways = 0
        for option in self.found:
            option.plan.ways += 1
        for option in self.found:
            if option.plan.ways > 1:
                option.cost += round(_WAYS * log2(option.plan.ways))
        return _sorted(earlier + self.found, count)


def _sorted(options: list[Option], count: i64) -> list[Option]:
    """The best `count` options, the best last.

    The sort key is one number for both rating and position, since numbers sort much faster than objects.
    """
    width = len(options)
    keys = [
        int(each.cost + each.burden if each.burden else i64(0)) * width + at
        for at, each in enumerate(options)
    ]
    keys.sort()
    return [options[key % width] for key in reversed(keys[:count])]
