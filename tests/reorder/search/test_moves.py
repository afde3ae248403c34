"""The moves of local search keep their books as the checkers do."""

import random
import zlib

import pytest

from mmtrace.reorder import Dag, linearise, measure, measure_any
from mmtrace.reorder.search.black_white.sliding import Slider
from mmtrace.reorder.search.local.exchange import Exchanger
from mmtrace.reorder.search.local.prices import PRICE

ANY_LOSS = 10**9


def random_run(rng, size):
    last = rng.randrange(size)
    return rng.randint(0, last), last, rng.random() < 0.5


@pytest.mark.parametrize("bonus", [0, 5])
def test_an_exchange_saves_what_it_says(cases, bonus):
    rng = random.Random(7)
    moved = 0
    for dag in [case.dag for case in cases[:600] if case.dag.edges]:
        exchanger = Exchanger(dag, linearise(dag, "random"))
        exchanger.walker.bonus = bonus
        for _ in range(12):
            steps, price = (
                list(exchanger.layout.steps),
                PRICE * exchanger.layout.cost - bonus * exchanger.layout.adjacent,
            )
            exchanger.move(*random_run(rng, len(dag)), rng.randint(1, 6), ANY_LOSS)
            figures = (
                exchanger.layout.cost,
                exchanger.layout.distance / dag.edges,
                exchanger.layout.adjacent / dag.edges,
            )
            assert measure(dag, list(exchanger.layout.steps))[1:] == figures
            if steps != list(exchanger.layout.steps):
                assert (
                    PRICE * exchanger.layout.cost - bonus * exchanger.layout.adjacent
                    == price - exchanger.walker.saving
                )
                moved += 1
    assert moved > len(cases[:600]) * 5 / 6


def test_the_best_order_keeps_the_cap(cases):
    for case in cases[:300]:
        exchanger = Exchanger(case.dag, linearise(case.dag, "random"))
        exchanger.limit(case.space)
        exchanger.improve(2000)
        assert exchanger.found() == (measure(case.dag, exchanger.order()).space == case.space)


def test_local_search_stays_in_its_window():
    dag = Dag([[], [], [], [1, 2], [0, 3], [], [], [], [6, 7], [5, 8], [4, 9]])
    exchanger = Exchanger(dag, dag.original)
    exchanger.start, exchanger.end = 5, 10
    exchanger.improve(10_000)
    assert exchanger.best_cost == measure(dag).cumulative_cost - 2
    assert exchanger.order()[:5] == [0, 1, 2, 3, 4]


@pytest.mark.parametrize(("kind", "digest"), [(Exchanger, 128795018), (Slider, 3313543644)])
def test_every_build_anneals_alike(make_dag, kind, digest):
    dag = make_dag(random.Random(17), 48, True)
    annealer = kind(dag, dag.original)
    annealer.improve(100_000)
    assert zlib.crc32(bytes(annealer.order())) == digest


def test_a_slide_costs_what_it_says(cases):
    rng = random.Random(8)
    moved = 0
    for dag in [case.dag for case in cases[:600]]:
        slider = Slider(dag, rng.sample(range(len(dag)), len(dag)))
        conclusion = dag.weights[dag.sink] if dag.weights else 1
        for _ in range(12):
            steps = list(slider.steps)
            slider.slide(*random_run(rng, len(dag)), rng.random() < 0.5, rng.randint(1, 6), ANY_LOSS)
            assert slider.cost == PRICE * (measure_any(dag, list(slider.steps)).cumulative_cost - conclusion)
            moved += steps != list(slider.steps)
    assert moved > len(cases[:600]) * 10 / 3
