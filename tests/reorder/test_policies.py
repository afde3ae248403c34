import pytest

from mmtrace.reorder import POLICIES, SEARCHES, Dag, PolicyError, check_policy, linearise, measure, reorder
from mmtrace.reorder.ranks import WEIGHTS, _rounded_sum, cumul_pred


def algorithm_1(dag, names):
    """The paper's recursive text."""
    weights = [WEIGHTS[name](dag) for name in names]
    result = []

    def visit(vertex):
        if vertex not in result:
            for premise in sorted(dag.premises[vertex], key=lambda u: [-weight[u] for weight in weights]):
                visit(premise)
            result.append(vertex)

    visit(dag.sink)
    return result


def ladder(size, start=0):
    """Each step cites the two before it, so paths are counted by the Fibonacci numbers."""
    return [[], [start]] + [[start + step - 1, start + step - 2] for step in range(2, size)]


@pytest.mark.parametrize("policy", [*WEIGHTS, "su,cumul-su", "last-succ,num-succ,cumul-pred"])
def test_a_chain_is_algorithm_1_with_lexicographic_weights(cases, policy):
    for case in cases[:400]:
        assert linearise(case.dag, policy) == algorithm_1(case.dag, policy.split(","))


def test_original_ends_a_chain():
    dag = Dag([[], [], [1], [0, 2]])
    assert linearise(dag, "num-succ,original,cumul-pred") == linearise(dag, "original,su") == [0, 1, 2, 3]
    assert linearise(dag, "num-succ,cumul-pred") == [1, 2, 0, 3]


def test_random_depends_on_the_seed_and_the_name_alone():
    def order(theorem, seed):
        return linearise(Dag([[]] * 8 + [list(range(8))], theorem=theorem), "random", seed=seed)

    assert order("a", 1) == order("a", 1) == [5, 6, 2, 0, 3, 4, 1, 7, 8]
    assert len({tuple(order(name, seed)) for name in ["a", "b", "\ud800"] for seed in [1, 2, -1]}) == 9


def test_random_can_give_every_order_and_breaks_only_ties():
    dag = Dag([[], [], [], [], [3], [0, 1, 2, 4]])
    orders = {tuple(linearise(dag, "cumul-pred,random", seed=seed)) for seed in range(100)}
    assert len(orders) == 6 and {order[:2] for order in orders} == {(3, 4)}


def test_path_counts_are_exact_far_past_64_bits():
    # The second branch has one path more than the first, in about 2**2000.
    dag = Dag([*ladder(3000), *ladder(3000, 3000), [5999], [2999, 6000]])
    weights = cumul_pred(dag)
    assert weights[6000] == weights[2999] + 1 > 2**2000
    assert linearise(dag, "cumul-pred")[0] == linearise(dag, "cumul-su")[0] == 3000


def test_a_rounded_sum_keeps_the_leading_bits():
    assert _rounded_sum([3, 4], 4) == 7
    assert _rounded_sum([15, 14], 4) == 1 << 4 | 29 >> 1
    assert _rounded_sum([2 << 4 | 12, 1 << 4 | 10, 1], 4) == 3 << 4 | (48 + 20 + 1) >> 3


@pytest.mark.slow
def test_rounded_path_counts_still_grow_along_every_edge():
    weights = cumul_pred(Dag(ladder(50_000)))
    assert weights == sorted(set(weights))
    assert weights[-1].bit_length() < 22_000, "the exact count has 34,713 bits"


@pytest.mark.parametrize("policy", POLICIES + SEARCHES)
@pytest.mark.parametrize("shape", ["chain", "wide"])
@pytest.mark.slow
def test_no_dag_is_too_deep_or_too_wide(shape, policy):
    size = 21_000
    premises = [[v + 1] for v in range(size - 1)] + [[]]
    dag = Dag(premises if shape == "chain" else [[]] * (size - 1) + [list(range(size - 1))])
    result = reorder(dag, policy, effort="quick")
    if (shape, policy) == ("wide", "black-white"):
        assert result.lower_bound <= result.reordered.cumulative_cost < result.original.cumulative_cost
    else:
        assert result.reordered == measure(dag)
        assert result.optimal is (True if policy in SEARCHES else None)


@pytest.mark.parametrize("policy", ["", "best", "su,", "su,min-cost", "min-space,min-cost"])
def test_a_bad_policy_lists_the_good_ones(policy):
    with pytest.raises(PolicyError, match="su, cumul-su, cumul-pred"):
        check_policy(policy)


def test_linearise_runs_no_search():
    with pytest.raises(PolicyError, match="min-cost is a search"):
        linearise(Dag([[]]), "min-cost")


def test_a_bad_effort_lists_the_good_ones():
    with pytest.raises(PolicyError, match="quick, default, thorough"):
        reorder(Dag([[]]), effort="heroic")
