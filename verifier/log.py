"""The events of one proof: every push, pop, save and recall.

The stack machine writes a log as it runs; a trace reader writes the same log from a file. A library has
tens of millions of events, so each is one integer: its step number above two bits of operation.
"""

from typing import Final, final

from mypy_extensions import i64

from mmtrace.verifier.rules import Rule

PUSH: Final = 0
POP: Final = 1
SAVE: Final = 2
RECALL: Final = 3
UNKNOWN_LABEL: Final = "?"


def op_of(event: i64) -> i64:
    return event & 3


def step_of(event: i64) -> i64:
    return event >> 2


@final
class Log:
    """The events, and what is known of each step.

    Steps count from 1, so the lists have a filler at index 0.
    """

    def __init__(self, essential: bool = False) -> None:
        self.essential = essential  # whether the syntax steps are left out
        self.events: list[int] = []
        self.stack: list[int] = []
        self.saved: list[int] = []
        self.labels: list[str] = [""]
        self.exprs: list[str | None] = [None]  # None where an unknown step leaves it open
        self.rules: list[Rule | None] = [None]  # None for a hypothesis or an unknown step
        self.pushed_at: list[int] = [0]
        self.substitutions: dict[int, dict[str, str | None]] = {}  # at the essential level

    def __reduce__(self) -> tuple[object, ...]:
        return _restore, (self.essential, self.events, self.labels, self.exprs, self.substitutions)

    def push(self, label: str, expr: str | None, rule: Rule | None) -> None:
        step = len(self.labels)
        self.labels.append(label)
        self.exprs.append(expr)
        self.rules.append(rule)
        self.pushed_at.append(len(self.events))
        self.events.append(step << 2 | PUSH)
        self.stack.append(step)

    def pop(self, count: int = 1) -> None:
        for _ in range(count):
            self.events.append(self.stack.pop() << 2 | POP)

    def save(self) -> None:
        self.saved.append(self.stack[-1])
        self.events.append(self.stack[-1] << 2 | SAVE)

    def recall(self, step: int) -> None:
        self.events.append(step << 2 | RECALL)
        self.stack.append(step)

    def argument(self, step: int, position: int) -> int:
        """The step that was popped to make `step`, at `position` from the bottom."""
        return step_of(self.events[self.pushed_at[step] - 1 - position])

    def arguments(self, step: int) -> list[int]:
        """The steps that were popped to make `step`, bottom first."""
        arguments: list[int] = []
        index = self.pushed_at[step] - 1
        while index >= 0 and op_of(self.events[index]) == POP:
            arguments.append(step_of(self.events[index]))
            index -= 1
        return arguments


def _restore(
    essential: bool,
    events: list[int],
    labels: list[str],
    exprs: list[str | None],
    substitutions: dict[int, dict[str, str | None]],
) -> Log:
    """Unpickle a log. Its rules are not sent to another process."""
    log = Log(essential)
    log.substitutions = substitutions
    for event in events:
        if op_of(event) == PUSH:
            log.push(labels[step_of(event)], exprs[step_of(event)], None)
        elif op_of(event) == POP:
            log.pop()
        elif op_of(event) == SAVE:
            log.save()
        else:
            log.recall(step_of(event))
    return log
