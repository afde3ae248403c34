"""The logical steps of a proof, as a log of their own and as a DAG.

A step is logical if it is the last one, or fills a `$e` slot of a logical step. No typecode is special.
"""

from typing import Final

from mmtrace.reorder import Dag
from mmtrace.verifier.log import POP, PUSH, SAVE, Log, op_of, step_of

UNKNOWN_TEXT: Final = "?"


def essential_log(log: Log, roots: list[int], substitutions: bool) -> Log:
    """The events that derive the steps `roots`, without the syntax steps. Steps are numbered anew."""
    if log.essential:
        return log
    essential = Log(True)
    saved = set(log.saved)
    numbers: dict[int, int] = {}
    pending = roots[::-1]  # a negative step is one whose premises are now on the stack
    while pending:
        step = pending.pop()
        if step < 0:
            numbers[-step] = len(essential.labels)
            _derive(log, -step, essential, substitutions)
            if -step in saved:
                essential.save()
        elif step in numbers:
            essential.recall(numbers[step])
        else:
            pending.append(-step)
            pending += reversed(_premises(log, step))
    return essential


def _premises(log: Log, step: int) -> list[int]:
    """The arguments that fill `$e` slots; all of them, in a log that comes without rules."""
    rule = log.rules[step]
    if rule is None:
        return log.arguments(step)
    return [log.argument(step, template.position) for template in rule.essentials]


def _derive(log: Log, step: int, essential: Log, substitutions: bool) -> None:
    rule = log.rules[step]
    essential.pop(len(log.arguments(step)) if rule is None else len(rule.essentials))
    if substitutions and rule is not None:
        substitution: dict[str, str | None] = {}
        for variable, position in rule.positions.items():
            expr = log.exprs[log.argument(step, position)]
            substitution[variable] = None if expr is None else expr.partition(" ")[2]
        essential.substitutions[len(essential.labels)] = substitution
    essential.push(log.labels[step], log.exprs[step], rule)


def logical_roots(log: Log, goal: str, failed: bool) -> list[int]:
    """The steps from which to look for logical steps.

    Normally that is the last one. A failed proof has no conclusion, so those left with the goal's typecode
    stand in.
    """
    if not failed:
        return log.stack
    typecode = goal.partition(" ")[0]
    return [step for step in log.stack if (log.exprs[step] or "").partition(" ")[0] == typecode]


def build_dag(theorem: str, essential: Log, goal: str = UNKNOWN_TEXT) -> Dag:
    """A vertex for each new step, whose premises are the pops just before it.

    Where a `?` hides the formula of the last step, it is `goal`.
    """
    citations: list[list[int]] = []
    popped: list[int] = []
    for event in essential.events:
        if op_of(event) == POP:
            popped.append(step_of(event) - 1)
        elif op_of(event) == PUSH:
            popped.reverse()
            citations.append(popped)
            popped = []
    exprs = [expr or UNKNOWN_TEXT for expr in essential.exprs[1:]]
    exprs[-1] = essential.exprs[-1] or goal
    return Dag(citations, theorem=theorem, labels=essential.labels[1:], exprs=exprs)


def pushes(log: Log) -> list[tuple[int, bool, int]]:
    """For each push: its step, whether it is a recall, and how many entries were popped for it."""
    found: list[tuple[int, bool, int]] = []
    popped = 0
    for event in log.events:
        if op_of(event) == POP:
            popped += 1
        elif op_of(event) != SAVE:
            found.append((step_of(event), op_of(event) != PUSH, popped))
            popped = 0
    return found
