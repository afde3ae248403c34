"""Proofs from the JSON that holds no events: generic DAGs, and mmverify.py's export."""

from collections.abc import Iterator
from typing import Any

from mmtrace.exporter.essential import build_dag, essential_log
from mmtrace.exporter.inputs import Input
from mmtrace.exporter.json_values import JsonValues
from mmtrace.exporter.modelling import checked
from mmtrace.exporter.proofs import Proof
from mmtrace.exporter.rows import TURNSTILE
from mmtrace.reorder import Dag, DagError
from mmtrace.verifier import Diagnostic, InputError, Limits
from mmtrace.verifier.log import UNKNOWN_LABEL, Log
from mmtrace.verifier.selection import Selector


def generic_proofs(source: Input, selector: Selector, limits: Limits) -> Iterator[Proof]:
    from mmtrace import schemas

    values = JsonValues(source, limits.line_length)
    for number, value in enumerate(values.values(), 1):
        place = Diagnostic("dag", "", file=source.name, line=values.line)
        if not isinstance(value, dict):
            raise InputError(place._replace(message="a DAG must be a JSON object with 'premises'"))
        if isinstance(value.get("theorem"), str):
            place = place._replace(theorem=value["theorem"])
        given = checked(schemas.Dag.model_validate, value, place)
        theorem = given.theorem if "theorem" in value else f"dag-{number}"
        if selector.wants(theorem, True):
            citations = given.premises if given.citations is None else given.citations
            try:
                dag = Dag(
                    citations, theorem=theorem, labels=given.labels, exprs=given.exprs, weights=given.weights
                )
            except DagError as error:
                raise InputError(place._replace(message=str(error))) from None
            if given.citations is not None and dag.premises != given.premises:
                raise InputError(place._replace(message="'citations' without its repeats is not 'premises'"))
            yield Proof(dag)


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
