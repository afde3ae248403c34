"""black-white, against every permutation of small DAGs."""

import random
from itertools import permutations

import pytest

from mmtrace.reorder import Dag, claims, measure_any, reorder
from mmtrace.reorder.search.black_white.bounds import crowding_bound
from mmtrace.reorder.search.black_white.sliding import Slider
from mmtrace.reorder.search.black_white.subsets import Subsets
from mmtrace.reorder.search.heuristics import premise_cost_bound


def least_cost(dag):
    return measure_any(dag, Subsets(dag).cheaper_than(2**62)).cumulative_cost


def test_on_short_proofs_it_beats_every_other_permutation(cases):
    for dag in [case.dag for case in cases if 4 <= len(case.dag) <= 5][:10]:
        least = min(measure_any(dag, order).cumulative_cost for order in permutations(range(len(dag))))
        result = reorder(dag, "black-white")
        assert (result.reordered.cumulative_cost, result.lower_bound) == (least, least)


def test_it_finds_and_proves_the_least_cost(all_cases):
    small = [case for case in all_cases if len(case.dag) <= 6][:200] + [
        case for case in all_cases if len(case.dag) == 7
    ][:8]
    with_claims = 0
    for case in small:
        least = min(
            measure_any(case.dag, order).cumulative_cost for order in permutations(range(len(case.dag)))
        )
        result = reorder(case.dag, "black-white")
        assert (result.reordered.cumulative_cost, result.lower_bound, result.optimal) == (least, least, True)
        assert least_cost(case.dag) == least
        assert bool(claims(case.dag, result.order)) == (least < case.cost), "it claims only to gain"
        with_claims += least < case.cost
    assert with_claims > 15


@pytest.mark.parametrize("bound", [premise_cost_bound, crowding_bound])
def test_a_bound_is_never_above_the_least_cost(all_cases, bound):
    pairs = [(bound(case.dag), least_cost(case.dag)) for case in all_cases[:500] if len(case.dag) <= 9]
    assert all(low <= least for low, least in pairs)
    assert sum(low == least > 8 for low, least in pairs) > 3


def test_annealing_nearly_always_finds_the_least_cost(all_cases):
    dags = [case.dag for case in all_cases if len(case.dag) == 10][:30]
    found = 0
    for dag in dags:
        slider = Slider(dag, dag.original)
        slider.improve(25_000)
        found += measure_any(dag, slider.order()).cumulative_cost == least_cost(dag)
    assert found >= 26


@pytest.mark.parametrize("scale", [1, 2**45])
def test_it_is_never_costlier_than_min_cost(make_dag, scale):
    rng = random.Random(10)
    for size in range(8, 48, 4):
        dag = make_dag(rng, size, True)
        dag = dag.with_weights([weight * scale + rng.randrange(scale) for weight in dag.weights])
        result, without = (reorder(dag, search, effort="quick") for search in ["black-white", "min-cost"])
        assert result.lower_bound <= result.reordered.cumulative_cost <= without.reordered.cumulative_cost


def test_half_the_premises_of_a_wide_step_are_proved_after_it():
    result = reorder(Dag([[]] * 20 + [list(range(20))]), "black-white")
    assert (result.original.cumulative_cost, result.reordered.cumulative_cost, result.optimal) == (
        211,
        121,
        True,
    )
