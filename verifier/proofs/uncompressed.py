"""The normal proof format, and the packed and explicit ones that the `metamath` program adds to it.

A step is `[name:][target=]label`. Packed: a later step may give `name` as its label to recall this one.
Explicit: `target` is the hypothesis that the step fills, and overrides the order of the steps.
"""

from typing import final

from mmtrace.runtime.diagnostics import Fault, quote
from mmtrace.verifier.log import UNKNOWN_LABEL
from mmtrace.verifier.machine import SAVE_CODE, UNKNOWN_CODE
from mmtrace.verifier.proofs.programs import Program
from mmtrace.verifier.source.files import departure
from mmtrace.verifier.source.parser import is_label


@final
class Step:
    def __init__(self, word: int, target: str, named: bool) -> None:
        self.word = word
        self.target = target
        self.named = named
        self.code = UNKNOWN_CODE
        self.recalls: Step | None = None
        self.arguments: list[Step] | None = None  # found only for explicit proofs
        self.slot = -1  # its place among the saved steps, once it is saved


def read_uncompressed(program: Program) -> None:
    steps: list[Step] = []
    explicit = "=" in program.text
    if explicit:
        program.depart(departure("format-explicit", "the proof is in the explicit format"))
    elif ":" in program.text:
        program.depart(departure("format-packed", "the proof is in the packed format"))
    try:
        _read_steps(program, steps)
        if explicit:
            steps = _by_targets(program, steps)
    finally:
        _write_codes(program, steps)


def _read_steps(program: Program, steps: list[Step]) -> None:
    codes = {statement.label: code for code, statement in enumerate(program.cited)}
    named: dict[str, Step] = {}
    for index, word in enumerate(program.words):
        program.fault_word = index
        name, target, label = _split(word) if ":" in word or "=" in word else ("", "", word)
        step = Step(index, target, name != "")
        if label in named:
            step.recalls = named[label]
        elif label != UNKNOWN_LABEL:
            if label not in codes:
                statement = program.resolve(label)
                codes[label] = len(program.cited)
                program.cited.append(statement)
                if statement.variable:
                    program.dummies.append(statement)
            step.code = codes[label]
        if name:
            if name in named or program.catalogue.number(name) is not None:
                raise Fault("name-in-use", f"step name {quote(name)} is already a step name or a label")
            named[name] = step.recalls or step
        steps.append(step)


def _split(word: str) -> tuple[str, str, str]:
    name, colon, rest = word.rpartition(":")
    target, equals, label = rest.rpartition("=")
    if (colon and not is_label(name)) or (equals and not is_label(target)):
        raise Fault("step-malformed", f"{quote(word)} is not of the form [name:][target=]label")
    return name, target, label


def _by_targets(program: Program, steps: list[Step]) -> list[Step]:
    """The steps in the order of the hypotheses that they name."""
    hypotheses: dict[int, list[str]] = {UNKNOWN_CODE: []}
    stack: list[Step] = []
    for step in steps:
        program.fault_word = step.word
        if step.code not in hypotheses:
            cited = program.cited[step.code]
            hypotheses[step.code] = [] if cited.is_hypothesis else [h.label for h in cited.mandatory()]
        wanted = hypotheses[step.code]
        if len(wanted) > len(stack):
            return steps  # for the machine to refuse, with its own message
        given = {argument.target: argument for argument in [stack.pop() for _ in wanted]}
        for label in wanted:
            if label not in given:
                raise Fault("target-mismatch", f"no argument of this step has the target {quote(label)}")
        step.arguments = [given[label] for label in wanted]
        stack.append(step)
    if len(stack) > 1:
        return steps
    if stack[0].target != program.theorem.label:
        raise Fault("target-mismatch", "the target of the last step is not the theorem")
    return _post_order(stack[0])


def _post_order(last: Step) -> list[Step]:
    """Put the steps in order, premises first.

    A named step is derived where it is first needed, which after reordering may be at one of its recalls.
    """
    order: list[Step] = []
    derived: set[int] = set()
    pending = [(last, False)]
    while pending:
        step, ready = pending.pop()
        original = step.recalls or step
        if ready or original.word in derived:
            order.append(step)
        else:
            derived.add(original.word)
            pending.append((original, True))
            pending += [(argument, False) for argument in reversed(original.arguments or [])]
    return order


def _write_codes(program: Program, steps: list[Step]) -> None:
    size = len(program.cited)
    for step in steps:
        slot = (step.recalls or step).slot
        program.codes.append(slot if slot >= 0 else step.code)
        program.places.append(step.word)
        if slot < 0 and step.named:
            step.slot = size
            size += 1
            program.codes.append(SAVE_CODE)
            program.places.append(step.word)
