import networkx
from hypothesis import given
from hypothesis import strategies as st

from mmtrace.reconstruction.display.outlines import dominators, folds
from mmtrace.reorder import Dag


@st.composite
def dags(draw):
    size = draw(st.integers(1, 120))
    premises = [[] for _ in range(size)]
    for vertex in range(size - 1):
        for distance in draw(st.lists(st.sampled_from([1, 1, 1, 2, 5, 40]), min_size=1, max_size=2)):
            premises[min(vertex + distance, size - 1)].append(vertex)
    return Dag(premises)


@given(dags())
def test_dominators_are_those_of_networkx(dag):
    graph = networkx.DiGraph(dict(enumerate(dag.premises)))
    assert dict(enumerate(dominators(dag))) == networkx.immediate_dominators(graph, dag.sink) | {dag.sink: -1}


@given(dags())
def test_a_folded_step_serves_only_its_fold(dag):
    homes = folds(dag)
    around = [set() for _ in homes]
    for vertex in reversed(dag.original):
        if homes[vertex] >= 0:
            around[vertex] = around[homes[vertex]] | {homes[vertex]}
    for user, premises in enumerate(dag.premises):
        assert all(around[premise] <= around[user] | {user} for premise in premises)
    for fold in set(homes) - {-1}:
        assert 4 <= 1 + sum(fold in each for each in around) <= len(dag) // 3
