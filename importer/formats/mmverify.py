"""Proofs from the JSON that mmverify.py's exporter writes."""

from collections.abc import Iterator
from functools import partial
from typing import Any, Final

from mmtrace.importer.formats.entries import Entry, Reading
from mmtrace.importer.formats.json_values import JsonValues
from mmtrace.importer.formats.modelling import checked
from mmtrace.importer.inputs import Input
from mmtrace.reconstruction.logical_steps import UNKNOWN_TEXT, build_dag, essential_log
from mmtrace.reconstruction.proofs import Proof
from mmtrace.runtime.diagnostics import Diagnostic, InputError, quote
from mmtrace.verifier.log import UNKNOWN_LABEL, Log

TURNSTILE: Final = "|-"  # part of the mmverify format; nothing else here knows a typecode


def mmverify_entries(source: Input, reading: Reading) -> Iterator[Entry]:
    from pydantic import TypeAdapter

    from mmtrace.schemas import MmverifyStep
    from mmtrace.schemas.base import Text

    names, steps = TypeAdapter(Text), TypeAdapter(list[MmverifyStep])
    has_turnstile = f'"{TURNSTILE}"' in source.head

    def proof(theorem: str, value: object, place: Diagnostic) -> Proof:
        checked(names.validate_python, theorem, place)
        entries = checked(steps.validate_python, value, place)
        dag = build_dag(theorem, _essential_log(entries, place))
        if typecode := _other_judgement(entries, has_turnstile):
            message = (
                f"the mmverify format marks logical steps only by the typecode {TURNSTILE}, so the DAG lacks "
                f"the premises of steps of typecode {quote(typecode)}; use the database or a trace"
            )
            reading.warn(place._replace(code="mmverify-typecode", message=message, severity="warning"))
        unknown = any(entry["ref"] == UNKNOWN_LABEL for entry in entries)
        return Proof(dag, None, "incomplete" if unknown else "verified")

    values = JsonValues(source, reading.limits.line_length)
    for theorem, value in values.members():
        place = Diagnostic("mmverify", "", file=source.name, line=values.line, theorem=theorem)
        yield Entry(theorem, partial(proof, theorem, value, place))


def _other_judgement(entries: list[Any], has_turnstile: bool) -> str | None:
    """A typecode other than `|-` that is seen to be more than syntax.

    A syntax step is made of its arguments, so it has at least as many symbols as they have together.
    """
    sizes = [0, *(entry["expr"].count(" ") for entry in entries)]
    for entry in reversed(entries):
        if entry["args"] and entry["type"] not in (TURNSTILE, UNKNOWN_TEXT):
            is_goal = entry is entries[-1] and not has_turnstile
            if is_goal or sum(map(sizes.__getitem__, entry["args"])) > sizes[entry["step"]]:
                return str(entry["type"])
    return None


def _essential_log(entries: list[Any], place: Diagnostic) -> Log:
    """The format does not say which arguments fill `$e` slots; it marks the logical steps by `|-`."""
    if not entries:
        raise InputError(place._replace(message="the proof has no steps"))
    log = Log()
    for number, entry in enumerate(entries, 1):
        if entry["step"] != number or any(argument >= number for argument in entry["args"]):
            message = "steps must count from 1, and take only earlier steps as arguments"
            raise InputError(place._replace(message=message, step=number))
        premises = [step for step in entry["args"] if entries[step - 1]["type"] == TURNSTILE]
        for step in premises:
            log.recall(step)
        for _ in premises:
            log.pop()
        log.push(entry["ref"], entry["expr"], None)
    return essential_log(log, [len(entries)], False)
