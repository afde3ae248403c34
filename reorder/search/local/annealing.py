"""Simulated annealing of an order. It uses integers and a fixed seed, so every run gives the same result.

A move takes a *run* (some consecutive steps) to the best of the places at about a randomly drawn distance.
It may raise the cost, by more when the *heat* is high. Nearer places are not offered: the best of those is
usually where the run already is, and good orders differ by where whole branches of the proof stand.
"""

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from mmtrace.reorder.search.local.prices import Prices

# The work that is counted for drawing a move, beside that of pricing it.
MOVE_WORK: Final = 20
# Annealing starts at a heat of the cost divided by this.
HEAT_DIVISOR: Final = 64
# The quantiles of the exponential distribution, in sixteenths of its mean.
LOSSES: Final = (0, 2, 3, 4, 5, 7, 8, 10, 12, 14, 17, 20, 24, 30, 38, 60)
MOST_ENTRANTS: Final = 128


class Annealer:
    """Draws the moves and lowers the heat. A subclass holds the order, and prices and makes the moves.

    Only the *window*, from position `start` to just before `end`, is changed. `best` is the best order met.
    The subclass keeps `levels[p]` at the weight that is carried from position p to the next.
    """

    def __init__(self, prices: Prices, levels: vec[i64]) -> None:
        self.size: i64 = len(levels)
        self.mean_price: i64 = prices.mean
        self.levels = levels
        self.losses = vec[i64](LOSSES)
        self.best = vec[i64]()
        self.best_cost: i64 = 0
        self.start: i64 = 0
        self.end: i64 = self.size
        self.work: i64 = 0
        self.random_state: i64 = 1

    def move(self, first: i64, last: i64, later: bool, reach: i64, tolerance: i64) -> None:
        """Move the run at first to last by about `reach`, if that loses less than the tolerance."""
        raise NotImplementedError

    def restart(self, steps: vec[i64]) -> None:
        """Go on from another order, and forget the best one so far."""
        raise NotImplementedError

    def window_price(self) -> i64:
        """The part of the cost that falls within the window, as a price."""
        raise NotImplementedError

    def order(self) -> list[int]:
        """The best order met."""
        return [int(vertex) for vertex in self.best]

    def entrant(self, steps: vec[i64]) -> vec[i64]:
        """Another starting order for a tournament, given the first one."""
        return steps

    def tournament(self, work: i64, entrant_work: i64) -> None:
        """Anneal many starting orders briefly, then the better half for twice as long, until one is left.

        There is one entrant for each `entrant_work` of work per step of the window.
        """
        entrants: i64 = 1
        rounds: i64 = 1
        while entrants < MOST_ENTRANTS and 2 * entrants * entrant_work * (self.end - self.start) <= work:
            entrants *= 2
            rounds += 1
        heat = max(2 * self.mean_price, self.window_price() // HEAT_DIVISOR)
        orders = [self.best]
        for _ in range(1, entrants):
            orders.append(self.entrant(orders[0]))
        while orders:
            costs: list[int] = []
            for index in range(len(orders)):
                self.restart(orders[index])
                self.anneal(work // rounds // len(orders), heat)
                orders[index] = self.best
                costs.append(self.best_cost)
            ranking = sorted(range(len(orders)), key=costs.__getitem__)
            self.restart(orders[ranking[0]])
            orders = [orders[index] for index in ranking[: len(orders) // 2]]
            heat = max(2 * self.mean_price, heat * 3 // 4)

    def anneal(self, work: i64, heat: i64) -> None:
        """Make random moves while the heat falls by an eighth at a time, and at last to zero."""
        heats = [int(heat)]
        while heats[-1] > heat // 4 or 2 * heats[-1] > self.mean_price:
            heats.append(heats[-1] * 7 // 8)
        heats[-1] = 0
        stop = self.work + work
        for index, now in enumerate(heats):
            self.wander((stop - self.work) // (len(heats) - index), now)

    def wander(self, work: i64, heat: i64) -> None:
        """Make random moves at one heat.

        Distances of about 1, 2, 4, 8 and so on are equally likely. The shorter a move, the less it may lose.
        """
        width = self.end - self.start
        scales: i64 = max(1, int(width - 1).bit_length() - 1)
        stop = self.work + work
        while self.work < stop and width > 1:
            self.work += MOVE_WORK
            scale = self.draw(scales)
            loss = heat * self.losses[self.draw(16)] >> 4
            for _turn in range(scale + 1, scales):
                loss = loss * 5 >> 3
            self.propose(self._draw_at_scale(scale), self._draw_at_scale(self.draw(scales)), 1 + loss)

    def propose(self, reach: i64, length: i64, tolerance: i64) -> None:
        """Try to move a random run of about that length."""
        width = self.end - self.start
        if self.draw(2):
            first = self.boundary_near(self.start + self.draw(width), reach, self.start, self.end - 1)
            last = self.boundary_near(first + length, length - 1, first + 1, self.end) - 1
            self.move(first, last, True, reach, tolerance)
        else:
            last = self.boundary_near(self.end - self.draw(width), reach, self.start + 1, self.end) - 1
            first = self.boundary_near(last + 1 - length, length - 1, self.start, last)
            self.move(first, last, False, reach, tolerance)

    def draw(self, below: i64) -> i64:
        """A random number from 0 to `below` - 1, by Lehmer's generator."""
        self.random_state = self.random_state * 48271 % 2147483647
        return self.random_state * below >> 31

    def boundary_near(self, aim: i64, spread: i64, lowest: i64, highest: i64) -> i64:
        """Of a few random positions near `aim`, that before which least is live: a branch may start there."""
        levels = self.levels
        best = aim = min(max(aim, lowest), highest)
        radius = (spread + 2) >> 2
        for _turn in range(min(radius, 3)):
            other = aim + self.draw(2 * radius + 1) - radius
            if lowest <= other <= highest and best and (not other or levels[other - 1] < levels[best - 1]):
                best = other
        return best

    def _draw_at_scale(self, scale: i64) -> i64:
        return (1 << scale) + self.draw(1 << scale)
