"""A proof DAG as a line of JSON, as DOT and as GraphML."""

from collections.abc import Iterator

import orjson

from mmtrace.exporter.fitting import status_of, with_text
from mmtrace.exporter.quoting import dot_string, xml_text
from mmtrace.exporter.wrapping import wrap
from mmtrace.reorder import Dag
from mmtrace.runtime.arguments import expect, expect_integer

GRAPHML_OPEN = """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="theorem" for="graph" attr.name="theorem" attr.type="string"/>
<key id="vertex" for="node" attr.name="vertex" attr.type="int"/>
<key id="label" for="node" attr.name="label" attr.type="string"/>
<key id="expr" for="node" attr.name="expr" attr.type="string"/>
<key id="weight" for="node" attr.name="weight" attr.type="long"/>
<key id="premise" for="edge" attr.name="premise" attr.type="int"/>
"""
GRAPHML_CLOSE = "</graphml>\n"

_BOX_WIDTH = 48  # characters of a formula on one line of a DOT node


def dag_line(dag: Dag, *, status: str | None = None) -> bytes:
    """The generic DAG line, with its newline. It has the proof's `status` unless that is "verified".

    >>> dag_line(Dag([[], [0, 0]], theorem="twice"))
    b'{"theorem":"twice","premises":[[],[0]],"citations":[[],[0,0]]}\\n'
    """
    status = status_of(expect("dag", dag, Dag), status)
    record = {
        "theorem": dag.theorem,
        "premises": dag.premises,
        "citations": None if dag.citations == dag.premises else dag.citations,
        "labels": dag.labels,
        "exprs": dag.exprs,
        "weights": dag.weights,
        "status": None if status == "verified" else status,
    }
    present = {key: value for key, value in record.items() if value is not None}
    return orjson.dumps(present, option=orjson.OPT_APPEND_NEWLINE)


def dot(dag: Dag) -> str:
    """One digraph. A node is named by its vertex, and an edge is labelled with its premise index."""
    dag = with_text(expect("dag", dag, Dag))
    name = dot_string(dag.theorem)
    lines = [
        f"digraph {name} {{",
        f'  graph [label={name}, labelloc=t, fontname="Helvetica-Bold", ranksep=0.3];',
        '  node [shape=box, style=rounded, fontname="Courier", fontsize=10];',
        '  edge [fontname="Helvetica", fontsize=9, color=gray40, arrowsize=0.7];',
    ]
    for vertex in range(len(dag)):
        border = ", peripheries=2" if vertex == dag.sink else ""
        lines.append(f"  {vertex} [label={dot_string(*_box(dag, vertex))}{border}];")
    lines += [f"  {premise} -> {user} [label={index}];" for premise, user, index in _edges(dag)]
    return "\n".join(lines) + "\n}\n"


def graphml(dag: Dag, number: int = 0) -> str:
    """One `<graph>`, to go between GRAPHML_OPEN and GRAPHML_CLOSE. Give each in a file its own `number`."""
    expect("dag", dag, Dag)
    graph = "g" + (xml_text(number) if isinstance(number, str) else str(expect_integer("number", number)))
    lines = [f'<graph id="{graph}" edgedefault="directed">', "  " + _data("theorem", dag.theorem)]
    columns = {"vertex": range(len(dag)), "label": dag.labels, "expr": dag.exprs, "weight": dag.weights}
    for vertex in range(len(dag)):
        data = "".join(_data(key, column[vertex]) for key, column in columns.items() if column)
        lines.append(f'  <node id="{graph}n{vertex}">{data}</node>')
    for premise, user, index in _edges(dag):
        ends = f'source="{graph}n{premise}" target="{graph}n{user}"'
        lines.append(f"  <edge {ends}>{_data('premise', index)}</edge>")
    return "\n".join(lines) + "\n</graph>\n"


def _edges(dag: Dag) -> Iterator[tuple[int, int, int]]:
    """Each premise, its user, and the index (from 1) at which that user first cites it."""
    for user, cited in enumerate(dag.citations):
        first: dict[int, int] = {}
        for index, premise in enumerate(cited, 1):
            if first.setdefault(premise, index) == index:
                yield premise, user, index


def _box(dag: Dag, vertex: int) -> list[str]:
    title = dag.labels[vertex] if dag.labels else str(vertex)
    if dag.weights:
        title += f" (weight {dag.weights[vertex]})"
    return [title, *(wrap(dag.exprs[vertex], _BOX_WIDTH) if dag.exprs else [])]


def _data(key: str, value: object) -> str:
    return f'<data key="{key}">{xml_text(str(value))}</data>'
