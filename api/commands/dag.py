"""The `dag` command: each proof's DAG as data."""

from mmtrace.exporter.graphs import GRAPHML_CLOSE, GRAPHML_OPEN, dag_line, dot, graphml
from mmtrace.importer.sources import Source
from mmtrace.reconstruction.proofs import Proof
from mmtrace.runtime.outputs import open_output


def write_dags(source: Source, path: str | None, format: str) -> None:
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
