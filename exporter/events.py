"""From the events of a proof record to a log, under the stack discipline."""

from collections.abc import Callable
from typing import Any, final

from mmtrace.exporter.event_text import Event
from mmtrace.verifier.diagnostics import Fault, quote
from mmtrace.verifier.frames import Frame
from mmtrace.verifier.log import POP, PUSH, SAVE, UNKNOWN_LABEL, Log
from mmtrace.verifier.rules import Rule


@final
class EventReader:
    """Each event adds one to `log.events`, so a fault stands at the event after the last of those."""

    def __init__(self, frame: Frame, find_rule: Callable[[str, str], Rule], essential: bool) -> None:
        self.log = Log(essential)
        self.find_rule = find_rule
        self.theorem = frame.label
        self.popped = 0
        self.saved: set[int] = set()
        self.cited: dict[str, Rule | None] = {h.label: None for h in frame.hypotheses + frame.dummies}
        self.cited[UNKNOWN_LABEL] = None

    def read(self, events: list[Event]) -> None:
        log = self.log
        for event in events:
            if event.op == POP:
                self.expect_top(event.step, "pop")
                log.pop()
                self.popped += 1
            elif event.op == PUSH:
                self.push(event.step, event.fields)
            elif self.popped:
                raise Fault("pop-unused", "the pops before this event feed no inference")
            elif event.op == SAVE:
                self.expect_top(event.step, "save")
                log.save()
                self.saved.add(event.step)
            else:
                self.recall(event.step, event.fields)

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
                if event.get(key, value) != value:
                    raise Fault("recall-altered", f"the recall gives step {step} another {key}")
        log.recall(step)

    def push(self, step: int, event: dict[str, Any]) -> None:
        log = self.log
        if step != len(log.labels):
            raise Fault("step-number", f"the next new step is {len(log.labels)}, not {step}")
        if "label" not in event or "expr" not in event:
            raise Fault("schema", "a push needs 'label' and 'expr', unless it is recalled")
        label: str = event["label"]
        if label not in self.cited:
            self.cited[label] = self.find_rule(label, self.theorem)
        rule = self.cited[label]
        arity = 0 if rule is None else len(rule.essentials) if log.essential else rule.arity
        if self.popped != arity:
            raise Fault("pop-count", f"{quote(label)} takes {arity} entries, but {self.popped} were popped")
        if log.essential:
            self.substitution(step, rule, event.get("substitution", {}))
        log.push(label, event["expr"], rule)
        self.popped = 0

    def substitution(self, step: int, rule: Rule | None, given: dict[str, str | None]) -> None:
        variables: list[str] = [] if rule is None else list(rule.positions)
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
