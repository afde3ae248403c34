"""Small random DAGs, and their true optima by a search that shares no code with the package."""

import random
from functools import cache

import pytest

from mmtrace.reorder import Dag, measure


def random_dag(rng, size, weighted):
    """A tree with some more edges, many of them from a few popular steps, numbered at random."""
    premises = [[] for _ in range(size)]
    reach = rng.choice([2, 4, size])
    for vertex in range(size - 1):
        premises[rng.randint(vertex + 1, min(size - 1, vertex + reach))].append(vertex)
    popular = [rng.randrange(size // 2 + 1) for _ in range(rng.randint(1, size // 2 + 1))]
    for _ in range(rng.choice([0, 1, size // 3, size // 2, size, size])):
        premise = rng.choice(popular)
        if premise < size - 1:
            premises[rng.randint(premise + 1, size - 1)].append(premise)
    names = rng.sample(range(size), size)
    renamed = [[names[premise] for premise in premises[names.index(name)]] for name in range(size)]
    heaviest = rng.choice([2, 5, 40])
    return Dag(renamed, weights=[rng.randint(1, heaviest) for _ in names] if weighted else None)


def tangle(rng, weighted):
    """Short branches that all draw on a few hypotheses. These defeat the relaxation and the safe runs."""
    hypotheses, branches = rng.randint(4, 6), rng.randint(3, 5)
    premises = [[] for _ in range(hypotheses)]
    tips = []
    for branch in range(branches):
        premises.append([*range(branch, hypotheses, branches), *rng.sample(range(hypotheses), 2)])
        if rng.random() < 0.5:
            premises.append([len(premises) - 1, rng.randrange(hypotheses)])
        tips.append(len(premises) - 1)
    premises.append(tips)
    return Dag(premises, weights=[rng.randint(3, 6) for _ in premises] if weighted else None)


def in_series(first, second):
    """The second DAG, with the conclusion of the first as the premise of each of its sources."""
    moved = [[len(first) + premise for premise in premises] or [first.sink] for premises in second.premises]
    return Dag(first.premises + moved, weights=first.weights and first.weights + second.weights)


class Truth:
    """Dynamic programming over every set of steps that an order can start with."""

    def __init__(self, dag):
        self.dag = dag
        self.weights = dag.weights or [1] * len(dag)
        self.users = [
            sum(1 << user for user, premises in enumerate(dag.premises) if vertex in premises)
            for vertex in range(len(dag))
        ]
        self.everything = (1 << len(dag)) - 1
        self.level = cache(self.level)
        self.last_steps = cache(self.last_steps)
        self.space_of = cache(self.space_of)
        self.cost_and_space_of = cache(self.cost_and_space_of)
        self.space = self.space_of(self.everything)
        self.cost, self.space_at_least_cost = self.cost_and_space_of(self.everything, float("inf"))

    def level(self, done):
        return sum(
            weight
            for vertex, weight in enumerate(self.weights)
            if done >> vertex & 1 and (self.users[vertex] & ~done or vertex == self.dag.sink)
        )

    def last_steps(self, done):
        return [1 << v for v, users in enumerate(self.users) if done >> v & 1 and not users & done]

    def space_of(self, done):
        """The least space in which a set of steps can be made first."""
        return done and max(self.level(done), min(self.space_of(done ^ bit) for bit in self.last_steps(done)))

    def cost_and_space_of(self, done, cap):
        if not done:
            return 0, 0
        if self.level(done) > cap:
            return float("inf"), 0
        cost, space = min(self.cost_and_space_of(done ^ bit, cap) for bit in self.last_steps(done))
        return cost + self.level(done), max(space, self.level(done))

    def orders(self, done):
        """Every order in which a set of steps can be made first."""
        if not done:
            return [[]]
        return [
            [*rest, bit.bit_length() - 1] for bit in self.last_steps(done) for rest in self.orders(done ^ bit)
        ]

    def all_metrics(self):
        return [measure(self.dag, order) for order in self.orders(self.everything)]

    def cost_at_least_space(self):
        return self.cost_and_space_of(self.everything, self.space)[0]


@cache
def seeded_dags(weighted):
    rng = random.Random(2026 + weighted)
    dags = [random_dag(rng, 1 + index % 16, weighted) for index in range(1000)]
    dags += [in_series(random_dag(rng, 7, weighted), random_dag(rng, 7, weighted)) for _ in range(100)]
    return dags + [tangle(rng, weighted) for _ in range(300)]


@cache
def truths(weighted, every):
    return [Truth(dag) for dag in seeded_dags(weighted)[::every]]


SAMPLES = [pytest.param((False, 19), id="unit-sample"), pytest.param((True, 19), id="weighted-sample")]
ALL = [
    pytest.param((False, 1), id="unit", marks=pytest.mark.slow),
    pytest.param((True, 1), id="weighted", marks=pytest.mark.slow),
]


@pytest.fixture(scope="session", params=SAMPLES + ALL)
def cases(request):
    """The truth about 1,400 seeded DAGs, as a slow test, and about a sample of them, as a quick one."""
    return truths(*request.param)


@pytest.fixture(scope="session", params=ALL)
def all_cases(request):
    """Only the 1,400, for a test that must meet something rare."""
    return truths(*request.param)


@pytest.fixture(scope="session")
def make_dag():
    return random_dag
