"""Local search among all permutations: slide a run of steps along the order, as it is or reversed.

A *net* is a step together with its users, and is named by the step. It costs the step's weight for each
position from its first member to its last, and once more if the first is a user, because the step is then
claimed.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from mmtrace.reorder.dag import Dag
from mmtrace.reorder.search.local.annealing import Annealer
from mmtrace.reorder.search.local.prices import Prices
from mmtrace.reorder.search.rows import as_rows

# High, so that a tournament has few entrants: any run can slide anywhere, so the start matters little.
ENTRANT_WORK: Final = 5000


@final
class Slider(Annealer):
    """`nets[v]` lists the nets of which step v is a member. `cost` and `levels` are prices, and not weights.

    For each net, `first` and `last` are the positions of its outermost members. The other arrays describe the
    nets that have a member in the sliding run:

    - `met` is the number of the current walk, for just those nets;
    - `rear` and `front` are the places in the run of its outermost members there, in the direction of travel;
    - `opens` is 1 if the earliest of those members is a user;
    - `trails` is 1 while no member of the net lies behind the run.
    """

    def __init__(self, dag: Dag, order: list[int]) -> None:
        prices = Prices(dag)
        super().__init__(prices, vec[i64]([0] * len(order)))
        self.prices = prices.of
        self.nets = as_rows([[vertex, *cited] for vertex, cited in enumerate(dag.premises)])
        self.steps = vec[i64]()
        self.cost: i64 = 0
        self.walk: i64 = 0
        self.spare = vec[i64]([0] * self.size)
        self.first = vec[i64]([0] * self.size)
        self.last = vec[i64]([0] * self.size)
        self.met = vec[i64]([0] * self.size)
        self.rear = vec[i64]([0] * self.size)
        self.front = vec[i64]([0] * self.size)
        self.opens = vec[i64]([0] * self.size)
        self.trails = vec[i64]([0] * self.size)
        self.drift: i64 = 0
        self.restart(vec[i64](order))

    def improve(self, work: int) -> None:
        self.tournament(work, ENTRANT_WORK)

    def restart(self, steps: vec[i64]) -> None:
        self.steps = steps[:]
        self._refresh(0, self.size)
        self.cost = 0
        for net in range(self.size):
            claimed = i64(steps[self.first[net]] != net)
            self.cost += self.prices[net] * (self.last[net] - self.first[net] + claimed)
        self.best, self.best_cost = steps, self.cost

    def window_price(self) -> i64:
        return self.cost

    def move(self, first: i64, last: i64, later: bool, reach: i64, tolerance: i64) -> None:
        self.slide(first, last, later, last > first and self.draw(2) == 1, reach, tolerance)

    def slide(self, first: i64, last: i64, later: bool, reverse: bool, reach: i64, tolerance: i64) -> None:
        """Slide a run to the best place at about `reach`, if that loses less than the tolerance.

        One walk prices every place. With each step that the run passes, its own nets cost `drift` more.
        """
        loss = self._mark_run(first, last, later, reverse)
        steps, nets, prices, met = self.steps, self.nets, self.prices, self.met
        behind = self.first if later else self.last
        ahead = self.last if later else self.first
        walk, drift, length = self.walk, self.drift, last - first + 1
        way: i64 = 1 if later else -1
        position = last if later else first
        best, distance = (loss, i64(0)) if reverse and loss < tolerance else (tolerance, i64(-1))
        farthest = min(4 * reach + 2, self.size - 1 - last if later else first)
        work = farthest
        for passed in range(1, farthest + 1):
            position += way
            step = steps[position]
            loss += drift
            work += len(nets[step]) >> 2
            for net in nets[step]:
                price = prices[net]
                if met[net] != walk:
                    if behind[net] == position:
                        loss += price * length
                    if ahead[net] == position:
                        loss -= price * length
                    continue
                claims = i64(net != step) - self.opens[net]
                if self.trails[net]:
                    self.trails[net] = 0
                    loss += price * (self.rear[net] + 1 + (claims if later else i64(0)))
                    drift += price
                if ahead[net] == position:
                    loss += price * (self.front[net] + 1 - length - (i64(0) if later else claims))
                    drift += price
            if loss < best and 2 * passed >= reach:
                best, distance = loss, passed
        self.work += work
        if distance >= 0:
            self._move_run(first, last, way * distance, reverse)
            self.cost += best
            if self.cost < self.best_cost:
                self.best, self.best_cost = steps[:], self.cost

    def _mark_run(self, first: i64, last: i64, later: bool, reverse: bool) -> i64:
        """Mark the nets of the run, set `drift`, and return what reversing it in place loses."""
        steps, nets, met, spare = self.steps, self.nets, self.met, self.spare
        rear, front, opens = self.rear, self.front, self.opens
        self.walk += 1
        walk = self.walk
        count = work = i64(0)
        for offset in range(last - first + 1):
            step = steps[first + offset if later != reverse else last - offset]
            work += len(nets[step])
            for net in nets[step]:
                if met[net] != walk or not later:
                    opens[net] = i64(net != step)
                if met[net] != walk:
                    met[net] = walk
                    rear[net] = offset
                    spare[count] = net
                    count += 1
                front[net] = offset
        self.work += work
        loss = drift = i64(0)
        for index in range(count):
            net = spare[index]
            price, lowest, highest = self.prices[net], self.first[net], self.last[net]
            was_rear = lowest - first if later else last - highest
            was_front = highest - first if later else last - lowest
            self.trails[net] = i64(was_rear >= 0)
            if was_rear >= 0:
                loss -= price * (rear[net] - was_rear)
                drift -= price
            if was_front <= last - first:
                loss += price * (front[net] - was_front)
                drift += price
            if lowest >= first:
                loss += price * (opens[net] - i64(steps[lowest] != net))
        self.drift = drift
        return loss

    def _move_run(self, first: i64, last: i64, distance: i64, reverse: bool) -> None:
        """Move the run by a distance, which is negative for an earlier place."""
        steps, spare = self.steps, self.spare
        start, end = min(first, first + distance), max(last, last + distance) + 1
        length = last - first + 1
        for position in range(start, end):
            spare[position] = steps[position]
        for position in range(start, first):
            steps[position + length] = spare[position]
        for position in range(last + 1, end):
            steps[position - length] = spare[position]
        for offset in range(length):
            steps[first + distance + offset] = spare[last - offset if reverse else first + offset]
        self._refresh(start, end)

    def _refresh(self, start: i64, end: i64) -> None:
        """Bring the ends of the nets and the levels up to date, after a change at start to end - 1."""
        steps, nets, prices = self.steps, self.nets, self.prices
        first, last, levels = self.first, self.last, self.levels
        work: i64 = 0
        for position in range(end - 1, start - 1, -1):
            step = steps[position]
            work += len(nets[step])
            for net in nets[step]:
                if first[net] >= start:
                    first[net] = position
        for position in range(start, end):
            step = steps[position]
            for net in nets[step]:
                if last[net] < end:
                    last[net] = position
        level = levels[start - 1] if start else i64(0)
        for position in range(start, end):
            step = steps[position]
            for net in nets[step]:
                if first[net] == position:
                    level += prices[net]
                if last[net] == position:
                    level -= prices[net]
            levels[position] = level
        self.work += work
