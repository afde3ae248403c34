"""The `dag` command: each proof's DAG as data."""

from collections.abc import Callable
from functools import partial

from mmtrace.exporter.graphs import GRAPHML_CLOSE, GRAPHML_OPEN, dag_line, dot, graphml
from mmtrace.importer.proofs import Proof
from mmtrace.importer.sources import Source
from mmtrace.reorder import Dag
from mmtrace.runtime.outputs import open_output


def write_dags(source: Source, path: str | None, format: str) -> None:
    with open_output(path, source.files) as output:
        if format == "graphml":
            output.write(GRAPHML_OPEN)
            for number, proof in enumerate(source.map(Proof.without_events)):
                output.write(graphml(proof.dag, number))
            output.write(GRAPHML_CLOSE)
        else:
            for text in source.map(partial(_of_dag, dot if format == "dot" else dag_line)):
                output.write(text)


def _of_dag(write: Callable[[Dag], str | bytes], proof: Proof) -> str | bytes:
    return write(proof.dag)
