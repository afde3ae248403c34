"""The exact search for small proofs: dynamic programming over the sets of steps that can start an order."""

from typing import final

from librt.vecs import append, vec
from mypy_extensions import i64

from mmtrace.reorder.dag import Dag, unit_or_weights


@final
class Subsets:
    """A set of steps is a bit set, and indexes the tables. `members[v]` holds step v and its users.

    The board before step v weighs at least `least[v]`: its premises or, if it has none and is not the first,
    the lightest step. So no order costs less than `floor`, and what an order pays beyond that only grows
    along it. `spare[s]` is how much more the cheapest way to set s may pay before it reaches the cost to
    beat. It is 0 for a set that cannot start a cheaper order.
    """

    def __init__(self, dag: Dag) -> None:
        weights = unit_or_weights(dag)
        lightest = min(weights)
        least = [sum(weights[premise] for premise in cited) or lightest for cited in dag.premises]
        self.size: i64 = len(dag)
        self.premises = vec[vec[i64]]([vec[i64](cited) for cited in dag.premises])
        self.weights = vec[i64](weights)
        self.least = vec[i64](least)
        self.lightest: i64 = lightest
        self.floor: int = weights[dag.sink] + sum(least) - lightest
        self.members = vec[i64]([1 << vertex for vertex in range(len(dag))])
        for vertex, cited in enumerate(dag.premises):
            for premise in cited:
                self.members[premise] |= 1 << vertex
        self.spare = vec[i64]([0] * (1 << self.size))

    def cheaper_than(self, cost: int) -> list[int] | None:
        """An order of the least cost, if that is below the given one."""
        self.spare[0] = cost - self.floor
        layer = vec[i64]([0])
        for _ in range(self.size):
            layer = self._longer(layer)
        if not len(layer):
            return None
        order: list[int] = []
        placed = layer[0]
        while placed:
            order.append(self._last_of(placed))
            placed ^= 1 << order[-1]
        return order[::-1]

    def _longer(self, layer: vec[i64]) -> vec[i64]:
        """The sets of one more step that may still start a cheaper order."""
        spare, least = self.spare, self.least
        longer = vec[i64]()
        for before in layer:
            room = spare[before] - self._level(before)
            for step in range(self.size):
                if not before >> step & 1 and room + least[step] > 0:
                    left = room - self._surcharge(before, step)
                    placed = before | 1 << step
                    if left > spare[placed]:
                        if not spare[placed]:
                            longer = append(longer, placed)
                        spare[placed] = left
        return longer

    def _last_of(self, placed: i64) -> i64:
        """The last step of the cheapest way to a set."""
        for step in range(self.size):
            before = placed ^ 1 << step
            if before < placed and self.spare[before] > 0:
                left = self.spare[before] - self._level(before) - self._surcharge(before, step)
                if left == self.spare[placed]:
                    return step
        raise AssertionError("a set was reached from no other")

    def _level(self, placed: i64) -> i64:
        """The weight of the steps that are mentioned both in the set and outside it."""
        members, weights = self.members, self.weights
        level: i64 = 0
        for step in range(self.size):
            if members[step] & placed and members[step] & ~placed:
                level += weights[step]
        return level

    def _surcharge(self, before: i64, step: i64) -> i64:
        """The weight of the claims that a step makes, less the share of the step in the floor."""
        surcharge = -self.least[step] if before else self.lightest - self.least[step]
        for premise in self.premises[step]:
            if not self.members[premise] & before:
                surcharge += self.weights[premise]
        return surcharge
