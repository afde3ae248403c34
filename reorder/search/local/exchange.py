"""Annealing among topological orders. A move exchanges the steps that move with those that they pass."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from mmtrace.reorder.dag import Dag, depth_first
from mmtrace.reorder.ranks import heaviest_first
from mmtrace.reorder.search.local.annealing import Annealer
from mmtrace.reorder.search.local.layout import NO_LIMIT, NOWHERE, Layout
from mmtrace.reorder.search.local.prices import PRICE, PRICED_BITS
from mmtrace.reorder.search.local.walks import Walker

# The fine for each unit by which space or distance is over its limit, in units of cost.
FINE: Final = 4
# Low, so that a tournament has many entrants: annealing seldom moves a branch that started in a bad place.
ENTRANT_WORK: Final = 350
# An order is shaken by this many long random moves, which are made whatever they lose.
SHAKES: Final = 80
ANY_LOSS: Final = 2**60
# In a random depth-first order, a larger branch is likelier to come first, up to this many steps.
LARGE_BRANCH: Final = 16


@final
class Exchanger(Annealer):
    """Seeks the least cost, and then the most adjacent edges, among the orders that keep three limits.

    The limits are `cap` on space, `most_distance` on the sum of the lengths of the edges, and
    `least_adjacent` on the number of edges of length 1. The search may pass through orders that break them.
    It is steered back by a fine for breaking the first two, and by `walker.bonus` for each adjacent edge.
    """

    def __init__(self, dag: Dag, order: list[int]) -> None:
        layout = Layout(dag, order)
        super().__init__(layout.prices, layout.levels)
        self.dag = dag
        self.layout = layout
        self.walker = Walker(layout)
        self.after_move = vec[i64]([0] * self.size)
        self.before_move = vec[i64]([0] * self.size)
        self.cap: i64 = NO_LIMIT
        self.most_distance: i64 = NO_LIMIT
        self.least_adjacent: i64 = 0
        self.space_fine: i64 = FINE * PRICE
        self.best_adjacent: i64 = 0
        self.shakes_entrants = False
        self.restart(vec[i64](order))

    def limit(self, cap: int, most_distance: int = NO_LIMIT, least_adjacent: int = 0) -> None:
        """Set the limits, and go on from the best order."""
        self.cap, self.most_distance, self.least_adjacent = cap, most_distance, least_adjacent
        self.restart(self.best)

    def found(self) -> bool:
        """Whether an order that keeps the limits has been met."""
        return self.best_cost < NO_LIMIT

    def improve(self, work: int) -> None:
        """Hold a tournament of fresh random orders, and then one of shaken copies of its winner.

        There are two, because in a single one the fresh orders would always knock out the shaken ones.
        """
        for shakes in [False, True]:
            self.shakes_entrants = shakes
            self.tournament(work // 2, ENTRANT_WORK)

    def entrant(self, steps: vec[i64]) -> vec[i64]:
        return self._shaken(steps) if self.shakes_entrants else self._random_depth_first(steps)

    def restart(self, steps: vec[i64]) -> None:
        self.layout.reset(steps, self.cap)
        self._count_rewrite(self.size)
        self.best, self.best_cost = steps, NO_LIMIT
        self._record_if_best()

    def window_price(self) -> i64:
        total: i64 = 0
        for position in range(self.start, self.end):
            total += self.levels[position]
        return (total >> self.layout.prices.shift) * PRICE

    def propose(self, reach: i64, length: i64, tolerance: i64) -> None:
        """One move in four takes a random run. The others take one step together with its derivation.

        Going earlier, that is all its ancestors. Going later, it is those that stand just before it.
        """
        if not self.draw(4):
            super().propose(reach, length, tolerance)
            return
        aim = self.end - self.draw(self.end - self.start)
        last = self.boundary_near(aim, reach, self.start + 1, self.end) - 1
        later = self.draw(2) == 1
        self.move(
            self.walker.branch_start(last, self.start) if later else last, last, later, reach, tolerance
        )

    def move(self, first: i64, last: i64, later: bool, reach: i64, tolerance: i64) -> None:
        walker = self.walker
        walker.saving = -tolerance
        nearest, farthest = reach >> 1, 4 * reach + 2
        if later:
            target = walker.push(first, last, self.end, nearest, farthest)
            if target != NOWHERE:
                self._exchange(first, target + 1, False, tolerance)
        else:
            target = walker.pull(first, last, self.start, nearest, farthest)
            if target != NOWHERE:
                self._exchange(target, last + 1, True, tolerance)
        self.work += walker.work

    def _shaken(self, steps: vec[i64]) -> vec[i64]:
        self.restart(steps)
        half = (self.end - self.start + 1) // 2
        for _ in range(SHAKES):
            self.propose(1 + self.draw(half), 1 + self.draw(half), ANY_LOSS)
        return self.layout.steps[:]

    def _random_depth_first(self, steps: vec[i64]) -> vec[i64]:
        """A copy of the order, with the steps of the window in a random depth-first order."""
        sizes, ranks = [1] * self.size, [0] * self.size
        for step in steps:
            sizes[step] = min(LARGE_BRANCH, 1 + sum([sizes[premise] for premise in self.dag.premises[step]]))
            ranks[step] = self.draw(1024 * sizes[step])
        in_window = [False] * self.size
        for position in range(self.start, self.end):
            in_window[steps[position]] = True
        ranked = [heaviest_first(cited, ranks) for cited in self.dag.premises]
        fresh, position = steps[:], self.start
        for vertex in depth_first(ranked, self.dag.sink):
            if in_window[vertex]:
                fresh[position] = vertex
                position += 1
        return fresh

    def _exchange(self, start: i64, end: i64, moving_first: bool, tolerance: i64) -> None:
        """Put the moving steps before or after the staying ones, and undo it if the fines are too high."""
        steps, walker = self.layout.steps, self.walker
        before, after = self.before_move, self.after_move
        filled = start
        for position in range(start, end):
            before[position] = steps[position]
            if walker.moves(position) == moving_first:
                after[filled] = steps[position]
                filled += 1
        for position in range(start, end):
            if walker.moves(position) != moving_first:
                after[filled] = steps[position]
                filled += 1
        fines = self._fines()
        self.layout.rewrite(start, end, after)
        self._count_rewrite(end - start)
        if self.walker.saving + fines - self._fines() > -tolerance:
            self._record_if_best()
        else:
            self.layout.rewrite(start, end, before)
            self._count_rewrite(end - start)

    def _count_rewrite(self, steps: i64) -> None:
        self.work += 3 * steps + ((i64(self.dag.edges) * steps // self.size) >> 1)

    def _fines(self) -> i64:
        layout, shift = self.layout, self.layout.prices.shift
        excess = min((layout.excess + (1 << shift) - 1) >> shift, 1 << 2 * PRICED_BITS)
        return self.space_fine * excess + FINE * self.mean_price * max(
            0, layout.distance - self.most_distance
        )

    def _record_if_best(self) -> None:
        layout = self.layout
        if layout.excess or layout.distance > self.most_distance or layout.adjacent < self.least_adjacent:
            return
        ties_and_wins = layout.cost == self.best_cost and layout.adjacent > self.best_adjacent
        if layout.cost < self.best_cost or ties_and_wins:
            self.best, self.best_cost, self.best_adjacent = layout.steps[:], layout.cost, layout.adjacent
