"""Proofs from step rows alone. With no database, they give the shape of each proof and are not checked."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from mmtrace.importer.formats.entries import Entry, Reading
from mmtrace.importer.formats.step_rows import Run, StepRows
from mmtrace.importer.inputs import Input
from mmtrace.importer.replay.rows import given_rows
from mmtrace.reconstruction.logical_steps import UNKNOWN_TEXT
from mmtrace.reconstruction.proofs import Proof
from mmtrace.reconstruction.pruning import used_part, used_vertices
from mmtrace.reorder import Dag, DagError
from mmtrace.reorder.errors import SeveralSinks
from mmtrace.runtime.diagnostics import Diagnostic, InputError
from mmtrace.verifier.log import UNKNOWN_LABEL


def row_entries(source: Input, reading: Reading) -> Iterator[Entry]:
    rows = StepRows(source, reading.limits)
    rows.read()
    if rows.strays:  # any proof may be lacking one of those rows
        raise InputError(*rows.strays)
    for theorem, runs in rows.runs.items():
        place = Diagnostic("dag", "", file=source.name, line=runs[0].lines[0], theorem=theorem)
        yield Entry(theorem, partial(_proof, theorem, runs, place, reading))


def _proof(theorem: str, runs: list[Run], place: Diagnostic, reading: Reading) -> Proof:
    rows = sorted(given_rows(runs, place), key=lambda found: found[1]["step"])
    citations = _citations(rows, place)
    labels = [row["label"] for _, row in rows]
    exprs = [row["expr"] or UNKNOWN_TEXT for _, row in rows]
    try:
        dag = Dag(citations, theorem=theorem, labels=labels, exprs=exprs)
    except SeveralSinks:
        *unused, last = sorted(set(range(len(rows))).difference(*citations))
        dag = used_part(theorem, used_vertices(citations, last), citations, labels, exprs)
        if not reading.prune:
            line, row = rows[unused[0]]
            message = f"the last step does not use this one; {len(rows) - len(dag):,} in all are left out"
            reading.warn(
                Diagnostic(
                    "step-unused", message, "warning", place.file, line, theorem=theorem, step=row["step"]
                )
            )
    except DagError:
        message = "some steps depend on one another in a cycle"
        raise InputError(place._replace(code="cycle", message=message)) from None
    return Proof(dag, None, "incomplete" if UNKNOWN_LABEL in (dag.labels or ()) else "unchecked")


def _citations(rows: list[tuple[int, dict[str, Any]]], place: Diagnostic) -> list[list[int]]:
    vertices: dict[int, int] = {}
    for vertex, (line, row) in enumerate(rows):
        if vertices.setdefault(row["step"], vertex) != vertex:
            message = "another row of this theorem has this number"
            raise InputError(place._replace(code="step-twice", message=message, line=line, step=row["step"]))
    for line, row in rows:
        for premise in row["premises"]:
            if premise not in vertices:
                message = f"premise {premise} is no step of this proof"
                raise InputError(
                    place._replace(code="premise-unknown", message=message, line=line, step=row["step"])
                )
    return [[vertices[premise] for premise in row["premises"]] for _, row in rows]
