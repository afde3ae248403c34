"""Run the steps that were found on the stack machine. Only what it accepts is called verified."""

from functools import partial
from itertools import combinations, product
from typing import NamedTuple

from mmtrace.importer.drafts.drafts import CheckedStep
from mmtrace.importer.drafts.filling import Filled
from mmtrace.importer.drafts.theorems import Pair, Theorem
from mmtrace.importer.replay.rebuilt import Rebuilt
from mmtrace.runtime.diagnostics import Diagnostic, Fault
from mmtrace.runtime.limits import Limits
from mmtrace.verifier import Frame, Hypothesis
from mmtrace.verifier.grammar.phrasing import Phrasing
from mmtrace.verifier.grammar.steps import Step
from mmtrace.verifier.log import UNKNOWN_LABEL, Log


class Run(NamedTuple):
    """The proof of the goal, as the machine ran it. A step that was not found is a `?` in it."""

    frame: Frame
    log: Log
    cited: list[str]
    is_whole: bool
    doubt: Diagnostic | None
    """About a typing that could not be decided."""


def goal_step(theorem: Theorem, filled: Filled) -> int:
    """Of the steps that state the theorem, the last that was found."""
    stating = [each for each in filled.steps.values() if each.expr == theorem.statement.expr]
    return max(reversed(stating), key=lambda each: each.status == "verified").step


def used_steps(filled: Filled, goal: int) -> list[CheckedStep]:
    used = {goal}
    for step in reversed(filled.steps.values()):
        if step.step in used:
            used.update(step.premises)
    return [step for step in filled.steps.values() if step.step in used]


def needed_pairs(theorem: Theorem, filled: Filled, steps: list[CheckedStep]) -> list[Pair]:
    """The `$d` pairs that the assertions of these steps call for, in the order of the variables."""
    order = {name: at for at, name in enumerate(theorem.typecodes)}
    pairs: set[Pair] = set()
    for step in steps:
        if step.step in filled.substitutions and step.label is not None:
            rule = theorem.language.rule(theorem.statement, step.label)
            texts = {rule.positions[name]: text for name, text in filled.substitutions[step.step].items()}
            for group in rule.disjoint:
                held = [order.keys() & (texts[position] or "").split() for position in group]
                pairs.update(pair for sets in combinations(held, 2) for pair in product(*sets))
    return sorted({(x, y) if order[x] < order[y] else (y, x) for x, y in pairs if x != y})


def run_proof(theorem: Theorem, filled: Filled, steps: list[CheckedStep], limits: Limits) -> Run:
    """The last of `steps` is the goal. Raises Fault, with the number of a step, if the machine refuses."""
    pairs = needed_pairs(theorem, filled, steps) if theorem.is_new else []
    symbols = set(" ".join(step.expr or "" for step in steps).split())
    while True:
        frame, log = theorem.frame(symbols, pairs), Log()
        try:
            rebuilt = _run(theorem, frame, filled, steps, limits, log)
        except Fault as fault:
            # A syntax axiom may have a `$d` too, which only the machine notices.
            if not (theorem.is_new and fault.cause.missing):
                raise
            pairs += fault.cause.missing
        else:
            is_whole = not rebuilt.has_unknown and rebuilt.doubt is None
            return Run(frame, log, rebuilt.cited, is_whole, rebuilt.doubt)


def run_each_step(theorem: Theorem, filled: Filled, limits: Limits) -> None:
    """Check every step that was found, with those that were not as hypotheses. Raises Fault as above."""
    steps = [each for each in filled.steps.values() if each.expr is not None]
    assumed = {each.step: each for each in steps if each.status != "verified"}
    steps = [each._replace(label=f"step {each.step}") if each.step in assumed else each for each in steps]
    frame = theorem.frame(theorem.symbols, [tuple(theorem.typecodes)])
    extra = [
        Hypothesis(each.label or "", "essential", each.expr or "") for each in steps if each.step in assumed
    ]
    frame = frame._replace(expr=steps[-1].expr or "", hypotheses=(*frame.hypotheses, *extra))
    _run(theorem, frame, filled, steps, limits, None)


def _run(
    theorem: Theorem, frame: Frame, filled: Filled, steps: list[CheckedStep], limits: Limits, log: Log | None
) -> Rebuilt:
    find_rule = partial(theorem.language.rule, theorem.statement)
    index = {step.step: at for at, step in enumerate(steps)}
    logical = []
    for step in steps:
        label, substitution = step.label or UNKNOWN_LABEL, filled.substitutions.get(step.step)
        rule = None if substitution is None else find_rule(label)
        premises = [index[premise] for premise in step.premises]
        logical.append(Step(step.step, label, rule, premises, substitution or {}, step.expr))
    rebuilt = Rebuilt(frame, find_rule, limits)
    phrasing = Phrasing(theorem.language.grammar, theorem.statement.index, frame, limits.proof_size)
    rebuilt.check(phrasing, logical, len(logical) - 1, log)
    return rebuilt
