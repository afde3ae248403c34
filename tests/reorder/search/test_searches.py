"""The two searches as a whole."""

import random

import pytest

from mmtrace.reorder import EFFORTS, Dag, measure, reorder
from mmtrace.reorder.search.cost.min_cost import cheapest, thinned_cost_bound
from mmtrace.reorder.search.effort import BUDGETS
from mmtrace.reorder.search.heuristics import PAPER_POLICIES, cost_bound
from mmtrace.reorder.search.space.min_space import narrowest

SEARCHES = ["min-space", "min-cost"]
STARVED = [
    BUDGETS["default"]._replace(width=1, **limits)
    for limits in [
        {"size": 0, "network": 0, "ceiling": 0, "prove": 0},
        {"network": 0, "ceiling": 300, "prove": 100},
        {"ceiling": 0, "prove": 0},
        {"ceiling": 2000, "prove": 0},
    ]
]


def objectives(metrics, search):
    return metrics[:2] if search == "min-space" else metrics[1::-1]


def test_min_cost_finds_and_proves_the_least_cost(cases):
    more_space = 0
    for case in cases:
        result = reorder(case.dag, "min-cost")
        assert (result.reordered.cumulative_cost, result.lower_bound) == (case.cost, case.cost)
        assert result.optimal and result.reordered == measure(case.dag, result.order)
        more_space += result.reordered.space > case.space_at_least_cost
    assert more_space <= 5, "ties go to less space, which is not proved but rarely missed"


def test_min_space_finds_and_proves_the_least_space(cases):
    more_cost = 0
    for case in cases:
        result = reorder(case.dag, "min-space")
        assert (result.reordered.space, result.lower_bound) == (case.space, case.space)
        assert result.optimal and result.reordered == measure(case.dag, result.order)
        more_cost += result.reordered.cumulative_cost > case.cost_at_least_space()
    assert more_cost <= 5, "ties go to less cost, which is not proved but rarely missed"


@pytest.mark.parametrize("budget", STARVED)
def test_a_starved_search_claims_nothing_false(all_cases, budget):
    unproved = 0
    for case in all_cases[-700:]:
        cheap, bound = cheapest(case.dag, budget)
        assert bound <= case.cost <= cheap.cost
        unproved += bound < cheap.cost
        narrow, bound = narrowest(case.dag, budget)
        assert bound <= case.space <= narrow.space
    assert unproved > 10


@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("search", SEARCHES)
def test_on_larger_dags_no_policy_and_no_effort_beats_an_order_or_a_bound(make_dag, search, weighted):
    rng = random.Random(3)
    for size in range(20, 50, 4):
        dag = make_dag(rng, size, weighted)
        results = [reorder(dag, search, effort=effort) for effort in EFFORTS[:2]]
        found = [objectives(result.reordered, search) for result in results]
        papers = [objectives(reorder(dag, policy).reordered, search) for policy in PAPER_POLICIES]
        assert max(found) <= min(papers)
        assert max(result.lower_bound for result in results) <= min(found)[0]


@pytest.mark.parametrize(
    ("search", "order"),
    [
        ("min-space", [2, 8, 12, 6, 20, 18, 3, 9, 14, 16, 17, 10, 19, 5, 1, 4, 23, 7, 11, 22, 13, 21, 0, 15]),
        ("min-cost", [2, 8, 12, 6, 20, 18, 3, 9, 14, 16, 17, 10, 19, 5, 1, 4, 23, 7, 11, 22, 13, 21, 0, 15]),
    ],
)
def test_every_build_gives_the_same_order(make_dag, search, order):
    result = reorder(make_dag(random.Random(14), 24, False), search)
    assert result.order == order


@pytest.mark.parametrize("search", SEARCHES)
def test_renumbering_a_dag_too_large_for_brute_force_changes_no_proved_value(make_dag, search):
    rng = random.Random(4)
    proved = 0
    for index in range(20):
        dag = make_dag(rng, 36, index % 2)
        last = len(dag) - 1
        premises = [[last - premise for premise in reversed(cited)] for cited in reversed(dag.premises)]
        one = reorder(dag, search, effort="quick")
        two = reorder(Dag(premises, weights=dag.weights and dag.weights[::-1]), search, effort="quick")
        assert one.lower_bound <= objectives(two.reordered, search)[0]
        assert two.lower_bound <= objectives(one.reordered, search)[0]
        proved += one.optimal and two.optimal
    assert proved >= 15


@pytest.mark.parametrize("search", SEARCHES)
@pytest.mark.parametrize("scale", [10**9, 2**43, None])
def test_huge_weights_do_not_overflow(cases, search, scale):
    for case in cases[:200]:
        factor = scale or (2**62 - 1) // (len(case.dag) * sum(case.weights))
        result = reorder(case.dag.with_weights([weight * factor for weight in case.weights]), search)
        least = factor * (case.space if search == "min-space" else case.cost)
        assert result.lower_bound <= least <= objectives(result.reordered, search)[0]
        assert result.optimal or scale is None


@pytest.mark.parametrize("search", SEARCHES)
def test_ties_go_to_adjacent_edges(all_cases, search):
    small = [case for case in all_cases if 5 <= len(case.dag) <= 8]
    missed = mattered = 0
    for case in small:
        found = reorder(case.dag, search).reordered
        rates = [metrics.adjacency_rate for metrics in case.all_metrics() if metrics[:2] == found[:2]]
        missed += found.adjacency_rate < max(rates)
        mattered += min(rates) < max(rates)
    assert missed <= 3 < 15 < mattered, (missed, mattered)


def test_a_cut_over_budget_is_made_on_a_thinned_dag(all_cases):
    raised = 0
    for case in all_cases[-150:]:
        bound = thinned_cost_bound(case.dag, case.dag.original, BUDGETS["default"]._replace(network=200))
        assert bound <= case.cost
        raised += bound > cost_bound(case.dag)
    assert raised > 30


def test_a_step_that_keeps_the_level_is_not_forced_for_cost():
    result = reorder(Dag([[], [], [0, 1], [2], [0, 1, 2], [1, 4], [0, 3, 5]]))
    assert (result.policy, result.lower_bound, result.optimal) == ("min-cost", 17, True)


@pytest.mark.parametrize("search", SEARCHES)
def test_an_order_that_cannot_be_bettered_is_left_alone(search):
    dag = Dag([[], [], [], [2, 1, 0], [0, 1, 2, 3]])
    assert reorder(dag, search).order == dag.original


@pytest.mark.parametrize("search", SEARCHES)
def test_a_huge_dag_gets_the_best_policy_and_a_cheap_bound(search):
    rng = random.Random(1)
    dag = Dag([[]] + [[step - 1, rng.randrange(step)] for step in range(1, 5000)])
    result = reorder(dag, search, effort="quick")
    assert 2 <= result.lower_bound < objectives(result.reordered, search)[0]
    assert result.optimal is False and result.reordered == result.original
