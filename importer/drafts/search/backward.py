"""Search backward from one line, always taking up the most promising option. A lower priority goes first.

Each formula is a goal only once, however many options need it. An option waits for one subgoal at a time, and
goes on when that is proved. So circular reasoning needs no special check: its options just never go on.
"""

from collections.abc import Callable
from heapq import heappop, heappush
from typing import Final, final

from mypy_extensions import i64

from mmtrace.importer.drafts.search.knowledge import BARRED, RELUCTANT, RESTRICTING, WELCOME, Knowledge
from mmtrace.importer.drafts.search.matching import ANY_COST, Fact
from mmtrace.importer.drafts.search.options import Option, Options, burden, weight
from mmtrace.importer.drafts.search.parsing import DEEPEST
from mmtrace.importer.drafts.search.single import Single
from mmtrace.importer.drafts.search.terms import Term

_ASLEEP: Final = 1 << 40  # the priority of a goal that nothing needs at present
_NOTICEABLE: Final = 50  # a smaller gain in priority is not passed on to subgoals
_TURN_WORK: Final = 30
_INHERITED_PERCENT: Final = 72
_REWARD: Final = 50  # taken off an option's cost each time that one of its subgoals is proved
# A goal's options are listed up to this cost at first, and then up to ever higher ones.
_FIRST_CEILING: Final = 250
_WIDENING: Final = 200
_LAST_CEILING: Final = 1000
_LEAST_BURDEN: Final = 150  # the burden that is expected of an option which is not listed yet
_OPTIONS: Final = 60  # the most options that are kept for a goal
_ROOT_OPTIONS: Final = 4000
_PROBE_AFTER: Final = 300_000  # units of work before `Search.probe` runs; most lines are proved sooner
_PROBED: Final = 30
_REPORTS: Final = 50  # how often progress is reported, in a search that spends its whole budget


@final
class _Goal:
    def __init__(self, term: Term, number: int) -> None:
        self.term = term
        self.number = number
        self.priority: i64 = _ASLEEP
        self.key: i64 = -1  # the key of its current entry in the heap
        self.parent: Term | None = None  # the goal that gave it its priority
        self.listed: i64 = -1  # the options up to this cost have been listed
        self.options: list[Option] = []  # not yet started, the best last
        self.started: list[Option] = []
        self.waiting: list[Option] = []  # the options of other goals that wait for this one


@final
class Search:
    """The search for one line.

    `at_hand` has the draft's formulas so far. `report` is called with the share of the budget that is spent.
    """

    def __init__(
        self,
        knowledge: Knowledge,
        facts: list[Fact],
        at_hand: dict[Term, int],
        report: Callable[[float], None],
    ) -> None:
        self.knowledge = knowledge
        self.matcher = knowledge.matcher
        self.facts = facts
        self.at_hand = at_hand
        self.report = report
        self.goals: dict[Term, _Goal] = {}
        self.numbered: list[_Goal] = []
        self.heap: list[tuple[int, int]] = []
        self.largest: i64 = 0
        self.tolerated: i64 = WELCOME
        # Options that would prove their goals, but are less welcome than `tolerated`.
        self.held_back: list[Option] = []
        self.nearest: list[Option] = []  # the options of the line itself, the best last

    def prove(self, line: Term, budget: i64, worst: i64) -> bool:
        """Returns whether the line was proved.

        Inferences as unwelcome as `worst` (see `knowledge.py`) are accepted, but only after a good try
        without them.
        """
        matcher = self.matcher
        start = matcher.work()
        matcher.limit = start + budget
        self.largest = 2 * max([line.size, *[fact.term.size for fact in self.facts]]) + 50
        self.knowledge.news.clear()
        self.wake(self.goal(line), 0, None)
        reported: i64 = 0
        while not line.known and not matcher.is_spent():
            spent = matcher.work() - start
            patience = budget // 50 if self.tolerated == WELCOME else budget * 3 // 4
            if self.goal(line).listed < ANY_COST and (
                spent > min(budget // 8, _PROBE_AFTER) or not self.heap
            ):
                self.probe(line, budget // 8)
            elif self.tolerated < worst and (spent > patience or not self.heap):
                self.tolerate(RESTRICTING if self.tolerated == WELCOME else RELUCTANT)
            elif self.heap:
                self.take_turn()
            else:
                break
            if spent * _REPORTS > (reported + 1) * budget:
                reported += 1
                self.report(int(reported) / _REPORTS)
        return line.known

    def probe(self, line: Term, budget: i64) -> None:
        """Try every lemma on the line itself, however rare.

        Do the same for a premise that is the only one missing.
        """
        end = self.matcher.work() + budget
        root = self.goal(line)
        self.widen(root, ANY_COST, _ROOT_OPTIONS)
        self.schedule(root)
        self.nearest = root.options + root.started[::-1]
        tried: set[Term] = set()
        for option in reversed(self.nearest):
            if line.known or self.matcher.work() > end or len(tried) >= _PROBED:
                break
            missing = self.subgoals(option)
            if len(missing) == 1 and missing[0] not in tried and missing[0].depth <= DEEPEST:
                tried.add(missing[0])
                single = Single(self.knowledge, self.at_hand)
                self.matcher.inferences(missing[0], self.facts, single)
                if single.best is not None and single.level == WELCOME:
                    self.knowledge.learn(missing[0], single.best.lemma, single.best.values)
            if not self.subgoals(option):
                self.finish(option)
                self.spread_news()

    def goal(self, term: Term) -> _Goal:
        goal = self.goals.get(term)
        if goal is None:
            goal = self.goals[term] = _Goal(term, len(self.numbered))
            self.numbered.append(goal)
        return goal

    def widen(self, goal: _Goal, ceiling: i64, count: i64) -> None:
        """List the options up to a higher cost.

        Costly options are many, and most goals are proved or dropped before they are needed, so they are
        listed late.
        """
        options = Options(self.knowledge, goal.term, self.largest, goal.listed)
        self.matcher.moves += goal.term.size
        self.matcher.applications(goal.term, self.facts, options, ceiling)
        goal.options = options.best(goal.options, count)
        goal.listed = ceiling

    def take_turn(self) -> None:
        self.matcher.moves += _TURN_WORK
        key, number = heappop(self.heap)
        goal = self.numbered[number]
        if goal.term.known or key != goal.key:
            return
        if self.widening_key(goal) <= self.option_key(goal):
            self.widen(goal, _FIRST_CEILING if goal.listed < 0 else goal.listed + _WIDENING, _OPTIONS)
        else:
            option = goal.options.pop()
            goal.started.append(option)
            self.advance(option)
            self.spread_news()
        self.schedule(goal)

    def schedule(self, goal: _Goal) -> None:
        goal.key = min(self.widening_key(goal), self.option_key(goal))
        if goal.priority == _ASLEEP:
            goal.key = _ASLEEP
        if goal.key != _ASLEEP:
            heappush(self.heap, (goal.key, goal.number))

    def widening_key(self, goal: _Goal) -> i64:
        if goal.listed < 0:
            return goal.priority
        return (
            i64(_ASLEEP)
            if goal.listed >= _LAST_CEILING
            else self.inherited(goal) + goal.listed + _LEAST_BURDEN
        )

    def option_key(self, goal: _Goal) -> i64:
        if not goal.options:
            return _ASLEEP
        return self.priority(goal.options[-1]) if goal.options[-1].burden else i64(0)

    def inherited(self, goal: _Goal) -> i64:
        """What an option inherits of its goal's priority.

        It is only a part, so that a chain of easy steps can run deep.
        """
        credit = weight(goal.term.novelty) // 2  # its subgoals now carry that burden
        return max(i64(0), goal.priority * _INHERITED_PERCENT // 100 - credit)

    def priority(self, option: Option) -> i64:
        return max(i64(0), self.inherited(self.goals[option.goal]) + option.cost + option.burden)

    def subgoals(self, option: Option) -> list[Term]:
        """The premises that are not known yet.

        The hardest is last, and is tried first, since it may well fail.
        """
        subgoals = option.subgoals
        if subgoals is None:
            subgoals = [self.knowledge.terms.fill(premise, option.values) for premise in option.plan.rest]
            subgoals.sort(key=lambda term: int(burden(option.goal, term.size, term.novelty) + term.size))
        subgoals = option.subgoals = [term for term in subgoals if not term.known]
        return subgoals

    def advance(self, option: Option) -> None:
        if option.goal.known:
            return
        subgoals = self.subgoals(option)
        if not subgoals:
            self.finish(option)
        elif subgoals[-1].depth <= DEEPEST:
            option.burden = 0
            for term in subgoals:
                option.burden += burden(option.goal, term.size, term.novelty)
            self.goal(subgoals[-1]).waiting.append(option)
            self.urge([option])

    def finish(self, option: Option) -> None:
        knowledge, lemma = self.knowledge, option.plan.lemma
        level = max(knowledge.restriction(lemma, option.values), knowledge.standing(lemma))
        if level <= self.tolerated:
            knowledge.learn(option.goal, lemma, option.values)
        elif level < BARRED:
            self.held_back.append(option)

    def tolerate(self, level: i64) -> None:
        self.tolerated = level
        held, self.held_back = self.held_back, []
        for option in held:
            self.finish(option)
        self.spread_news()

    def spread_news(self) -> None:
        news = self.knowledge.news
        while news:
            goal = self.goals.get(news.pop())
            if goal is not None:
                self.release(goal)
                for option in goal.waiting:
                    option.cost -= _REWARD
                    self.advance(option)

    def wake(self, goal: _Goal, priority: i64, parent: Term | None) -> None:
        goal.priority = priority
        goal.parent = parent
        self.schedule(goal)

    def urge(self, options: list[Option]) -> None:
        """Pass the priority of each option on to the subgoal that it waits for, and from there on down."""
        while options:
            option = options.pop()
            self.matcher.moves += 3
            subgoal = self.awaited(option)
            if subgoal is not None and not option.goal.known and self.goals[option.goal].priority != _ASLEEP:
                priority = self.priority(option)
                if priority + _NOTICEABLE < subgoal.priority:
                    self.wake(subgoal, priority, option.goal)
                    options += subgoal.started

    def release(self, proved: _Goal) -> None:
        """Put to sleep the goals that were sought for this one, unless others wait for them too."""
        pending = [proved]
        others: list[Option] = []
        while pending:
            goal = pending.pop()
            for option in goal.started:
                self.matcher.moves += 3
                subgoal = self.awaited(option)
                if subgoal is not None and subgoal.parent is goal.term:
                    self.wake(subgoal, _ASLEEP, None)
                    pending.append(subgoal)
                    others += subgoal.waiting
        self.urge(others)

    def awaited(self, option: Option) -> _Goal | None:
        subgoals = option.subgoals
        return self.goals.get(subgoals[-1]) if subgoals and not subgoals[-1].known else None
