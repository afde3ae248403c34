"""Try every policy on one proof, as the pebbling paper's experiment does.

This is a worker's part of `report`.
"""

from array import array
from heapq import heappop, heappush
from time import perf_counter_ns
from typing import NamedTuple

from mmtrace.exporter.orders import proof_cells
from mmtrace.library.gains import Gain, saving
from mmtrace.reconstruction.display.exhibits import Exhibit
from mmtrace.reconstruction.proofs import Proof
from mmtrace.reorder import SEARCHES, Dag, Metrics, in_degree_bound, linearise, measure, reorder
from mmtrace.reorder.dag import unit_or_weights

LEADERS = 20  # proofs that get a viewer page

FIGURES = (
    *("space_gain", "cost_gain"),
    *("space_worse", "cost_worse", "distance_worse", "adjacency_worse"),
    *("at_bound", "optimal", "nanoseconds"),
)
"""What is noted of each policy on each proof. Yes is 100 and no is 0, so that a mean is in per cent."""

SIZES = ("tree", "vertices", "edges", "space", "cost")
"""What is noted of each proof as it was written."""


class Trial(NamedTuple):
    """One policy on one proof."""

    metrics: Metrics
    nanoseconds: int
    lower_bound: int | None = None
    optimal: bool | None = None


class Leader(NamedTuple):
    """A proof that may be among those that gain most, with the policy that saves most of its cost."""

    gain: Gain
    exhibit: Exhibit


class Outcome(NamedTuple):
    """The results for one proof. `numbers` holds the SIZES, and then the FIGURES of each policy in turn."""

    row: bytes
    numbers: "array[float]"
    leader: Leader | None


class Experiment:
    """A function from a proof to its Outcome. Every worker has a copy of its own."""

    def __init__(self, policies: list[str], seed: int, effort: str) -> None:
        self.policies = policies
        self._seed = seed
        self._effort = effort
        self._best_ranks: list[tuple[float, int]] = []

    def header(self) -> bytes:
        """The CSV header for the outcomes' rows."""
        names = ["theorem", "vertices", "edges", "tree", "in_degree_bound"]
        for policy in self.policies:
            fields = list(Metrics._fields)
            if policy in SEARCHES:
                fields += ["lower_bound", "optimal"]
            names += [f"{policy.replace(',', '+')}_{field}" for field in fields]
        return (",".join(names) + "\n").encode()

    def __call__(self, proof: Proof) -> Outcome | None:
        """Try each policy. An incomplete proof is not measured."""
        if proof.status == "incomplete":
            return None
        dag = proof.dag
        trials = {policy: self._try(dag, policy) for policy in self.policies}
        before, bound = trials["original"].metrics, _least_space(dag)
        numbers = array("d", [dag.is_tree, len(dag), dag.edges, before.space, before.cumulative_cost])
        cells: list[float | None] = [bound]
        for trial in trials.values():
            numbers.extend(_figures(before, trial, bound))
            cells += trial.metrics
            if trial.lower_bound is not None:
                cells += [trial.lower_bound, trial.optimal]
        gain = _best_gain(dag, trials)
        leader = Leader(gain, Exhibit.of(proof)) if self._may_lead(gain) else None
        return Outcome(f"{proof_cells(dag, cells)}\n".encode(), numbers, leader)

    def _try(self, dag: Dag, policy: str) -> Trial:
        start = perf_counter_ns()
        if policy in SEARCHES:
            found = reorder(dag, policy, seed=self._seed, effort=self._effort)
            return Trial(found.reordered, perf_counter_ns() - start, found.lower_bound, found.optimal)
        order = linearise(dag, policy, seed=self._seed)
        elapsed = perf_counter_ns() - start
        return Trial(measure(dag, order), elapsed)

    def _may_lead(self, gain: Gain) -> bool:
        """Whether the proof is among those that gain most, of the ones that this worker has seen.

        A proof that leads in the whole library also leads in any part of it, so none is missed.
        """
        rank = gain.rank()
        if rank[1] <= 0:
            return False
        heappush(self._best_ranks, rank)
        if len(self._best_ranks) > LEADERS:
            heappop(self._best_ranks)
        return rank >= self._best_ranks[0]


def _least_space(dag: Dag) -> int:
    """A lower bound on space: the in-degree bound, or the weight of the conclusion if that is more."""
    return max(in_degree_bound(dag), unit_or_weights(dag)[dag.sink])


def _figures(before: Metrics, trial: Trial, bound: int) -> list[float]:
    after = trial.metrics
    answers = [
        after.space > before.space,
        after.cumulative_cost > before.cumulative_cost,
        (after.mean_index_distance or 0) > (before.mean_index_distance or 0),
        (after.adjacency_rate or 0) < (before.adjacency_rate or 0),
        after.space == bound,
        trial.optimal,
    ]
    return [
        saving(before.space, after.space),
        saving(before.cumulative_cost, after.cumulative_cost),
        *(100 if answer else 0 for answer in answers),  # so that their mean is a percentage
        trial.nanoseconds,
    ]


def _best_gain(dag: Dag, trials: dict[str, Trial]) -> Gain:
    """The gain of min-cost if it ran; otherwise that of the first policy with the least cost, then space."""
    rivals = ["min-cost"] if "min-cost" in trials else list(trials)
    policy = min(rivals, key=lambda name: (trials[name].metrics.cumulative_cost, trials[name].metrics.space))
    before, after = trials["original"].metrics, trials[policy].metrics
    space, cost = (before.space, after.space), (before.cumulative_cost, after.cumulative_cost)
    return Gain(dag.theorem, policy, len(dag), space, cost, trials[policy].optimal)
