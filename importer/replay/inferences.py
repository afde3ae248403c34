"""Run a proof of a full trace on the stack machine again, and compare each formula with the logged one."""

from typing import final

from mmtrace.runtime.diagnostics import Fault
from mmtrace.runtime.limits import Limits
from mmtrace.verifier.frames import Frame
from mmtrace.verifier.log import PUSH, RECALL, SAVE, UNKNOWN_LABEL, Log, op_of, step_of
from mmtrace.verifier.machine import Machine
from mmtrace.verifier.rules import Entry


@final
class Rerun:
    """Runs one logged proof. `event` is the number of the current event; the pops were checked on reading."""

    def __init__(self, frame: Frame, log: Log, limits: Limits) -> None:
        self.machine = Machine(frame, limits)
        self.log = log
        self.event = min(1, len(log.events))
        self.saved: dict[int, Entry] = {}

    def run(self, status: str) -> None:
        """Go on from the current event."""
        machine, saved, events = self.machine, self.saved, self.log.events
        for index in range(max(0, self.event - 1), len(events)):
            self.event = index + 1
            event = events[index]
            if op_of(event) == PUSH:
                self.derive(step_of(event))
            elif op_of(event) == SAVE:
                saved[step_of(event)] = machine.stack[machine.top - 1]
            elif op_of(event) == RECALL:
                machine.push(saved[step_of(event)])
        if status == "failed":
            return
        machine.finish()
        if machine.incomplete != (status == "incomplete"):
            raise wrong_status(status, "incomplete" if machine.incomplete else "verified")

    def derive(self, step: int) -> None:
        machine = self.machine
        log = self.log
        rule = log.rules[step]
        if rule is not None:
            machine.apply(rule)
        elif log.labels[step] == UNKNOWN_LABEL:
            machine.push_unknown()
        else:
            machine.push(machine.hypotheses[log.labels[step]])
        derived = machine.stack[machine.top - 1].text()
        if derived != log.exprs[step]:
            raise wrong_expression(log.labels[step], step, derived, log.exprs[step])


def wrong_expression(label: str, step: int, derived: str | None, claimed: str | None) -> Fault:
    message = f"{label} gives another expression than step {step} claims"
    return Fault("expression", message, derived or "null", claimed or "null")


def wrong_status(claimed: str, replayed: str) -> Fault:
    return Fault("status", f"the record says {claimed}, but the proof is {replayed}")
