"""Proofs from the JSON that mmverify.py's exporter writes."""

from collections.abc import Iterator
from typing import Any, Final

from mmtrace.importer.inputs import Input
from mmtrace.importer.json_values import JsonValues
from mmtrace.importer.logical_steps import build_dag, essential_log
from mmtrace.importer.modelling import checked
from mmtrace.importer.proofs import Proof
from mmtrace.runtime.diagnostics import Diagnostic, InputError
from mmtrace.runtime.limits import Limits
from mmtrace.verifier.log import UNKNOWN_LABEL, Log
from mmtrace.verifier.selection import Selector

TURNSTILE: Final = "|-"  # part of the mmverify format; nothing else here knows a typecode


def mmverify_proofs(source: Input, selector: Selector, limits: Limits) -> Iterator[Proof]:
    from pydantic import TypeAdapter

    from mmtrace.schemas import MmverifyStep
    from mmtrace.schemas.base import Text

    names, entries = TypeAdapter(Text), TypeAdapter(list[MmverifyStep])
    values = JsonValues(source, limits.line_length)
    for theorem, value in values.members():
        if selector.wants(theorem, True):
            place = Diagnostic("mmverify", "", file=source.name, line=values.line, theorem=theorem)
            checked(names.validate_python, theorem, place)
            log = _essential_log(checked(entries.validate_python, value, place), place)
            unknown = any(entry["ref"] == UNKNOWN_LABEL for entry in value)
            yield Proof(build_dag(theorem, log), None, "incomplete" if unknown else "verified")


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
