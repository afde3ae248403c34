"""The events of a proof that the packed machine has just verified, as `verifier/log.py` has them."""

from typing import Final, final

from librt.vecs import append, pop, vec
from mypy_extensions import i64

from mmtrace.verifier.log import POP, PUSH, RECALL, SAVE, step_of
from mmtrace.verifier.packed import tables as t
from mmtrace.verifier.packed.machine import ENTRY, Machine
from mmtrace.verifier.packed.programs import SAVE_CODE, Program
from mmtrace.verifier.packed.tables import Tables

# The columns of a step.
CITED: Final = 0  # the statement
RESULT: Final = 1  # the machine's entry
PUSHED_AT: Final = 2  # among the events
POPPED: Final = 3  # how many pops come just before
ORIGIN: Final = 4  # in a log of logical steps, the step of the full log
LOGICAL: Final = 5  # in a full log, the number among the logical steps, or 0
IS_SAVED: Final = 6
STEP: Final = 7


@final
class Log:
    """Steps count from 1. One object serves proof after proof, so the arrays may be longer than their use."""

    def __init__(self) -> None:
        self.events = vec[i64]()
        self.length: i64 = 0  # of the events
        self.steps = vec[i64]()
        self.count: i64 = 0  # of the steps
        self.stack = vec[i64]()
        self.top: i64 = 0

    def reset(self, codes: i64) -> None:
        """A code makes at most one step, one push or save, and one pop."""
        if len(self.stack) <= codes:
            self.events = vec[i64]([0] * (4 * codes))
            self.steps = vec[i64]([0] * (2 * (codes + 1) * STEP))
            self.stack = vec[i64]([0] * (2 * codes))
        self.length = self.count = self.top = 0

    def get(self, step: i64, column: i64) -> i64:
        return self.steps[step * STEP + column]

    def put(self, step: i64, column: i64, value: i64) -> None:
        self.steps[step * STEP + column] = value

    def event(self, step: i64, op: i64) -> None:
        self.events[self.length] = step << 2 | op
        self.length += 1

    def derive(self, cited: i64, result: i64, popped: i64) -> i64:
        """... h1 .. hn -> ... step"""
        for _turn in range(popped):
            self.top -= 1
            self.event(self.stack[self.top], POP)
        step = self.count = self.count + 1
        self.put(step, CITED, cited)
        self.put(step, RESULT, result)
        self.put(step, PUSHED_AT, self.length)
        self.put(step, POPPED, popped)
        self.put(step, LOGICAL, 0)
        self.put(step, IS_SAVED, 0)
        self.push(step, PUSH)
        return step

    def push(self, step: i64, op: i64) -> None:
        self.event(step, op)
        self.stack[self.top] = step
        self.top += 1

    def save(self) -> i64:
        step = self.stack[self.top - 1]
        self.put(step, IS_SAVED, 1)
        self.event(step, SAVE)
        return step

    def argument(self, step: i64, position: i64) -> i64:
        """The step that was popped to make `step`, at `position` from the bottom."""
        return step_of(self.events[self.get(step, PUSHED_AT) - 1 - position])

    def record(self, program: Program, machine: Machine) -> None:
        """Become the full log of `program`."""
        self.reset(program.length)
        saved = vec[i64](capacity=64)
        result = len(program.hypotheses) * ENTRY
        for at in range(program.length):
            code = i64(program.codes[at])
            if code == SAVE_CODE:
                saved = append(saved, self.save())
            elif code >= len(program.cited):
                self.push(saved[code - len(program.cited)], RECALL)
            elif machine.actions[code] < 0:
                self.derive(program.cited[code], ~machine.actions[code], 0)
            else:
                self.derive(program.cited[code], result, i64(machine.rules.runs[machine.actions[code]]))
                result += ENTRY

    def keep_logical(self, full: "Log", tables: Tables) -> None:
        """Become the log of the logical steps of `full`, as in `reconstruction/logical_steps.py`."""
        self.reset(full.length)
        pending = vec[i64]([full.stack[0]], capacity=64)  # a negative step has its premises on the stack
        while len(pending):
            pending, step = pop(pending)
            if step < 0:
                pending, premises = pop(pending)
                number = self.derive(full.get(-step, CITED), full.get(-step, RESULT), premises)
                self.put(number, ORIGIN, -step)
                full.put(-step, LOGICAL, number)
                if full.get(-step, IS_SAVED):
                    self.save()
            elif full.get(step, LOGICAL):
                self.push(full.get(step, LOGICAL), RECALL)
            else:
                pending = _with_premises(pending, full, step, tables)


def _with_premises(pending: vec[i64], full: Log, step: i64, tables: Tables) -> vec[i64]:
    """Adds how many premises `step` has, its negative, and those premises, the first on top."""
    count = len(pending)
    pending = append(append(pending, 0), -step)
    position = full.get(step, POPPED)
    frame = tables.get(full.get(step, CITED), t.FRAME)
    while position > 0:
        position -= 1
        if tables.get(i64(tables.runs[frame + 1 + position]), t.KIND) == t.ESSENTIAL:
            pending[count] += 1
            pending = append(pending, full.argument(step, position))
    return pending
