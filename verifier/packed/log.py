"""The logical steps of a proof that the packed machine has just verified, and their events.

They are those of `reconstruction/logical_steps.py`, and the events are numbered as in `verifier/log.py`.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from mmtrace.verifier.log import POP, PUSH, RECALL, SAVE, step_of
from mmtrace.verifier.packed import machine as m
from mmtrace.verifier.packed import tables as t
from mmtrace.verifier.packed.machine import Machine
from mmtrace.verifier.packed.names import Numbering
from mmtrace.verifier.packed.programs import Program

# The columns of a step.
CITED: Final = 0  # the statement
RESULT: Final = 1  # the machine's entry
PUSHED_AT: Final = 2  # among the events
POPPED: Final = 3  # how many pops come just before
STEP: Final = 4


@final
class Log:
    """The logical steps, counted from 1. The arrays are reused for each proof, so their ends may be stale."""

    def __init__(self) -> None:
        self.events = vec[i64]()
        self.length: i64 = 0  # of the events
        self.steps = vec[i64]()
        self.count: i64 = 0  # of the steps
        self.stack = vec[i64]()
        self.top: i64 = 0
        self.pending = vec[i64]()  # entries to visit. A complement (~) is above the count of its premises
        self.numbers = Numbering()  # by row of the machine's entries: the step of each that was saved

    def reset(self, codes: i64) -> None:
        """Make room for a proof. Each code gives at most one step, one push or save, and one pop."""
        if len(self.stack) <= codes:
            self.events = vec[i64]([0] * (4 * codes))
            self.steps = vec[i64]([0] * (2 * (codes + 1) * STEP))
            self.stack = vec[i64]([0] * (2 * codes))
            self.pending = vec[i64]([0] * (4 * codes))
        self.length = self.count = self.top = 0

    def get(self, step: i64, column: i64) -> i64:
        return self.steps[step * STEP + column]

    def argument(self, step: i64, position: i64) -> i64:
        """The step that was popped to make `step`, at `position` from the bottom."""
        return step_of(self.events[self.get(step, PUSHED_AT) - 1 - position])

    def statements(self) -> vec[i64]:
        """What each step cites."""
        return vec[i64]([self.get(step, CITED) for step in range(1, self.count + 1)])

    def record(self, program: Program, machine: Machine) -> None:
        """Walk from the conclusion through the essential hypotheses."""
        self.reset(program.length)
        tables, entries, pending = program.tables, machine.entries, self.pending
        self.numbers.reset(machine.made // m.ENTRY)
        pending[0] = machine.stack[0]
        top: i64 = 1
        while top:
            top -= 1
            entry = pending[top]
            if entry < 0:
                top -= 1
                self.derive(program.cited[entries[~entry + m.CODE]], ~entry, pending[top], entries)
            elif self.numbers.get(entry // m.ENTRY) >= 0:
                self.push(self.numbers.get(entry // m.ENTRY), RECALL)
            else:
                premises = top
                pending[premises] = 0
                pending[top + 1] = ~entry
                top += 2
                cited = program.cited[entries[entry + m.CODE]]
                if tables.is_hypothesis(cited):
                    continue
                frame = tables.get(cited, t.FRAME)
                for position in range(i64(tables.runs[frame]) - 1, -1, -1):
                    if tables.get(i64(tables.runs[frame + 1 + position]), t.KIND) == t.ESSENTIAL:
                        pending[premises] += 1
                        pending[top] = machine.argument(entry, position)
                        top += 1

    def derive(self, cited: i64, result: i64, popped: i64, entries: vec[i64]) -> None:
        """... h1 .. hn -> ... step"""
        for _turn in range(popped):
            self.top -= 1
            self.event(self.stack[self.top], POP)
        step = self.count = self.count + 1
        steps = self.steps
        steps[step * STEP + CITED] = cited
        steps[step * STEP + RESULT] = result
        steps[step * STEP + PUSHED_AT] = self.length
        steps[step * STEP + POPPED] = popped
        self.push(step, PUSH)
        if entries[result + m.IS_SAVED]:
            self.numbers.set(result // m.ENTRY, step)
            self.event(step, SAVE)

    def push(self, step: i64, op: i64) -> None:
        self.event(step, op)
        self.stack[self.top] = step
        self.top += 1

    def event(self, step: i64, op: i64) -> None:
        self.events[self.length] = step << 2 | op
        self.length += 1
