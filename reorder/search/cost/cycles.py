"""Raise the lower bound by finding *cycles*: sets of tolls of which every schedule must pay at least one.

Let job a precede job b. In any schedule, "a before c" or "c before b" holds, or both. Suppose that a chain of
implications leads from the first of these pairs to the second, and another chain leads back, and that each
link holds either always or unless some toll is paid. In a schedule that pays none of those tolls both pairs
hold, so it pays c's toll for running between a and b.

The least toll of such a cycle is added to the bound and taken off each of its tolls, and the search goes on
with what is left. For the bound to reach the cost of a schedule, that schedule must pay exactly one toll of
each cycle. So a good schedule is the *guide*: each cycle starts from a toll that the guide pays, and passes
only through pairs that hold in it.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i32, i64

from mmtrace.reorder.search.cost.chains import FOUND, GAVE_UP, NONE, ChainFinder
from mmtrace.reorder.search.cost.diagrams import JOB_BITS, Diagram
from mmtrace.reorder.search.cost.tolls import Tolls

# How many pairs the search for one chain may visit. All tolls are tried with one limit before the next.
VISIT_LIMITS: Final = (100, 400, 1600, 6400)
# Keeps the marks of the chain finder within 32 bits.
MOST_WORK: Final = 2**29


@final
class Cycles:
    """Jobs are numbered as in the guide. `left[payer * edges + edge]` is what remains of a toll."""

    def __init__(self, tolls: Tolls, guide: list[int]) -> None:
        size: i64 = tolls.size
        place = sorted(range(size), key=guide.__getitem__)
        ends = [(job, later) for job in guide for later in tolls.rows[job] if later < size]
        self.edges = [(place[earlier], place[later]) for earlier, later in ends]
        self.diagram = Diagram(size, self.edges)
        self.left = vec[i64]([0] * (size * len(ends)))
        for edge, (earlier, later) in enumerate(ends):
            row = tolls.rows[earlier][later]
            for payer in range(size):
                self.left[payer * len(ends) + edge] = row[guide[payer]]
        self.finder = ChainFinder(self.diagram, self.left, _usable_pairs(tolls, guide), VISIT_LIMITS[-1])

    def bound(self, enough: int, work_per_toll: int, work: int) -> int:
        """A sum that every schedule pays in tolls. The search stops at `enough`, or when the work is spent.

        It spends at most `work_per_toll` times the number of tolls that the guide pays.
        """
        total = 0
        paid = self._paid_by_guide()
        work = min(work, work_per_toll * len(paid), MOST_WORK)
        for limit in VISIT_LIMITS:
            undecided: list[int] = []
            for toll in paid:
                while self.left[toll] and total < enough and self.finder.work < work:
                    outcome, cycle = self._find_cycle(toll, limit)
                    if outcome == GAVE_UP:
                        undecided.append(toll)
                    if outcome != FOUND:
                        break
                    total += self._take_least(cycle)
            paid = undecided
        return total

    def _paid_by_guide(self) -> list[int]:
        """The tolls that the guide pays. Those whose payer is nearest to the edge come first."""
        size, edges, distances = self.diagram.size, self.diagram.edges, self.finder.distances
        ranked: list[int] = []
        for edge, (earlier, later) in enumerate(self.edges):
            for payer in range(earlier + 1, later):
                if self.left[payer * edges + edge]:
                    length = i64(distances[payer * size + earlier]) + i64(distances[payer * size + later])
                    ranked.append((length * size + payer) * edges + edge)
        return [entry % (size * edges) for entry in sorted(ranked)]

    def _find_cycle(self, toll: i64, limit: i64) -> tuple[i64, list[int]]:
        """The outcome of the search for a cycle through a toll and, if that is FOUND, its tolls."""
        payer = toll // self.diagram.edges
        earlier, later = self.edges[toll % self.diagram.edges]
        one, other = earlier << JOB_BITS | payer, payer << JOB_BITS | later
        outcome = self.finder.find(one, other, limit)
        if outcome != FOUND:
            return outcome, []
        there = self.finder.chain
        outcome = self.finder.find(other, one, limit)
        return outcome, [toll, *there, *self.finder.chain]

    def _take_least(self, cycle: list[int]) -> int:
        """Take the least toll of a cycle off all its tolls, and return it. A repeated toll counts once."""
        tolls = set(cycle)
        least = min([self.left[toll] for toll in tolls])
        for toll in tolls:
            self.left[toll] -= least
        return least


def _usable_pairs(tolls: Tolls, guide: list[int]) -> vec[i32]:
    """The first marks of the chain finder: 0 for a pair that holds in the guide and is no precedence."""
    size = tolls.size
    marks = vec[i32]([NONE] * (size * size))
    for second in range(size):
        precedes = tolls.precedes[guide[second]]
        for first in range(second):
            if not precedes[guide[first]]:
                marks[first * size + second] = 0
    return marks
