import pytest

from mmtrace.reorder import (
    Dag,
    DagError,
    configurations,
    in_degree_bound,
    lifetimes,
    linearise,
    live_counts,
    measure,
)

# The paper's two simple DAGs, with A as 0.
DAG_A = Dag([[], [], [], [1, 2], [0, 3]])
DAG_B = Dag([[], [], [1], [0, 2]])


def numbers(letters):
    return [ord(letter) - ord("A") for letter in letters]


@pytest.mark.parametrize(
    ("dag", "order", "table", "space", "cost"),
    [
        (DAG_A, "ABCDE", "A AB ABC AD E", 3, 9),
        (DAG_A, "BCDAE", "B BC D DA E", 2, 7),
        (DAG_B, "ABCD", "A AB AC D", 2, 6),
        (DAG_B, "BCAD", "B C CA D", 2, 5),
    ],
)
def test_the_papers_strategy_tables(dag, order, table, space, cost):
    assert list(configurations(dag, numbers(order))) == [numbers(row) for row in table.split()]
    assert live_counts(dag, numbers(order)) == [len(row) for row in table.split()]
    assert measure(dag, numbers(order))[:2] == (space, cost)


def test_one_vertex_has_no_distances():
    assert measure(Dag([[]])) == (1, 1, None, None)
    assert in_degree_bound(Dag([[]])) == 0


@pytest.mark.parametrize("function", [measure, live_counts, lifetimes, configurations])
@pytest.mark.parametrize(
    ("order", "message"),
    [
        ([0, 1, 2], "length 3"),
        ([0, 1, 1, 3], "vertex 1 twice"),
        ([0, 2, 1, 3], "vertex 2 before its premise 1"),
        ([0, 1, 2, 4], "position 3"),
        ([0, 1, 2, -1], "position 3"),
        ([0, 1.0, 2, 3], "position 1"),
    ],
)
def test_the_checker_refuses_a_bad_order(function, order, message):
    with pytest.raises(DagError, match=message):
        function(DAG_B, order)


def test_all_views_agree_with_the_definition(cases):
    for case in cases:
        dag, order = case.dag, linearise(case.dag, "random")
        levels = [case.level(sum(1 << vertex for vertex in order[: end + 1])) for end in range(len(dag))]
        assert live_counts(dag, order) == levels
        assert measure(dag, order)[:2] == (max(levels), sum(levels))
        assert [sum(case.weights[v] for v in live) for live in configurations(dag, order)] == levels
        lives = [max(1, last_use - made) for made, last_use in lifetimes(dag, order)]
        assert sum(life * weight for life, weight in zip(lives, case.weights, strict=True)) == sum(levels)
