"""The checker of orders with claims."""

import random

import pytest

from mmtrace.reorder import (
    Dag,
    DagError,
    board_sizes,
    claims,
    in_degree_bound,
    lifetimes,
    linearise,
    live_counts,
    measure,
    measure_any,
    spans,
)


def boards_by_definition(dag, order):
    mentions = [{vertex, *dag.premises[vertex]} for vertex in order]
    for position, vertex in enumerate(order):
        earlier, later = set().union(*mentions[:position]), set().union(*mentions[position:])
        yield earlier & later | set(dag.premises[vertex]) - earlier


@pytest.mark.parametrize("weighted", [False, True])
def test_on_topological_orders_it_is_the_pebbling_game(make_dag, weighted):
    rng = random.Random(1)
    for seed in range(300):
        dag = make_dag(rng, 1 + seed % 20, weighted)
        order = linearise(dag, "random", seed=seed)
        assert measure_any(dag, order) == measure(dag, order)
        assert board_sizes(dag, order) == live_counts(dag, order)
        assert spans(dag, order) == lifetimes(dag, order)
        assert claims(dag, order) == {}


@pytest.mark.parametrize("weighted", [False, True])
def test_on_any_permutation_it_follows_the_definition(make_dag, weighted):
    rng = random.Random(2)
    for index in range(300):
        dag = make_dag(rng, 1 + index % 12, weighted)
        order = rng.sample(range(len(dag)), len(dag))
        weights = dag.weights or [1] * len(dag)
        sizes = [sum(weights[step] for step in board) for board in boards_by_definition(dag, order)]
        sizes.append(weights[dag.sink])
        assert measure_any(dag, order)[:2] == (max(sizes), sum(sizes))
        assert board_sizes(dag, order) == sizes[1:]
        assert max(sizes) >= in_degree_bound(dag)


def test_only_this_checker_takes_a_claim():
    mp2, order = Dag([[], [], [], [1, 2], [0, 3]]), [1, 2, 3, 4, 0]
    assert (measure_any(mp2, order), claims(mp2, order)) == ((2, 7, 1.25, 0.75), {0: 3})
    with pytest.raises(DagError, match="vertex 4 before its premise 0"):
        measure(mp2, order)


@pytest.mark.parametrize("order", [[0, 1], [0, 1, 1], [0, 1, 3], [0, 1, -1], [0, 1, "2"]])
def test_what_is_no_permutation_is_refused(order):
    with pytest.raises(DagError):
        measure_any(Dag([[], [], [0, 1]]), order)
