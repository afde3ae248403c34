"""Simulated annealing of an order, in integers and with fixed dice, so that every run is the same.

A move takes a run of steps to the best of the places that lie about a drawn distance away. Offering it
the nearer places too would leave it at home, and the basins that matter differ by whole branches.
"""

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from mmtrace.reorder.dag import Dag, unit_or_weights

# Moves are priced in these parts of a unit of weight, which leaves room for finer preferences.
PRICE: Final = 64
# Heavier weights are priced by their leading bits, fewer in a vast DAG, so that no product overflows.
PRICED_BITS: Final = 16
PRODUCT_BITS: Final = 48
NOWHERE: Final = -1
MOVE_WORK: Final = 20
# At the first heat, the longest moves may lose one part in so many of the cost.
HEAT: Final = 64
# The quantiles of the exponential distribution, in sixteenths of its mean.
LOSSES: Final = (0, 2, 3, 4, 5, 7, 8, 10, 12, 14, 17, 20, 24, 30, 38, 60)
MOST_ENTRANTS: Final = 128


class Annealer:
    """An order that is changed in place between positions `start` and `end`, and the best one met.

    The premises of vertex v are `premises[offsets[v]:offsets[v + 1]]`. `levels` holds the weight that
    is carried from each position to the next. A subclass supplies the moves.
    """

    def __init__(self, dag: Dag) -> None:
        weights = unit_or_weights(dag)
        self.size: i64 = len(weights)
        bits = max(1, min(PRICED_BITS, PRODUCT_BITS - 2 * len(weights).bit_length()))
        self.shift: i64 = max(0, max(weights).bit_length() - bits)
        prices = [PRICE * max(1, weight >> self.shift) for weight in weights]
        self.unit: i64 = sum(prices) // len(prices)
        self.prices = vec[i64](prices)
        self.premises = vec[i64]([premise for cited in dag.premises for premise in cited])
        self.offsets = vec[i64]([0] * (self.size + 1))
        for vertex, cited in enumerate(dag.premises):
            self.offsets[vertex + 1] = self.offsets[vertex] + len(cited)
        self.steps = vec[i64]([0] * self.size)
        self.levels = vec[i64]([0] * self.size)
        self.spare = vec[i64]([0] * self.size)
        self.losses = vec[i64](LOSSES)
        self.best = self.steps[:]
        self.cost: i64 = 0
        self.best_cost: i64 = 0
        self.start: i64 = 0
        self.end: i64 = self.size
        self.walk: i64 = 0
        self.work: i64 = 0
        self.noise: i64 = 1

    def move(self, first: i64, last: i64, later: bool, reach: i64, tolerance: i64) -> None:
        """Try to move the steps at first to last by about `reach`, losing less than the tolerance."""
        raise NotImplementedError

    def restart(self, steps: vec[i64]) -> None:
        """Go on from another order, which counts as the best so far."""
        raise NotImplementedError

    def window_price(self) -> i64:
        """The price of the positions that may change."""
        raise NotImplementedError

    def order(self) -> list[int]:
        """The best order met."""
        return [int(vertex) for vertex in self.best]

    def entrant(self, steps: vec[i64]) -> vec[i64]:
        """The order from which an entrant of a tournament starts, given that of the first."""
        return steps

    def tournament(self, work: i64, entry: i64) -> None:
        """Anneal an entrant for each `entry` of work per step, then the better half again, and so on."""
        entrants: i64 = 1
        rounds: i64 = 1
        while entrants < MOST_ENTRANTS and 2 * entrants * entry * (self.end - self.start) <= work:
            entrants *= 2
            rounds += 1
        heat = max(2 * self.unit, self.window_price() // HEAT)
        field = [self.best]
        for _ in range(1, entrants):
            field.append(self.entrant(field[0]))
        while field:
            costs: list[int] = []
            for index in range(len(field)):
                self.restart(field[index])
                self.anneal(work // rounds // len(field), heat)
                field[index] = self.best
                costs.append(self.best_cost)
            ranking = sorted(range(len(field)), key=costs.__getitem__)
            self.restart(field[ranking[0]])
            field = [field[index] for index in ranking[: len(field) // 2]]
            heat = max(2 * self.unit, heat * 3 // 4)

    def anneal(self, work: i64, heat: i64) -> None:
        """Cool by an eighth at a time, until no move may lose."""
        heats = [int(heat)]
        while heats[-1] > heat // 4 or 2 * heats[-1] > self.unit:
            heats.append(heats[-1] * 7 // 8)
        heats[-1] = 0
        stop = self.work + work
        for index, now in enumerate(heats):
            self.stir((stop - self.work) // (len(heats) - index), now)

    def stir(self, work: i64, heat: i64) -> None:
        """Make random moves at one heat. The shorter a move, the less it may lose."""
        width = self.end - self.start
        scales: i64 = max(1, int(width - 1).bit_length() - 1)
        stop = self.work + work
        while self.work < stop and width > 1:
            self.work += MOVE_WORK
            scale = self.draw(scales)
            loss = heat * self.losses[self.draw(16)] >> 4
            for _turn in range(scale + 1, scales):
                loss = loss * 5 >> 3
            self.propose(self._about(scale), self._about(self.draw(scales)), 1 + loss)

    def propose(self, reach: i64, length: i64, tolerance: i64) -> None:
        """Try a move of a random run of about that length."""
        width = self.end - self.start
        if self.draw(2):
            first = self.gap(self.start + self.draw(width), reach, self.start, self.end - 1)
            last = self.gap(first + length, length - 1, first + 1, self.end) - 1
            self.move(first, last, True, reach, tolerance)
        else:
            last = self.gap(self.end - self.draw(width), reach, self.start + 1, self.end) - 1
            first = self.gap(last + 1 - length, length - 1, self.start, last)
            self.move(first, last, False, reach, tolerance)

    def draw(self, below: i64) -> i64:
        """Lehmer's generator."""
        self.noise = self.noise * 48271 % 2147483647
        return self.noise * below >> 31

    def gap(self, aim: i64, spread: i64, lowest: i64, highest: i64) -> i64:
        """A position near the aim into which little is carried, as where a branch starts."""
        levels = self.levels
        best = aim = min(max(aim, lowest), highest)
        radius = (spread + 2) >> 2
        for _turn in range(min(radius, 3)):
            other = aim + self.draw(2 * radius + 1) - radius
            if lowest <= other <= highest and best and (not other or levels[other - 1] < levels[best - 1]):
                best = other
        return best

    def _about(self, scale: i64) -> i64:
        return (1 << scale) + self.draw(1 << scale)
