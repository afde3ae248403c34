"""The layout of the graph, in Chromium."""

import random
from itertools import pairwise

import pytest
from support import ROOT

from mmtrace.reorder import Dag

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def layout(browser):
    page = browser.new_page()
    for name in ("elements.js", "layers.js"):
        page.add_script_tag(path=ROOT / "render/viewer/templates" / name)
    return lambda dags: page.evaluate(
        "dags => dags.map((dag) => layersOf(...dag))", [[dag.premises, dag.original] for dag in dags]
    )


def random_dag(chance):
    size = chance.randint(1, 25)
    premises = [[] for _ in range(size)]
    for vertex in range(size - 1):
        for user in {chance.randint(vertex + 1, size - 1) for _ in range(chance.randint(1, 3))}:
            premises[user].append(vertex)
    return Dag(premises)


def test_a_step_is_above_the_middle_of_its_users(layout):
    assert layout([Dag([[], [], [], [1, 2], [0, 3]])]) == [[[0, 1], [0.5, 0], [1.5, 0], [1, 1], [0.5, 2]]]


def test_edges_point_down_and_nodes_do_not_overlap(layout):
    dags = [random_dag(random.Random(seed)) for seed in range(100)]
    for dag, places in zip(dags, layout(dags), strict=True):
        assert all(
            places[each][1] < places[user][1] for user in range(len(dag)) for each in dag.premises[user]
        )
        for (row, column), (next_row, next_column) in pairwise(sorted(place[::-1] for place in places)):
            assert row != next_row or next_column - column > 0.98


def test_a_long_chain_is_a_straight_line(layout):
    assert layout([Dag([[], *([vertex] for vertex in range(4999))])]) == [[[0, row] for row in range(5000)]]
