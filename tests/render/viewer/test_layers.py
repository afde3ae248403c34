from itertools import pairwise

from hypothesis import given
from hypothesis import strategies as st

from mmtrace.render.viewer.layers import layout
from mmtrace.reorder import Dag


@st.composite
def dags(draw):
    size = draw(st.integers(1, 25))
    premises = [[] for _ in range(size)]
    for vertex in range(size - 1):
        for user in draw(st.sets(st.integers(vertex + 1, size - 1), min_size=1, max_size=3)):
            premises[user].append(vertex)
    return Dag(premises)


@given(dags())
def test_edges_point_down_and_nodes_do_not_overlap(dag):
    places = layout(dag)
    assert all(
        places[premise][1] < places[user][1] for user in range(len(dag)) for premise in dag.premises[user]
    )
    for (row, column), (next_row, next_column) in pairwise(sorted(place[::-1] for place in places)):
        assert row != next_row or next_column - column > 0.98


def test_a_chain_deeper_than_the_recursion_limit_is_a_straight_line():
    assert layout(Dag([[], *([vertex] for vertex in range(4999))])) == [(0, row) for row in range(5000)]
