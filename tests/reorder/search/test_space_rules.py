"""Each reduction and bound of min-space alone, against brute force."""

from functools import cache

import pytest

from mmtrace.reorder import in_degree_bound, linearise, measure
from mmtrace.reorder.search.heuristics import Candidate
from mmtrace.reorder.search.space.fitting import Fitter
from mmtrace.reorder.search.space.game import Game
from mmtrace.reorder.search.space.min_space import search_space, thinned_bound
from mmtrace.reorder.search.thinning import thinnings
from mmtrace.reorder.search.trees import tree_space_bound

PLENTY = 10**9


@pytest.mark.parametrize("bound", [in_degree_bound, tree_space_bound])
def test_a_cheap_bound_is_never_above_the_least_space(cases, bound):
    assert all(bound(case.dag) <= case.space for case in cases)
    assert any(bound(case.dag) == case.space for case in cases)


def test_a_thinned_dag_needs_no_more_space(all_cases):
    less = 0
    for case in all_cases[-150:]:
        for thin in thinnings(case.dag, case.dag.original):
            assert thin.edges < case.dag.edges
            less += measure(thin, case.dag.original).space < case.space
        bound = thinned_bound(case.dag, Candidate(case.dag, case.dag.original), 1, PLENTY)
        assert 1 < bound <= case.space
    assert less > 10


def test_su_is_the_best_for_a_tree_with_unit_weights(all_cases):
    trees = [type(case)(case.dag.with_weights(None)) for case in all_cases[:500] if case.dag.is_tree]
    assert len(trees) > 100
    assert all(measure(tree.dag, linearise(tree.dag, "su")).space == tree.space for tree in trees)


def test_a_run_that_does_not_raise_the_level_spoils_no_order(cases):
    over_a_hill = 0
    for case in cases:
        game = Game(case.dag)
        space_left = cache(lambda placed, case=case: case.space_of(case.everything ^ placed))
        for vertex in reversed(linearise(case.dag, "random")):
            depth, level, placed = game.depth, game.level, game.bits(0)
            assert level == case.level(case.everything ^ placed)
            game.cap = space_left(placed)
            for node in game.made_ready(0):
                if game.run(node) and game.level <= level:
                    assert space_left(game.bits(0)) <= game.cap
                    over_a_hill += any(step.level > level for step in game.trail[depth : game.depth])
                game.undo(depth)
            game.cap = PLENTY
            assert game.place(game.nodes[vertex])
    assert over_a_hill > len(cases) * 3 / 14


def test_an_order_is_found_under_a_cap_just_when_there_is_one(cases):
    branched = 0
    for case in cases:
        fitter, guide = Fitter(case.dag), linearise(case.dag, "random")
        # The cap falls and rises, since failures may be remembered one way only.
        for cap in [case.space + 1, case.space, case.space - 1, case.space, case.space - 2]:
            fits = fitter.search(cap, PLENTY, guide)
            assert fits is (cap >= case.space)
            assert not fits or measure(case.dag, fitter.order()).space <= cap
            branched += len(fitter.failed) > 4
    assert branched > len(cases) * 3 / 140


def test_running_out_of_work_refutes_nothing(cases):
    gave_up = 0
    for case in cases:
        fitter = Fitter(case.dag)
        for work in [1, 10, 30, 60, 100, 200]:
            fits = fitter.search(case.space, work, case.dag.original)
            assert fits is not False
            gave_up += fits is None
    assert gave_up > len(cases) * 5 / 7


@pytest.mark.parametrize("work", [0, 60, 400, PLENTY])
def test_the_search_brackets_the_least_space_however_little_it_may_do(cases, work):
    for case in cases:
        start = Candidate(case.dag, linearise(case.dag, "random"))
        best, bound = search_space(case.dag, start, start.order, 1, work)
        assert bound <= case.space <= best.space <= start.space
        assert work < PLENTY or bound == best.space
