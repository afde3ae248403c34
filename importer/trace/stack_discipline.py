"""Turn the events of a proof record into a log, and check that they use the stack properly.

That is the *stack discipline*: for example, a pop must take the top step, and a recall needs an earlier save.
"""

from collections.abc import Callable
from typing import Any, final

from mypy_extensions import mypyc_attr

from mmtrace.runtime.diagnostics import Fault, quote
from mmtrace.verifier.frames import Frame
from mmtrace.verifier.log import POP, PUSH, RECALL, SAVE, UNKNOWN_LABEL, Log
from mmtrace.verifier.rules import Rule


@final
@mypyc_attr(acyclic=True)
class Event:
    """`fields` is a JSON object that has passed its schema. `label` is None unless `expr` is given too."""

    __slots__ = ("expr", "fields", "label", "op", "step")

    def __init__(self, fields: dict[str, Any]) -> None:
        name: str = fields["op"]
        self.op = (
            POP if name == "pop" else SAVE if name == "save" else RECALL if fields.get("recalled") else PUSH
        )
        self.step: int = fields["step"]
        self.label: str | None = fields.get("label") if "expr" in fields else None
        self.expr: str | None = fields.get("expr")
        self.fields = fields


@final
class EventReader:
    """Builds the log. Each event adds one to `log.events`, so its length tells at which event a fault is."""

    def __init__(self, frame: Frame, find_rule: Callable[[str, str], Rule], essential: bool) -> None:
        self.log = Log(essential)
        self.find_rule = find_rule
        self.theorem = frame.label
        self.popped = 0
        self.saved: set[int] = set()
        self.cited: dict[str, Rule | None] = {h.label: None for h in frame.hypotheses + frame.dummies}
        self.cited[UNKNOWN_LABEL] = None

    def read(self, event: Event, step: int) -> None:
        """Take one event. `step` replaces the event's own number, so that one object can serve many steps."""
        if event.op == POP:
            self.expect_top(step, "pop")
            self.log.pop()
            self.popped += 1
        elif event.op == PUSH:
            self.push(step, event)
        elif self.popped:
            raise Fault("pop-unused", "the pops before this event feed no inference")
        elif event.op == SAVE:
            self.expect_top(step, "save")
            self.log.save()
            self.saved.add(step)
        else:
            self.recall(step, event.fields)

    def expect_top(self, step: int, op: str) -> None:
        stack = self.log.stack
        if not stack or stack[-1] != step:
            top = f"step {stack[-1]} is on top" if stack else "the stack is empty"
            raise Fault("stack-discipline", f"{op} of step {step}, but {top}")

    def recall(self, step: int, event: dict[str, Any]) -> None:
        log = self.log
        if step not in self.saved:
            raise Fault("recall-unsaved", f"step {step} is recalled, but was never saved")
        if len(event) > 3:
            for key, value in (("label", log.labels[step]), ("expr", log.exprs[step])):
                if event.get(key) not in (None, value):
                    raise Fault("recall-altered", f"the recall gives step {step} another {key}")
        log.recall(step)

    def push(self, step: int, event: Event) -> None:
        log = self.log
        if step != len(log.labels):
            raise Fault("step-number", f"the next new step is {len(log.labels)}, not {step}")
        label = event.label
        if label is None:
            raise Fault("schema", "a push needs 'label' and 'expr', unless it is recalled")
        rule = self.cited.get(label)
        if rule is None and label not in self.cited:
            rule = self.cited[label] = self.find_rule(label, self.theorem)
        arity = 0 if rule is None else len(rule.essentials) if log.essential else rule.arity
        if self.popped != arity:
            raise Fault("pop-count", f"{quote(label)} takes {arity} entries, but {self.popped} were popped")
        if log.essential:
            self.substitution(step, rule, event.fields.get("substitution", {}))
        log.push(label, event.expr, rule)
        self.popped = 0

    def substitution(self, step: int, rule: Rule | None, given: dict[str, str | None]) -> None:
        variables: list[str] = [] if rule is None else list(rule.positions)
        if len(given) > len(variables):  # a table gives each substitution every variable, with null
            given = {name: value for name, value in given.items() if value is not None or name in variables}
        if set(given) != set(variables):
            expected = " ".join(variables) or "no variables"
            raise Fault("substitution", "the substitution is for other variables", expected, " ".join(given))
        if rule is not None:
            self.log.substitutions[step] = given

    def finish(self, failed: bool) -> None:
        if self.popped:
            raise Fault("pop-unused", "the last pops feed no inference")
        if not failed and len(self.log.stack) != 1:
            raise Fault("stack-left-over", f"the events leave {len(self.log.stack)} entries, not one")
