"""Each reduction and bound of min-cost alone, against brute force.

The counts at the ends of the tests show that the rule had work to do.
"""

import random
from functools import cache
from itertools import permutations, product

import pytest

from mmtrace.reorder import measure
from mmtrace.reorder.search.cost.closure import Closure
from mmtrace.reorder.search.cost.contraction import Sweep, contract
from mmtrace.reorder.search.cost.cycles import Cycles
from mmtrace.reorder.search.cost.jobs import Job, Project, cost_of, project_of, stages
from mmtrace.reorder.search.cost.relaxation import relax
from mmtrace.reorder.search.cost.sequencing import Sequencer
from mmtrace.reorder.search.heuristics import premise_cost_bound
from mmtrace.reorder.search.trees import cheapest_tree_order, spanning_tree, tree_cost_bound

PLENTY = 10**9


def least(project):
    """The least cost of a project, over every set of jobs that can run first."""
    jobs = project.jobs

    @cache
    def rest(done, time):
        return min(
            (
                job.weight * (time + job.length) + job.offset + rest(done | 1 << number, time + job.length)
                for number, job in enumerate(jobs)
                if not done >> number & 1 and not project.before[number] & ~done
            ),
            default=0,
        )

    return rest(0, 0)


def least_in_turn(projects):
    """The least cost of running whole projects one after another."""
    time = total = 0
    for project in projects:
        total += least(project) + time * sum(job.weight for job in project.jobs)
        time += sum(job.length for job in project.jobs)
    return total


def random_project(rng):
    """Two or three layers of jobs with long ones below heavy ones, which the relaxation finds hard."""
    size = rng.randint(4, 11)
    low = size // 2
    jobs = [Job([0] * rng.randint(1, 2), rng.randint(-2, 0), 0, 0) for _ in range(low)]
    jobs += [Job([0] * rng.randint(0, 1), rng.randint(1, 3), 0, 0) for _ in range(size - low)]
    preds = [rng.sample(range(job), job > 0 and rng.random() < 0.15) for job in range(low)]
    preds += [rng.sample(range(low), 2) + [job - 1] * (rng.random() < 0.1) for job in range(low, size)]
    return Project(jobs, preds)


@pytest.fixture(scope="module")
def projects():
    rng = random.Random(5)
    return [random_project(rng) for _ in range(1500)]


@pytest.fixture(scope="module")
def open_stages(all_cases, projects):
    """The stages that the cut leaves with several jobs, their tolls, and their least cost."""
    projects = projects + [project_of(case.dag, case.dag.original) for case in all_cases[-300:]]
    parts = [(part, tolls) for project in projects for part, tolls in relax(project) if len(part.jobs) > 2]
    for turn, (_, tolls) in enumerate(parts[::2]):
        tolls.advance(turn)
    return [(part, tolls, least(part)) for part, tolls in parts]


def schedules(project):
    for order in permutations(range(len(project.jobs))):
        if all(order.index(pred) < at for at, job in enumerate(order) for pred in project.preds[job]):
            yield order


def tolls_paid(tolls, order):
    table = tolls.by_follower()
    return [
        table[-1][job] + sum(table[later][job] for later in order[at + 1 :]) for at, job in enumerate(order)
    ]


def test_the_scheduling_problem_has_the_least_cost_of_the_dag(cases):
    releases = 0
    for case in cases:
        project = project_of(case.dag, case.dag.original)
        assert least(project) == case.cost
        releases += len(project.jobs) > len(case.dag)
    assert releases > len(cases) / 7


@pytest.mark.parametrize("forwards", [True, False])
def test_one_sweep_of_contraction_keeps_the_least_cost(cases, forwards):
    joined = 0
    for case in cases:
        project = project_of(case.dag, case.dag.original)
        smaller = Sweep(project, forwards, PLENTY).run()
        assert least(smaller) == case.cost
        joined += smaller is not project
    assert joined > len(cases) / 3.5


@pytest.mark.parametrize("work", [20, PLENTY])
@pytest.mark.slow
def test_contraction_keeps_the_least_cost_of_any_project(projects, work):
    smaller = [contract(project, work) for project in projects]
    assert [least(project) for project in smaller] == [least(project) for project in projects]
    assert sum(after is not before for before, after in zip(projects, smaller, strict=True)) > 400


def test_stages_keep_the_least_cost(cases):
    split = 0
    for case in cases:
        parts = stages(project_of(case.dag, case.dag.original))
        assert least_in_turn(parts) == case.cost
        split += sum(len(part.jobs) > 1 for part in parts) > 1
    assert split > len(cases) / 28


def test_the_cut_settles_only_what_keeps_the_least_cost(all_cases, projects):
    settled = 0
    for project in [project_of(case.dag, case.dag.original) for case in all_cases] + projects[:500]:
        parts = [part for part, _ in relax(project)]
        assert least_in_turn(parts) == least(project)
        settled += len(parts) > len(stages(project))
    assert settled > 800


def test_the_flow_finds_the_least_closed_set_of_greatest_gain(projects):
    checked = 0
    for project in projects[:400]:
        jobs, before = project.jobs, project.before
        free = [
            (i, j) for i, j in permutations(range(len(jobs)), 2) if not (before[i] >> j | before[j] >> i) & 1
        ]
        if len(free) > 10:
            continue
        implied = {
            (i, j): {(a, j) for a in project.preds[i]} | {(i, b) for b in project.succs[j]} for i, j in free
        }
        gains = {(i, j): jobs[i].weight * jobs[j].length - jobs[j].weight * jobs[i].length for i, j in free}
        sets = (
            {pair for pair, bit in zip(free, bits, strict=True) if bit}
            for bits in product([0, 1], repeat=len(free))
        )
        closed = [made for made in sets if all(implied[pair] & gains.keys() <= made for pair in made)]
        best = max(closed, key=lambda made: (sum(map(gains.get, made)), -len(made)))
        closure = Closure(project)
        assert closure.solve() and len(closure.chosen) == len(best)
        assert {pair for pair in free if closure.is_chosen(*pair)} == best
        checked += bool(best)
    assert checked > 30


def test_cycles_never_prove_more_than_the_best_schedule_pays(open_stages):
    rng = random.Random(6)
    raised = met = 0
    for part, tolls, _ in open_stages:
        sequencer = Sequencer(part, tolls)
        first = sequencer.schedule()
        sequencer.prove(sequencer.best.toll, PLENTY)
        toll = sequencer.best.toll - tolls.fixed
        for jobs in [first, sequencer.schedule()]:
            bound = Cycles(tolls, [part.jobs.index(job) for job in jobs]).bound(
                PLENTY, rng.choice([50, PLENTY]), PLENTY
            )
            assert bound <= toll
            raised += bound > 0
            met += 0 < bound == toll
    assert raised > 30 and met > 10


@pytest.mark.parametrize("advances", [0, 1, 4])
@pytest.mark.slow
def test_tolls_are_never_negative_and_differ_from_twice_the_cost_by_a_constant(projects, advances):
    moved = 0
    for project in projects[:700]:
        for part, tolls in relax(project):
            if not 1 < len(part.jobs) <= 6:
                continue
            paid = {order: tolls_paid(tolls, order) for order in schedules(part)}
            for turn in range(advances):
                tolls.advance(turn)
            constants = set()
            for order, before in paid.items():
                after = tolls_paid(tolls, order)
                assert min(after) >= 0 and tolls.fixed + sum(after) == sum(before)
                constants.add(2 * cost_of([part.jobs[job] for job in order]) - sum(before))
                moved += after != before
            assert len(constants) == 1
    assert moved > 100 or not advances


@pytest.mark.parametrize(("width", "work"), [(1, PLENTY), (2, PLENTY), (3, 500), (10_000, PLENTY)])
def test_a_beam_bounds_what_it_drops(open_stages, width, work):
    missed = 0
    for part, tolls, best in open_stages:
        sequencer = Sequencer(part, tolls)
        sequencer.beam(width, work)
        found = cost_of(sequencer.schedule())
        assert found - sequencer.slack() <= best <= found
        assert width < 10_000 or not sequencer.slack()
        missed += best < found
    assert missed > 3 or width == 10_000


def test_dijkstra_has_a_true_bound_whenever_it_stops(open_stages):
    above_relaxation = 0
    for part, tolls, best in open_stages:
        sequencer = Sequencer(part, tolls)
        while sequencer.slack():
            sequencer.prove(sequencer.best.toll, 200)
            assert cost_of(sequencer.schedule()) - sequencer.slack() <= best
        assert cost_of(sequencer.schedule()) == best
        above_relaxation += sequencer.best.toll > 1
    assert above_relaxation > 30


def test_dijkstra_proves_no_more_than_its_target(open_stages):
    for part, tolls, best in open_stages:
        for target in range(6):
            sequencer = Sequencer(part, tolls)
            sequencer.prove(target, PLENTY)
            assert cost_of(sequencer.schedule()) - sequencer.slack() <= best


@pytest.mark.parametrize("bound", [premise_cost_bound, tree_cost_bound])
def test_a_cheap_bound_is_never_above_the_least_cost(all_cases, bound):
    assert all(bound(case.dag) <= case.cost for case in all_cases)
    assert sum(bound(case.dag) == case.cost for case in all_cases if not case.dag.is_tree) > 10


def test_the_tree_order_is_the_cheapest(cases):
    trees = [case for case in cases if case.dag.is_tree]
    assert len(trees) > len(cases) / 7
    for case in trees:
        metrics = measure(case.dag, cheapest_tree_order(case.dag))
        assert metrics.cumulative_cost == case.cost
        assert case.dag.weights or metrics.space == case.space_at_least_cost


def test_the_spanning_tree_is_a_tree(cases):
    assert all(spanning_tree(case.dag).is_tree for case in cases)
