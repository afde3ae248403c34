"""Proofs from generic DAGs in JSON."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from mmtrace.importer.formats.entries import Entry, Reading
from mmtrace.importer.formats.json_values import JsonValues
from mmtrace.importer.formats.modelling import checked
from mmtrace.importer.inputs import Input
from mmtrace.reconstruction.proofs import Proof
from mmtrace.reconstruction.pruning import used_part, used_vertices
from mmtrace.reorder import Dag, DagError
from mmtrace.reorder.errors import SeveralSinks
from mmtrace.runtime.diagnostics import Diagnostic, InputError
from mmtrace.verifier.log import UNKNOWN_LABEL

_KEYS = ("theorem", "premises", "citations", "labels", "exprs", "weights")


def dag_entries(source: Input, reading: Reading) -> Iterator[Entry]:
    values = JsonValues(source, reading.limits.line_length)
    for number, value in enumerate(values.values(), 1):
        place = Diagnostic("dag", "", file=source.name, line=values.line)
        if not isinstance(value, dict):
            raise InputError(place._replace(message="a DAG must be a JSON object with 'premises'"))
        if isinstance(value.get("theorem"), str):
            place = place._replace(theorem=value["theorem"])
        theorem = f"dag-{number}" if place.theorem is None else place.theorem
        yield Entry(theorem, partial(_proof, theorem, value, place, reading.prune))


def _proof(theorem: str, value: dict[str, Any], place: Diagnostic, prune: bool) -> Proof:
    from mmtrace import schemas

    # A table that was saved as JSON has null for each key that a row lacks.
    known = {key: value[key] for key in _KEYS if value.get(key) is not None}
    given = checked(schemas.Dag.model_validate, known, place)
    citations = given.premises if given.citations is None else given.citations
    if given.citations is not None and [list(dict.fromkeys(cited)) for cited in citations] != given.premises:
        raise InputError(place._replace(message="'citations' without its repeats is not 'premises'"))
    try:
        dag = Dag(citations, theorem=theorem, labels=given.labels, exprs=given.exprs, weights=given.weights)
    except SeveralSinks as error:
        if not prune:
            message = f"{error}; --prune keeps the last, and the steps that it uses"
            raise InputError(place._replace(message=message)) from None
        sink = max(set(range(len(citations))).difference(*citations))
        kept = used_vertices(citations, sink)
        dag = used_part(theorem, kept, citations, given.labels, given.exprs, given.weights)
    except DagError as error:
        raise InputError(place._replace(message=str(error))) from None
    if value.get("status") == "incomplete" or UNKNOWN_LABEL in (dag.labels or ()):
        return Proof(dag, None, "incomplete")
    return Proof(dag, None, "unchecked" if value.get("status") == "unchecked" else "verified")
