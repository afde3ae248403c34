"""no-worse, against every order of small DAGs."""

import random

from mmtrace.reorder import reorder


def keeps_up(new, old):
    return all(new[field] <= old[field] for field in range(3)) and new.adjacency_rate >= old.adjacency_rate


def test_it_finds_the_cheapest_order_that_is_no_worse(all_cases):
    missed = bound_by_limits = 0
    for case in [case for case in all_cases if 2 <= len(case.dag) <= 9]:
        result = reorder(case.dag, "no-worse")
        least = min(each.cumulative_cost for each in case.all_metrics() if keeps_up(each, result.original))
        assert keeps_up(result.reordered, result.original)
        assert (result.lower_bound, result.optimal) == (
            case.cost,
            result.reordered.cumulative_cost == case.cost,
        )
        missed += result.reordered.cumulative_cost > least
        bound_by_limits += least > case.cost
    assert missed == 0 and bound_by_limits > 5


def test_on_larger_dags_it_gains_and_has_the_bound_of_min_cost(make_dag):
    rng = random.Random(9)
    gained = 0
    for index in range(12):
        dag = make_dag(rng, 40, index % 2)
        result = reorder(dag, "no-worse", effort="quick")
        assert keeps_up(result.reordered, result.original)
        assert result.lower_bound == reorder(dag, "min-cost", effort="quick").lower_bound
        gained += result.reordered.cumulative_cost < result.original.cumulative_cost
    assert gained >= 10
