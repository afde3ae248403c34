"""Proofs from generic DAGs in JSON."""

from collections.abc import Iterator

from mmtrace.importer.inputs import Input
from mmtrace.importer.json_values import JsonValues
from mmtrace.importer.modelling import checked
from mmtrace.importer.proofs import Proof
from mmtrace.reorder import Dag, DagError
from mmtrace.runtime.diagnostics import Diagnostic, InputError
from mmtrace.runtime.limits import Limits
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
