"""Proofs from step rows alone. With no database, they give the shape of each proof and are not checked."""

from collections.abc import Iterator
from functools import partial
from graphlib import CycleError, TopologicalSorter
from typing import Any

import orjson

from mmtrace.importer.formats.entries import Entry, Reading
from mmtrace.importer.formats.step_rows import Run, StepRows
from mmtrace.importer.inputs import Input
from mmtrace.importer.replay.rows import given_rows
from mmtrace.reconstruction.logical_steps import UNKNOWN_TEXT
from mmtrace.reconstruction.proofs import Proof
from mmtrace.reconstruction.pruning import used_part, used_vertices
from mmtrace.reorder import Dag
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
    try:
        rows = sorted(given_rows(runs, place), key=lambda found: found[1]["step"])
        citations = _citations(rows, place)
    except InputError as error:
        if not any(_is_draft(orjson.loads(text)) for run in runs for _, text in run.rows()):
            raise
        hint = "rows that lack labels or premises, or that number several attempts, need their --database"
        raise InputError(error.diagnostic._replace(message=f"{error.diagnostic.message}; {hint}")) from None
    labels = [row["label"] for _, row in rows]
    exprs = [row["expr"] or UNKNOWN_TEXT for _, row in rows]
    ends = sorted(set(range(len(rows))).difference(*citations))
    conclusion = _conclusion(ends, citations, place)
    if len(ends) == 1:
        dag = Dag(citations, theorem=theorem, labels=labels, exprs=exprs)
    else:
        dag = used_part(theorem, used_vertices(citations, conclusion), citations, labels, exprs)
        if not reading.prune:
            line, row = rows[next(each for each in ends if each != conclusion)]
            message = (
                f"step {rows[conclusion][1]['step']} is taken for the conclusion, and does not use this one "
                f"(rows left out: {len(rows) - len(dag):,}); --database would tell which states the theorem"
            )
            warning = place._replace(code="step-unused", message=message, severity="warning")
            reading.warn(warning._replace(line=line, step=row["step"]))
    is_open = UNKNOWN_LABEL in (dag.labels or ()) or UNKNOWN_TEXT in (dag.exprs or ())
    return Proof(dag, None, "incomplete" if is_open else "unchecked")


def _is_draft(row: dict[str, Any]) -> bool:
    return not row.get("label") or row.get("premises") is None or row.get("attempt") is not None


def _conclusion(ends: list[int], citations: list[list[int]], place: Diagnostic) -> int:
    """Of the rows that no other uses, the last of those with the longest chain of premises behind them.

    Rows do not say what the theorem is. This guess passes over a stray row that follows a finished proof.
    """
    depths: dict[int, int] = {}
    try:
        for vertex in TopologicalSorter(dict(enumerate(citations))).static_order():
            depths[vertex] = 1 + max((depths[premise] for premise in citations[vertex]), default=0)
    except CycleError:
        message = "some steps depend on one another in a cycle"
        raise InputError(place._replace(code="cycle", message=message)) from None
    return max(ends, key=lambda end: (depths[end], end))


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
