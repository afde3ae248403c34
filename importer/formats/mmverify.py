"""Proofs from the JSON of two exporters, one built on mmverify.py and one on the program `metamath`.

Both write an object from each theorem's label to a list of its steps. The second (`SHOW PROOF * /JSON`)
writes it into a log of the session, and by default lists only the steps of typecode `|-`.
"""

import re
from collections.abc import Iterator
from functools import partial
from typing import Any, Final

from mmtrace.importer.formats.entries import Entry, Reading
from mmtrace.importer.formats.json_values import JsonValues
from mmtrace.importer.formats.modelling import checked
from mmtrace.importer.inputs import Input
from mmtrace.importer.kinds import METAMATH_LOG
from mmtrace.reconstruction.logical_steps import UNKNOWN_TEXT, build_dag, essential_log
from mmtrace.reconstruction.proofs import Proof
from mmtrace.runtime.diagnostics import Diagnostic, InputError, quote
from mmtrace.verifier.log import UNKNOWN_LABEL, Log

TURNSTILE: Final = "|-"  # part of the mmverify format; nothing else here knows a typecode

_OPENING = re.compile(r'\{\s*(\}\s*(\n|\Z)|"[^"\s]+"\s*:\s*\[)')
_LOOK_AHEAD = 1000  # characters, to tell a line of the log from the start of the JSON

Steps = dict[int, Any]
"""The entries of one proof by their step numbers, in rising order."""


def mmverify_entries(source: Input, reading: Reading) -> Iterator[Entry]:
    from pydantic import TypeAdapter

    from mmtrace.schemas.base import Text
    from mmtrace.schemas.steps import ListedStep

    names, entries = TypeAdapter(Text), TypeAdapter(list[ListedStep])
    has_turnstile = f'"{TURNSTILE}"' in source.head

    def proof(theorem: str, value: object, place: Diagnostic) -> Proof:
        checked(names.validate_python, theorem, place)
        steps = _by_number(checked(entries.validate_python, value, place), place)
        log = _log(steps)
        warning = place._replace(severity="warning")
        if typecode := _other_judgement(steps, has_turnstile):
            message = (
                f"the mmverify format marks logical steps only by the typecode {TURNSTILE}, so the DAG lacks "
                f"the premises of steps of typecode {quote(typecode)}; use the database or a trace"
            )
            reading.warn(warning._replace(code="mmverify-typecode", message=message))
        if len(log.labels) - 1 > len(steps):
            message = (
                f"the file leaves out steps of this proof, which are read as '{UNKNOWN_LABEL}'; metamath "
                f"lists those that are unknown or not of typecode {TURNSTILE} only with /FULL_JSON /ALL"
            )
            reading.warn(warning._replace(code="incomplete", message=message))
        dag = build_dag(theorem, essential_log(log, log.stack[-1:], False))
        if UNKNOWN_LABEL in log.labels:
            return Proof(dag, None, "incomplete")
        # If steps are left out, the conclusion may be one of them, and the rest would look like a finished
        # proof.
        return Proof(dag, None, "verified" if max(steps) == len(steps) else "unchecked")

    values = JsonValues(source, reading.limits.line_length)
    for theorem, value in _theorems(values, source):
        place = Diagnostic("mmverify", "", file=source.name, line=values.line, theorem=theorem)
        yield Entry(theorem, partial(proof, theorem, value, place))


def _theorems(values: JsonValues, source: Input) -> Iterator[tuple[str, Any]]:
    """The members of each object. A log has one for each SHOW PROOF, between lines that are not JSON."""
    in_log = False
    while ahead := values.peek(_LOOK_AHEAD):
        in_log = in_log or re.match(METAMATH_LOG, ahead) is not None
        if _OPENING.match(ahead) or (ahead.startswith("{") and not in_log):
            yield from values.members()
        elif in_log:
            values.skip_line("{")
        else:
            raise source.error(Diagnostic("json", "the text goes on after its object", line=values.line))


def _by_number(entries: list[Any], place: Diagnostic) -> Steps:
    """The steps by number. The numbers may have gaps, and `/REVERSE` lists them in descending order."""
    steps: Steps = {}
    for entry in sorted(entries, key=lambda entry: entry["step"]):
        number, kinds = entry["step"], entry.get("argStatementTypes")
        if number in steps:
            raise InputError(place._replace(message="two steps have this number", step=number))
        if any(argument >= number for argument in filter(None, entry["args"])):
            raise InputError(place._replace(message="a step may take only earlier steps", step=number))
        if kinds is not None and len(kinds) != len(entry["args"]):
            message = "'argStatementTypes' and 'args' differ in length"
            raise InputError(place._replace(message=message, step=number))
        steps[number] = entry
    return steps


def _premises(entry: Any, steps: Steps) -> list[int | None]:
    """The arguments that fill `$e` hypotheses. Where the entry does not say, those of typecode `|-` do."""
    if (kinds := entry.get("argStatementTypes")) is not None:
        return [step for step, kind in zip(entry["args"], kinds, strict=True) if kind == "e"]
    return [step for step in entry["args"] if step not in steps or steps[step]["type"] == TURNSTILE]


def _log(steps: Steps) -> Log:
    """The steps with their premises, and a `?` for each step that the file leaves out."""
    log = Log()
    pushed: dict[int | None, int] = {}

    def push(label: str, expr: str | None, premises: list[int]) -> int:
        for premise in premises:
            log.recall(premise)
        for _ in premises:
            log.pop()
        log.push(label, expr, None)
        return len(log.labels) - 1

    for number, entry in steps.items():
        premises = [pushed.get(step) or push(UNKNOWN_LABEL, None, []) for step in _premises(entry, steps)]
        pushed[number] = push(entry["ref"], entry["expr"], premises)
    # Only the conclusion is no other step's argument. If several steps are not, the conclusion is left out.
    arguments = {step for entry in steps.values() for step in entry["args"]}
    last = max(steps, default=None)
    ends = [
        pushed[number]
        for number, entry in steps.items()
        if number not in arguments and (number == last or entry["type"] == TURNSTILE)
    ]
    if len(ends) != 1:
        push(UNKNOWN_LABEL, None, ends)
    return log


def _other_judgement(steps: Steps, has_turnstile: bool) -> str | None:
    """A typecode other than `|-` that seems to be for logical steps, not for syntax.

    A syntax step is made of its arguments, so it has at least as many symbols as they have together.
    """
    sizes = {number: entry["expr"].count(" ") for number, entry in steps.items()}
    for age, entry in enumerate(reversed(steps.values())):
        if entry["args"] and entry["type"] not in (TURNSTILE, UNKNOWN_TEXT):
            is_goal = age == 0 and not has_turnstile
            shrinks = sum(sizes.get(step, 0) for step in entry["args"]) > sizes[entry["step"]]
            if (is_goal or shrinks) and entry.get("argStatementTypes") is None:
                return str(entry["type"])
    return None
