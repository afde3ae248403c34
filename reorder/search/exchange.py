"""Local search among topological orders: move a run of steps, with whatever has to move with it."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from mmtrace.reorder.dag import COST_LIMIT, Dag, depth_first, unit_or_weights
from mmtrace.reorder.ranks import heaviest_first
from mmtrace.reorder.search.annealing import NOWHERE, PRICE, PRICED_BITS, Annealer

NO_LIMIT: Final = COST_LIMIT
# The price of a unit above the cap or above the most distance, in units of cost.
FINE: Final = 4
# A branch that is out of place stays so at any heat, and many short runs from shaken orders do best.
ENTRY: Final = 350
SHAKES: Final = 80
ANY_LOSS: Final = 2**60
# Proofs of this many steps or more are equally likely to come first in a fresh order.
BRANCH: Final = 16


@final
class Exchanger(Annealer):
    """Seeks the least cost, then the most adjacent edges, among the orders that keep three limits.

    The limits are `cap` on space, `most_distance` on the sum of the lengths of the edges, and
    `least_adjacent` on the number of edges of length 1. A search may pass through orders that break
    them: it pays a fine for the first two, and earns a `bonus` for each adjacent edge.

    `moving[v]` and `held[v]` are true when they equal the number of the walk in progress. A held step
    is used by a moving one, which `place[v]` locates among the moving steps.
    """

    def __init__(self, dag: Dag, order: list[int]) -> None:
        super().__init__(dag)
        self.dag = dag
        self.weights = vec[i64](unit_or_weights(dag))
        self.last_use = vec[i64]([0] * self.size)
        self.moving = vec[i64]([0] * self.size)
        self.held = vec[i64]([0] * self.size)
        self.place = vec[i64]([0] * self.size)
        self.saved = vec[i64]([0] * self.size)
        # linked[p] is 1 if the step at p uses the step before it.
        self.linked = vec[i64]([0] * (self.size + 1))
        # What the sum of distances gains when a vertex moves one place later.
        self.drift = vec[i64]([len(cited) for cited in dag.premises])
        for premise in self.premises:
            self.drift[premise] -= 1
        self.cap: i64 = NO_LIMIT
        self.most_distance: i64 = NO_LIMIT
        self.least_adjacent: i64 = 0
        self.bonus: i64 = 0
        self.fine: i64 = FINE * PRICE
        self.excess: i64 = 0
        self.distance: i64 = 0
        self.adjacent: i64 = 0
        self.best_adjacent: i64 = 0
        self.saving: i64 = 0
        self.afresh = True
        self.restart(vec[i64](order))

    def limit(self, cap: int, most_distance: int = NO_LIMIT, least_adjacent: int = 0) -> None:
        """Set the limits, and go on from the best order. `found` tells when one keeps them."""
        self.cap, self.most_distance, self.least_adjacent = cap, most_distance, least_adjacent
        self.restart(self.best)

    def improve(self, work: int) -> None:
        """A tournament of fresh orders, then one of the winner shaken. In one, the fresh oust the rest."""
        for afresh in [True, False]:
            self.afresh = afresh
            self.tournament(work // 2, ENTRY)

    def entrant(self, steps: vec[i64]) -> vec[i64]:
        if self.afresh:
            return self._fresh(steps)
        self.restart(steps)
        half = (self.end - self.start + 1) // 2
        for _ in range(SHAKES):
            self.propose(1 + self.draw(half), 1 + self.draw(half), ANY_LOSS)
        return self.steps[:]

    def found(self) -> bool:
        return self.best_cost < NO_LIMIT

    def restart(self, steps: vec[i64]) -> None:
        self.cost = self.excess = self.distance = 0
        self.levels = vec[i64]([0] * self.size)
        self.steps = vec[i64]([0] * self.size)
        self._rewrite(0, self.size, steps)
        self.distance = 0
        for position in range(self.size):
            self.distance += position * self.drift[steps[position]]
        self.best, self.best_cost = steps, NO_LIMIT
        self._record()

    def window_price(self) -> i64:
        total: i64 = 0
        for position in range(self.start, self.end):
            total += self.levels[position]
        return (total >> self.shift) * PRICE

    def propose(self, reach: i64, length: i64, tolerance: i64) -> None:
        """Most moves take the proof of one step: earlier with all its ancestors, or later with its cone."""
        if not self.draw(4):
            super().propose(reach, length, tolerance)
            return
        last = self.gap(self.end - self.draw(self.end - self.start), reach, self.start + 1, self.end) - 1
        later = self.draw(2) == 1
        self.move(self._cone(last) if later else last, last, later, reach, tolerance)

    def move(self, first: i64, last: i64, later: bool, reach: i64, tolerance: i64) -> None:
        self.saving = -tolerance
        if later:
            target = self._push(first, last, reach >> 1, 4 * reach + 2)
            if target != NOWHERE:
                self._partition(first, target + 1, False, tolerance)
        else:
            target = self._pull(first, last, reach >> 1, 4 * reach + 2)
            if target != NOWHERE:
                self._partition(target, last + 1, True, tolerance)

    def _pull(self, first: i64, last: i64, nearest: i64, farthest: i64) -> i64:
        """The best place for the steps at first to last, and their ancestors, among the earlier ones.

        One walk prices every place. `freed` is how much lower the level is after the moving steps
        than before them, and the heads are the earliest steps so far that move and that stay.
        """
        steps, offsets, premises, prices = self.steps, self.offsets, self.premises, self.prices
        last_use, moving, held, place = self.last_use, self.moving, self.held, self.place
        self.walk += 1
        walk, bonus, start, best = self.walk, self.bonus, self.start, self.saving
        length = passed = freed = saving = work = i64(0)
        target = moving_head = i64(NOWHERE)
        staying_head = steps[last + 1] if last + 1 < self.size else i64(NOWHERE)
        position = last
        while position >= start and passed < farthest:
            step = steps[position]
            cited = offsets[step]
            end = offsets[step + 1]
            work += 1 + ((end - cited) >> 2)
            if position >= first or moving[step] == walk:
                moving[step] = walk
                freed -= prices[step]
                for index in range(cited, end):
                    premise = premises[index]
                    moving[premise] = walk
                    if last_use[premise] == position:
                        held[premise] = walk
                        place[premise] = length
                        freed += prices[premise]
                length += 1
                if bonus:
                    saving += bonus * (self._uses(moving_head, step) - self.linked[position + 1])
                    moving_head = step
            else:
                gained = prices[step]
                for index in range(cited, end):
                    premise = premises[index]
                    if last_use[premise] == position:
                        gained -= prices[premise]
                    elif held[premise] == walk:
                        # This step takes over from the moving ones as the premise's last user.
                        held[premise] = 0
                        freed -= prices[premise]
                        saving -= prices[premise] * place[premise]
                saving += gained * length + freed
                passed += 1
                total = saving
                if bonus:
                    saving += bonus * (self._uses(staying_head, step) - self.linked[position + 1])
                    staying_head = step
                    total = saving - bonus * self.linked[position]
                    if position and total + bonus > best:
                        total += bonus * self._uses(moving_head, steps[position - 1])
                if total > best and passed >= nearest:
                    best, target = total, position
            position -= 1
        self.work += work
        self.saving = best
        return target

    def _push(self, first: i64, last: i64, nearest: i64, farthest: i64) -> i64:
        """The reverse of `_pull`: the best later place for the steps and their descendants."""
        steps, offsets, premises, prices = self.steps, self.offsets, self.premises, self.prices
        last_use, moving, held, place = self.last_use, self.moving, self.held, self.place
        self.walk += 1
        walk, bonus, stop, best = self.walk, self.bonus, self.end, self.saving
        length = passed = freed = saving = work = i64(0)
        target = moving_tail = i64(NOWHERE)
        staying_tail = steps[first - 1] if first else i64(NOWHERE)
        position = first
        while position < stop and passed < farthest:
            step = steps[position]
            cited = offsets[step]
            end = offsets[step + 1]
            work += 1 + ((end - cited) >> 2)
            joins = position <= last
            for index in range(cited, end):
                if moving[premises[index]] == walk:
                    joins = True
            if joins:
                moving[step] = walk
                length += 1
                freed -= prices[step]
                for index in range(cited, end):
                    premise = premises[index]
                    held[premise] = walk
                    place[premise] = length
                    if last_use[premise] == position:
                        freed += prices[premise]
                if bonus:
                    saving += bonus * (self._uses(step, moving_tail) - self.linked[position])
                    moving_tail = step
            else:
                saving -= freed + prices[step] * length
                for index in range(cited, end):
                    premise = premises[index]
                    if last_use[premise] == position:
                        saving += prices[premise] * length
                        if held[premise] == walk:
                            # The moving steps take over from this one as the premise's last user.
                            freed += prices[premise]
                            saving -= prices[premise] * place[premise]
                passed += 1
                total = saving
                if bonus:
                    saving += bonus * (self._uses(step, staying_tail) - self.linked[position])
                    staying_tail = step
                    total = saving - bonus * self.linked[position + 1]
                    if position + 1 < self.size and total + bonus > best:
                        total += bonus * self._uses(steps[position + 1], moving_tail)
                if total > best and passed >= nearest:
                    best, target = total, position
            position += 1
        self.work += work
        self.saving = best
        return target

    def _fresh(self, steps: vec[i64]) -> vec[i64]:
        """The order with its window in a random depth-first order."""
        sizes, luck = [1] * self.size, [0] * self.size
        for step in steps:
            sizes[step] = min(BRANCH, 1 + sum([sizes[premise] for premise in self.dag.premises[step]]))
            luck[step] = self.draw(1024 * sizes[step])
        self.walk += 1
        for position in range(self.start, self.end):
            self.moving[steps[position]] = self.walk
        fresh, position = steps[:], self.start
        for vertex in depth_first(
            [heaviest_first(cited, luck) for cited in self.dag.premises], self.dag.sink
        ):
            if self.moving[vertex] == self.walk:
                fresh[position] = vertex
                position += 1
        return fresh

    def _cone(self, last: i64) -> i64:
        """The start of the unbroken run of a step's ancestors that ends with the step."""
        steps, offsets, premises, moving = self.steps, self.offsets, self.premises, self.moving
        self.walk += 1
        first = last
        while True:
            for index in range(offsets[steps[first]], offsets[steps[first] + 1]):
                moving[premises[index]] = self.walk
            if first == self.start or moving[steps[first - 1]] != self.walk:
                return first
            first -= 1

    def _uses(self, user: i64, premise: i64) -> i64:
        """1 if there is such an edge, and otherwise 0."""
        if user != NOWHERE:
            end = self.offsets[user + 1]
            self.work += (end - self.offsets[user]) >> 2
            for index in range(self.offsets[user], end):
                if self.premises[index] == premise:
                    return 1
        return 0

    def _partition(self, start: i64, end: i64, earlier: bool, tolerance: i64) -> None:
        """Put the moving steps before or after the others, unless the fines make that too dear."""
        steps, moving, spare, saved, walk = self.steps, self.moving, self.spare, self.saved, self.walk
        middle = start
        for position in range(start, end):
            saved[position] = steps[position]
            if (moving[steps[position]] == walk) == earlier:
                spare[middle] = steps[position]
                middle += 1
        for position in range(start, end):
            if (moving[steps[position]] == walk) != earlier:
                spare[middle] = steps[position]
                middle += 1
        fines = self._fines()
        self._rewrite(start, end, spare)
        if self.saving + fines - self._fines() > -tolerance:
            self._record()
        else:
            self._rewrite(start, end, saved)

    def _fines(self) -> i64:
        excess = min((self.excess + (1 << self.shift) - 1) >> self.shift, 1 << 2 * PRICED_BITS)
        return self.fine * excess + FINE * self.unit * max(0, self.distance - self.most_distance)

    def _record(self) -> None:
        if self.excess or self.distance > self.most_distance or self.adjacent < self.least_adjacent:
            return
        if self.cost < self.best_cost or (self.cost == self.best_cost and self.adjacent > self.best_adjacent):
            self.best, self.best_cost, self.best_adjacent = self.steps[:], self.cost, self.adjacent

    def _rewrite(self, start: i64, end: i64, source: vec[i64]) -> None:
        """Take the steps at start to end - 1 from the source, and bring every figure up to date."""
        steps, offsets, premises, weights = self.steps, self.offsets, self.premises, self.weights
        last_use, levels, linked, drift, cap = self.last_use, self.levels, self.linked, self.drift, self.cap
        distance, cost, excess, adjacent = self.distance, self.cost, self.excess, self.adjacent
        for position in range(start, end):
            step = source[position]
            distance += position * (drift[step] - drift[steps[position]])
            steps[position] = step
            for index in range(offsets[step], offsets[step + 1]):
                if last_use[premises[index]] < end:
                    last_use[premises[index]] = position
        level = levels[start - 1] if start else i64(0)
        previous = steps[start - 1] if start else i64(NOWHERE)
        for position in range(start, min(end + 1, self.size)):
            step = steps[position]
            level += weights[step]
            link: i64 = 0
            for index in range(offsets[step], offsets[step + 1]):
                premise = premises[index]
                if last_use[premise] == position:
                    level -= weights[premise]
                if premise == previous:
                    link = 1
            cost += level - levels[position]
            excess += max(level, cap) - max(levels[position], cap)
            adjacent += link - linked[position]
            levels[position], linked[position], previous = level, link, step
        self.distance, self.cost, self.excess, self.adjacent = distance, cost, excess, adjacent
        self.work += 3 * (end - start) + ((offsets[self.size] * (end - start) // self.size) >> 1)
