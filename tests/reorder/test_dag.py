import copy
import pickle
import subprocess
import sys

import pytest

from mmtrace.reorder import Dag, DagError, merge_duplicates, weigh_symbols


def test_a_repeated_citation_is_one_edge_at_its_first_index():
    dag = Dag([[], [], [1, 0, 1]])
    assert (dag.citations[2], dag.premises[2], dag.edges, dag.is_tree) == ([1, 0, 1], [1, 0], 2, True)


def test_a_shared_step_makes_it_no_tree():
    assert not Dag([[], [0], [0, 1]]).is_tree


def test_a_topological_numbering_is_the_original_order_even_if_not_depth_first():
    assert Dag([[], [], [1, 0]]).original == [0, 1, 2]


def test_any_other_numbering_is_ordered_depth_first():
    dag = Dag([[3, 1], [2], [], [2]])
    assert (dag.sink, dag.original) == (0, [2, 3, 1, 0])


def test_the_input_is_copied():
    premises, labels = [[], [0]], ["a", "b"]
    dag = Dag(premises, labels=labels)
    premises[1].append(7)
    labels.clear()
    assert (dag.citations, dag.labels) == ([[], [0]], ["a", "b"])


def test_any_sequences_will_do():
    dag = Dag(((), range(1)), labels=("a", "b"), weights=range(1, 3))
    assert (dag.premises, dag.labels, dag.weights) == ([[], [0]], ["a", "b"], [1, 2])


@pytest.mark.parametrize(
    ("premises", "options", "message"),
    [
        ([], {}, "at least one vertex"),
        (None, {}, "premises must be a list, not NoneType"),
        ({0: [], 1: [0]}, {}, "premises must be a list, not dict"),
        ([[], 0], {}, "the premises of vertex 1 must be a list, not int"),
        ([[], "0"], {}, "the premises of vertex 1 must be a list, not str"),
        ([[]], {"theorem": 7}, "theorem must be a str, not int"),
        ([[], [0]], {"labels": 5}, "labels must be a list, not int"),
        ([[], [0]], {"weights": {1, 2}}, "weights must be a list, not set"),
        ([[], [1]], {}, "vertex 1 is its own premise"),
        ([[], [2]], {}, "vertex 1 has a dangling premise 2"),
        ([[], [-1]], {}, "vertex 1 has a dangling premise -1"),
        ([[], [10**5000]], {}, "vertex 1 has a dangling premise"),
        ([[], [0.0]], {}, "vertex 1 has a premise of type float"),
        ([[], [False]], {}, "vertex 1 has a premise of type bool"),
        ([[1], [2], [3], [1]], {}, "vertices 1, 2, 3 form a cycle"),
        ([[], [0], [3], [2]], {}, "vertices 2, 3 form a cycle"),
        ([[1], [0]], {}, "vertices 0, 1 form a cycle"),
        ([[], [0], [0]], {}, "several sinks: nothing cites vertices 1, 2"),
        ([[], [0]], {"labels": ["a"]}, "labels has length 1"),
        ([[], [0]], {"exprs": []}, "exprs has length 0"),
        ([[], [0]], {"weights": [1, 2, 3]}, "weights has length 3"),
        ([[], [0]], {"weights": [1, 0]}, "positive integers, and are not at vertex 1"),
        ([[], [0]], {"weights": [1.5, True]}, "positive integers, and are not at vertices 0, 1"),
        ([[], [0]], {"weights": [1, 2**61]}, "too large, the largest at vertex 1"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_fault_is_named(premises, options, message):
    with pytest.raises(DagError, match=message):
        Dag(premises, **options)


@pytest.mark.parametrize("premise_of", [lambda v: [], lambda v: [(v + 1) % 50_000]], ids=["sinks", "cycle"])
def test_a_huge_fault_gets_a_short_message(premise_of):
    with pytest.raises(DagError, match="and 49992 more") as caught:
        Dag([premise_of(vertex) for vertex in range(50_000)])
    assert len(str(caught.value)) < 200


@pytest.mark.parametrize("clone", [lambda dag: pickle.loads(pickle.dumps(dag)), copy.deepcopy])
def test_a_dag_pickles(clone):
    dag = Dag([[1, 1], []], theorem="t", labels=["a", "b"], exprs=["x", "y"], weights=[2, 3])
    twin = clone(dag)
    for name in ["theorem", "labels", "exprs", "weights", "citations", "premises", "original", "sink"]:
        assert getattr(twin, name) == getattr(dag, name)


def test_dags_compare_and_hash_by_value():
    options = {"theorem": "t", "labels": ["a", "b"], "exprs": ["x", "y"], "weights": [2, 3]}
    dag, twin = Dag([[], [0]], **options), Dag(((), (0,)), **options)
    assert dag == twin and not dag != twin and len({dag, twin}) == 1  # noqa: SIM202
    changes = [{"theorem": "u"}, {"labels": None}, {"exprs": ["x", "z"]}, {"weights": [3, 2]}]
    others = [Dag([[], [0]], **options | change) for change in changes]
    assert all(dag != other for other in [*others, Dag([[], [0, 0]], **options), dag.premises, None])


def test_with_weights_leaves_the_dag_as_it_was():
    dag = Dag([[], [0]], theorem="t")
    weighted = dag.with_weights([4, 5])
    assert (dag.weights, weighted.weights, weighted.theorem) == (None, [4, 5], "t")
    assert weighted.with_weights(None).weights is None


def test_merging_joins_whole_derivations():
    dag = Dag([[], [0], [], [2], [1, 3]], theorem="t", labels=["h", "a1i", "h", "a1i", "jca"])
    merged = merge_duplicates(dag)
    assert (merged.citations, merged.labels, merged.theorem) == ([[], [0], [1, 1]], ["h", "a1i", "jca"], "t")


@pytest.mark.parametrize(
    "options",
    [
        {"labels": ["a", "b", "c"], "exprs": ["x", "x", "y"]},
        {"labels": ["a", "a", "c"], "exprs": ["x", "z", "y"]},
        {"labels": ["a", "a", "c"], "weights": [1, 2, 1]},
    ],
)
def test_merging_keeps_steps_that_differ(options):
    assert len(merge_duplicates(Dag([[], [], [0, 1]], **options))) == 3


def test_merging_respects_the_order_of_citations():
    assert len(merge_duplicates(Dag([[], [], [0, 1], [1, 0], [2, 3]], labels=list("abccd")))) == 5


@pytest.mark.parametrize("transform", [merge_duplicates, weigh_symbols])
def test_a_transform_says_what_it_lacks(transform):
    with pytest.raises(DagError, match="exprs"):
        transform(Dag([[], [0]]))


def test_importing_does_not_load_numpy():
    check = "import sys, mmtrace.reorder; print('numpy' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", check], text=True).strip() == "False"
