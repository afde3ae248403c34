import subprocess
from xml.etree import ElementTree

import networkx
import orjson
from support import program

from mmtrace.exporter import open_source
from mmtrace.render import GRAPHML_CLOSE, GRAPHML_OPEN, dag_line, dot, graphml
from mmtrace.reorder import Dag
from mmtrace.verifier import printable

REPEATS = Dag(
    [[], [], [0, 0, 1]], theorem="t", labels=["a", "b", "c"], exprs=["A", "B", "C"], weights=[3, 1, 2]
)


def drawn(text):
    """The lines of text that Graphviz draws for the graph and for each node and edge, by title."""
    result = subprocess.run([program("dot"), "-Tsvg"], input=text.encode(), capture_output=True, check=True)
    assert not result.stderr
    parts = {}
    for group in ElementTree.fromstring(result.stdout).iterfind(".//{*}g"):
        name = "graph" if group.get("class") == "graph" else group.findtext("{*}title")
        parts[name] = [line.text.replace("\xa0", " ") for line in group.findall("{*}text")]
    return parts


def test_a_bare_dag_line_has_two_keys():
    assert dag_line(Dag([[], [0]], theorem="t")) == b'{"theorem":"t","premises":[[],[0]]}\n'


def test_a_dag_line_reads_back(dag_file):
    with open_source(dag_file([orjson.loads(dag_line(REPEATS))])) as source:
        [proof] = source.proofs()
    for field in ("theorem", "citations", "labels", "exprs", "weights"):
        assert getattr(proof.dag, field) == getattr(REPEATS, field)


def test_dot_draws_steps_and_first_premise_indices():
    assert drawn(dot(REPEATS)) == {
        "graph": ["t"],
        "0": ["a (weight 3)", "A"],
        "1": ["b (weight 1)", "B"],
        "2": ["c (weight 2)", "C"],
        "0->2": ["1"],
        "1->2": ["3"],
    }


def test_dot_keeps_hostile_text(hostile):
    shown = printable(hostile)
    parts = drawn(dot(Dag([[]], theorem=hostile, labels=[hostile], exprs=[hostile])))
    assert parts == {"graph": [shown], "0": [shown, shown]}


def test_dot_takes_a_label_longer_than_a_graphviz_string():
    label = '\\"' * 10_000
    assert drawn(dot(Dag([[]], theorem="t", labels=[label])))["0"] == [label]


def test_networkx_reads_graphml():
    graph = networkx.parse_graphml(GRAPHML_OPEN + graphml(REPEATS) + GRAPHML_CLOSE)
    assert graph.graph["theorem"] == "t"
    assert graph.nodes["g0n2"] == {"vertex": 2, "label": "c", "expr": "C", "weight": 2}
    assert list(graph.edges(data="premise")) == [("g0n0", "g0n2", 1), ("g0n1", "g0n2", 3)]


def test_graphml_ids_are_unique_in_a_file():
    root = ElementTree.fromstring(GRAPHML_OPEN + graphml(REPEATS, 0) + graphml(REPEATS, 1) + GRAPHML_CLOSE)
    ids = [element.get("id") for element in root.iter() if element.get("id")]
    assert len(root.findall("{*}graph")) == 2 and len(ids) == len(set(ids))


def test_graphml_keeps_hostile_text(hostile):
    dag = Dag([[]], theorem=hostile, labels=[hostile], exprs=[hostile])
    graph = networkx.parse_graphml(GRAPHML_OPEN + graphml(dag) + GRAPHML_CLOSE)
    kept = printable(hostile) if "\x1b" in hostile else hostile
    assert graph.graph["theorem"] == kept
    assert list(graph.nodes.values()) == [{"vertex": 0, "label": kept, "expr": kept}]
