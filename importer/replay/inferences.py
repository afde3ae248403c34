"""Run a logged proof on the stack machine again, and believe nothing that the log says of it."""

from typing import final

from mmtrace.runtime.diagnostics import Fault
from mmtrace.runtime.limits import Limits
from mmtrace.verifier.frames import Frame
from mmtrace.verifier.log import PUSH, RECALL, SAVE, UNKNOWN_LABEL, Log, op_of, step_of
from mmtrace.verifier.machine import Machine
from mmtrace.verifier.rules import Entry, Rule


@final
class Rerun:
    """`event` is the number of the event in hand. The log's pops were checked when it was read."""

    def __init__(self, frame: Frame, log: Log, limits: Limits) -> None:
        self.machine = Machine(frame, limits)
        self.log = log
        self.event = 0

    def run(self, status: str) -> None:
        machine = self.machine
        saved: dict[int, Entry] = {}
        for event in self.log.events:
            self.event += 1
            if op_of(event) == PUSH:
                self.derive(step_of(event))
            elif op_of(event) == SAVE:
                saved[step_of(event)] = machine.stack[machine.top - 1]
            elif op_of(event) == RECALL:
                machine.push(saved[step_of(event)])
        if status == "failed":
            return
        machine.finish()
        # At the essential level, the `?` of an incomplete proof may have been among the syntax steps.
        hidden = self.log.essential and not machine.incomplete
        if machine.incomplete != (status == "incomplete") and not hidden:
            replayed = "incomplete" if machine.incomplete else "verified"
            raise Fault("status", f"the record says {status}, but the proof is {replayed}")

    def derive(self, step: int) -> None:
        machine = self.machine
        log = self.log
        rule = log.rules[step]
        if rule is not None:
            if log.essential:
                self.supply_syntax(rule, log.substitutions[step])
            machine.apply(rule)
        elif log.labels[step] == UNKNOWN_LABEL:
            machine.push_unknown()
        else:
            machine.push(machine.hypotheses[log.labels[step]])
        derived = machine.stack[machine.top - 1].text()
        if derived != log.exprs[step]:
            message = f"{log.labels[step]} gives another expression than step {step} claims"
            raise Fault("expression", message, derived or "null", log.exprs[step] or "null")

    def supply_syntax(self, rule: Rule, substitution: dict[str, str | None]) -> None:
        """... premises -> ... all of the rule's hypotheses, the floating ones typed on trust."""
        machine = self.machine
        base = machine.top - len(rule.essentials)
        premises = machine.stack[base : machine.top]
        premises.reverse()
        values = {position: substitution[variable] for variable, position in rule.positions.items()}
        machine.top = base
        for position, typecode in enumerate(rule.typecodes):
            if position not in values:
                machine.push(premises.pop())
                continue
            value = values[position]
            if value is None:
                machine.push_unknown()
            else:
                machine.push(machine.entry(f"{typecode} {value}" if value else typecode))
