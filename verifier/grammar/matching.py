"""Find the substitution of a step from its formula and those of its premises.

Formulas are matched as text, since no grammar need cover the typecode of a whole statement. The grammar says
only where the value of a variable may end. A value is a body, as in `rules`; values are listed by the
position of the variable's hypothesis, with None for one that is not known.
"""

from typing import Final, final

from mypy_extensions import i64

from mmtrace.runtime.diagnostics import Fault
from mmtrace.verifier.frames import Frame
from mmtrace.verifier.grammar.chart import MOVE
from mmtrace.verifier.grammar.phrasing import Phrasing
from mmtrace.verifier.grammar.restrictions import Restrictions
from mmtrace.verifier.rules import Rule, Template

Values = list[str | None]

_MOST_UNTYPED: Final = 5000  # attempts at a match that ignores the grammar

# How good a substitution is, from worst to best.
_ILL_TYPED: Final = 0
_BREAKS_DISJOINT: Final = 1
_UNDECIDED: Final = 2  # its typing can be neither derived nor ruled out
_SOUND: Final = 3


@final
class Goal:
    """A hypothesis, with the number of its premise, or the conclusion (0), and its formula."""

    def __init__(self, template: Template, expr: str, premise: int) -> None:
        self.template = template
        self.expr = expr
        self.premise = premise


@final
class Attempt:
    """A partial match.

    It stops at a slot of a goal, at `offset` in the formula (0 if the goal is not begun).
    """

    def __init__(self, values: Values, goal: i64, slot: i64, offset: i64) -> None:
        self.values = values
        self.goal = goal
        self.slot = slot
        self.offset = offset


@final
class Matching:
    """The search for one step's substitution.

    `exprs` are the formulas of its premises and then its own, each None if it is not known.
    """

    def __init__(self, phrasing: Phrasing, frame: Frame, rule: Rule, exprs: list[str | None]) -> None:
        self.phrasing = phrasing
        self.restrictions = phrasing.restrictions or Restrictions(frame)
        self.rule = rule
        self.ambiguous = False
        self.undecided: str | None = None  # a typecode that the grammar cannot decide, if the search gave up
        self.is_complete = None not in exprs  # if so, no other step depends on which values are chosen
        self.goals: list[Goal] = []
        for index, template in enumerate([*rule.essentials, rule.conclusion]):
            expr = exprs[index]
            if expr is not None:
                self.goals.append(Goal(template, expr, (index + 1) % len(exprs)))
        # The fewer variables a goal has, the more surely it binds them.
        self.goals.sort(key=_slot_count)
        self.stuck = Attempt([], -1, 0, 0)  # at the start of the furthest goal
        self.pending: list[Attempt] = []

    def solve(self, given: Values) -> Values:
        """The best values that fit. If they are ill typed or break a `$d`, so are all others."""
        found = self.search(given, True)
        undecided = self.undecided_typecode()
        if found is not None and (undecided is None or (self.is_complete and self.merit(found) == _SOUND)):
            return found
        # The grammar may have missed a value, so try every place where one could end.
        other = self.search(given, False)
        if found is None or (other is not None and self.merit(other) > self.merit(found)):
            found = other
        will_do = found is not None and self.is_complete and self.merit(found) >= _UNDECIDED
        if self.pending and undecided is not None and not will_do:  # one that was not tried might
            self.ambiguous, self.undecided = True, undecided
            return given
        if found is None:
            raise self.mismatch()
        return found

    def undecided_typecode(self) -> str | None:
        for position in self.rule.positions.values():
            if not self.phrasing.decides(self.rule.typecodes[position]):
                return self.rule.typecodes[position]
        return None

    def search(self, given: Values, typed: bool) -> Values | None:
        """Try the possible values. With `typed`, a value may end only where the grammar lets it."""
        self.pending = [Attempt(given, 0, 0, 0)]
        best: Values | None = None
        best_merit = -1
        rival = _SOUND if self.is_complete else _UNDECIDED  # two of this merit make the step ambiguous
        attempts = 0
        while self.pending and (typed or attempts < _MOST_UNTYPED):
            attempts += 1
            attempt = self.pending.pop()
            if not self.advance(attempt, typed):
                continue
            if best is None and not self.pending:
                return attempt.values
            merit = self.merit(attempt.values)
            if min(merit, best_merit) >= rival:
                self.ambiguous = True
                self.pending.clear()
            if merit > best_merit:
                best, best_merit = attempt.values, merit
        return best

    def advance(self, attempt: Attempt, typed: bool) -> bool:
        """Whether the values fit all goals. At a variable with no value, each choice becomes an attempt."""
        values, slot, offset = attempt.values, attempt.slot, attempt.offset
        for number in range(attempt.goal, len(self.goals)):
            template, expr = self.goals[number].template, self.goals[number].expr
            self.phrasing.budget.spend(1 + len(expr) // MOVE)
            if not offset:
                if number > self.stuck.goal:
                    self.stuck = Attempt(values, number, 0, 0)
                offset = _past(expr, _past(expr, 0, template.typecode), template.head)
            while offset >= 0 and slot < len(template.slots):
                value = values[template.slots[slot].position]
                if value is None:
                    self.branch(Attempt(values, number, slot, offset), typed)
                    return False
                offset = _past(expr, _past(expr, offset, value), template.slots[slot].tail)
                slot += 1
            if offset != len(expr):
                return False
            slot = offset = 0
        return True

    def branch(self, attempt: Attempt, typed: bool) -> None:
        goal = self.goals[attempt.goal]
        slot = goal.template.slots[attempt.slot]
        rest = goal.expr[attempt.offset :]
        only = _only_length(goal.template, attempt, len(rest))
        if only is not None:
            lengths = [only] if only >= 0 else []
        elif typed:
            lengths = self.phrasing.prefixes(self.rule.typecodes[slot.position], rest)
        else:
            self.phrasing.budget.spend(len(rest) // MOVE)
            lengths = [length for length in range(len(rest) + 1) if _is_boundary(rest, length)]
        for length in lengths[::-1]:
            if _is_boundary(rest, length) and _past(rest, length, slot.tail) >= 0:
                values = attempt.values.copy()
                values[slot.position] = rest[:length]
                self.phrasing.budget.spend(1 + (len(values) + length) // MOVE)
                self.pending.append(Attempt(values, attempt.goal, attempt.slot, attempt.offset))

    def merit(self, values: Values) -> int:
        phrasing = self.phrasing
        merit = _SOUND
        for position, value in enumerate(values):
            typecode = self.rule.typecodes[position]
            if value is None or phrasing.derive(typecode, value[1:]) is not None:
                continue
            if not phrasing.decides(typecode):
                merit = min(merit, _UNDECIDED)
            elif phrasing.derive_leniently(typecode, value[1:]) is not None:
                merit = _BREAKS_DISJOINT
            else:
                return _ILL_TYPED
        symbols = [(value or "").split() for value in values]
        phrasing.budget.spend(len(self.rule.disjoint) * sum(map(len, symbols)))
        return merit if self.restrictions.allow(self.rule.disjoint, symbols) else _BREAKS_DISJOINT

    def mismatch(self) -> Fault:
        rule, goal = self.rule, self.goals[self.stuck.goal]
        values = self.stuck.values.copy()
        for variable, position in rule.positions.items():
            if values[position] is None:
                values[position] = f" <{variable}>"
        expected = self.filled(goal.template, values)
        if not goal.premise:
            message = f"the formula does not match the conclusion of {rule.label}"
            return Fault("expression", message, expected, goal.expr)
        hypothesis = rule.hypotheses[goal.template.position].label
        message = f"premise number {goal.premise} does not match hypothesis {hypothesis} of {rule.label}"
        return Fault("hypothesis-mismatch", message, expected, goal.expr)

    def filled(self, template: Template, values: Values) -> str | None:
        """The template's instance, if all its variables have values."""
        pieces = [template.typecode, template.head]
        for slot in template.slots:
            value = values[slot.position]
            if value is None:
                return None
            self.phrasing.budget.spend(1 + len(value) // MOVE)
            pieces += [value, slot.tail]
        return "".join(pieces)


def _slot_count(goal: Goal) -> int:
    return len(goal.template.slots)


def _only_length(template: Template, attempt: Attempt, room: int) -> int | None:
    """The length of the slot's value, if no other unknown variable shares the `room` that is left."""
    position = template.slots[attempt.slot].position
    times = 0
    for index in range(attempt.slot, len(template.slots)):
        slot = template.slots[index]
        value = attempt.values[slot.position]
        if slot.position == position:
            times += 1
        elif value is None:
            return None
        room -= len(slot.tail) + len(value or "")
    return room // times


def _is_boundary(text: str, offset: int) -> bool:
    return offset == len(text) or text[offset] == " "


def _past(text: str, offset: i64, piece: str) -> i64:
    """The offset after `piece`, if it stands at `offset` as whole symbols.

    Otherwise -1, also for offset -1.
    """
    if offset < 0 or not text.startswith(piece, offset) or not _is_boundary(text, offset + len(piece)):
        return -1
    return offset + len(piece)
