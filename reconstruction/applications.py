"""How the steps of a proof apply their assertions, as far as its events tell."""

from typing import NamedTuple

from mmtrace.reconstruction.logical_steps import essential_log
from mmtrace.reconstruction.proofs import Proof
from mmtrace.verifier import Frame
from mmtrace.verifier.rules import Rule


class Application(NamedTuple):
    rule: Rule
    values: list[str | None]
    """What each variable of the rule stands for, in the order of its hypotheses. None is unknown."""


def applications(proof: Proof) -> list[Application | None]:
    """The assertion and the substitution of each logical step, in order. A hypothesis or a `?` has none."""
    if not proof.has_events:
        return []
    full = proof._log(True)
    log = essential_log(full, full.stack, True)
    found: list[Application | None] = []
    for step in range(1, len(log.labels)):
        rule = log.rules[step]
        values = log.substitutions.get(step, {})
        found.append(None if rule is None else Application(rule, [values.get(v) for v in rule.positions]))
    return found


def frame_of(rule: Rule) -> Frame:
    """Recover the statement that a rule was made from, since a proof from a trace carries only the rule."""
    variables = {position: variable for variable, position in rule.positions.items()}
    conclusion = rule.conclusion
    filled = "".join([f" {variables[slot.position]}{slot.tail}" for slot in conclusion.slots])
    groups = tuple([tuple([variables[position] for position in group]) for group in rule.disjoint])
    return Frame(rule.label, conclusion.typecode + conclusion.head + filled, rule.hypotheses, groups)


def subformulas(proof: Proof) -> dict[str, int]:
    """What the syntax steps build, each with an estimate of how often the logical steps show it.

    Only those that start with a symbol of their own are given. The text of any other, such as `A = B`,
    may also stand where it is no subformula, as in `U. A = B`.
    """
    if not proof.has_events:
        return {}
    log = proof._log(True)
    if log.essential or not log.stack:
        return {}
    logical = [False] * len(log.labels)
    logical[log.stack[-1]] = True
    shown = [0] * len(log.labels)
    found: dict[str, int] = {}
    for step in range(len(log.labels) - 1, 0, -1):
        rule, expr = log.rules[step], log.exprs[step]
        if rule is None:
            continue
        conclusion = rule.conclusion
        times = 1 if logical[step] else shown[step]
        for slot in conclusion.slots:
            shown[log.argument(step, slot.position)] += times
        if logical[step]:
            for premise in rule.essentials:
                logical[log.argument(step, premise.position)] = True
        elif expr is not None and conclusion.head:
            body = expr.partition(" ")[2]
            found[body] = found.get(body, 0) + times
    return found
