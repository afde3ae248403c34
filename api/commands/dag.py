"""The `dag` command: each proof's DAG as data."""

from typing import Literal

from mmtrace.arguments import Theorems
from mmtrace.exporter.graphs import GRAPHML_CLOSE, GRAPHML_OPEN, dag_line, dot, graphml
from mmtrace.importer.sources import Source
from mmtrace.reconstruction.proofs import Proof
from mmtrace.runtime.arguments import expect_choice
from mmtrace.runtime.inputs import PathName
from mmtrace.runtime.limits import DEFAULT_LIMITS, Limits
from mmtrace.runtime.options import EngineName, checked_options
from mmtrace.runtime.outputs import open_output
from mmtrace.runtime.workers import Progress
from mmtrace.showing import Shape, Weight, opened
from mmtrace.verifier import Database, Verdict

Format = Literal["jsonl", "dot", "graphml"]


def dag(
    source: PathName | Database,
    path: PathName | None,
    theorems: Theorems = None,
    *,
    database: PathName | Database | None = None,
    format: Format = "jsonl",
    weight: Weight = "given",
    merge_duplicates: bool = False,
    prune: bool = False,
    strict: bool = False,
    limits: Limits = DEFAULT_LIMITS,
    engine: EngineName = "auto",
    jobs: int | None = 1,
    progress: Progress | None = None,
) -> Verdict:
    """Write the DAG of each proof's logical steps to `path`, or to standard output for None.

    To work with the DAGs in Python, take `proof.dag` from `proofs` instead.
    """
    expect_choice("format", format, Format)
    options = checked_options(strict, limits, engine, jobs, progress)
    with opened(source, theorems, database, Shape(weight, merge_duplicates, prune), options) as proofs:
        _write(proofs, path, format)
    return proofs.verdict


def _write(source: Source, path: PathName | None, format: str) -> None:
    with open_output(path, source.files, format) as output:
        if format == "graphml":
            output.write(GRAPHML_OPEN)
            for number, proof in enumerate(source.map(Proof.without_events)):
                output.write(graphml(proof.dag, number))
            output.write(GRAPHML_CLOSE)
        else:
            for text in source.map(_dot if format == "dot" else _line):
                output.write(text)


def _dot(proof: Proof) -> bytes:
    return dot(proof.dag).encode()


def _line(proof: Proof) -> bytes:
    return dag_line(proof.dag, status=proof.status)
