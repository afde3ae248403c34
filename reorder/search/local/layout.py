"""A topological order with its metrics, which are kept up to date when a part of it is rearranged."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from mmtrace.reorder.dag import COST_LIMIT, Dag, unit_or_weights
from mmtrace.reorder.search.local.prices import Prices
from mmtrace.reorder.search.rows import as_rows
from mmtrace.runtime.indexing import UNSIGNED

# In place of a step or a position, where there is none.
NOWHERE: Final = -1
NO_LIMIT: Final = COST_LIMIT


@final
class Layout:
    """The order `steps`, and what a move needs to know about it. Below, p is a position and v a step.

    >>> layout = Layout(Dag([[], [], [], [1, 2], [0, 3]]), [1, 2, 3, 0, 4])
    >>> list(layout.levels), layout.cost, layout.distance, layout.adjacent
    ([1, 2, 1, 2, 1], 7, 6, 2)
    """

    def __init__(self, dag: Dag, order: list[int]) -> None:
        size: i64 = len(order)
        users: list[list[int]] = [[] for _ in order]
        for step, cited in enumerate(dag.premises):
            for premise in cited:
                users[premise].append(step)
        self.size = size
        self.weights = vec[i64](unit_or_weights(dag))
        self.prices = Prices(dag)
        self.premises = as_rows(dag.premises)
        self.users = as_rows(users)
        # The premises of each step that have another user too.
        self.shared = as_rows([[each for each in cited if len(users[each]) > 1] for cited in dag.premises])
        self.is_shared = vec[i64]([int(len(each) > 1) for each in users])
        # By how much `distance` grows when step v goes one position later.
        self.drift = vec[i64]([len(dag.premises[step]) - len(users[step]) for step in range(len(order))])
        # The extra work that is counted for reading the premises of step v. The last entry is for NOWHERE.
        self.extra_work = vec[i64]([len(cited) // 4 for cited in dag.premises] + [0])

        self.steps = vec[i64]([0] * size)
        self.positions = vec[i64]([0] * size)  # of step v
        self.last_use = vec[i64]([0] * size)  # the position of the last user of step v
        self.levels = vec[i64]([0] * size)  # the live weight after p
        self.rises = vec[i64]([0] * size)  # by how much p raises the level, as a price
        self.retired = vec[i64]([0] * size)  # how many shared premises are last used at p
        self.linked = vec[i64]([0] * (size + 1))  # 1 if the step at p uses the one before it, else 0
        self.extra_before = vec[i64]([0] * (size + 1))  # the sum of `extra_work` before p

        self.cap: i64 = NO_LIMIT  # a limit on space
        self.excess: i64 = 0  # the sum of what the levels have above the cap
        self.cost: i64 = 0
        self.distance: i64 = 0  # the sum of the lengths of the edges
        self.adjacent: i64 = 0  # the number of edges of length 1
        self.reset(vec[i64](order), NO_LIMIT)

    def reset(self, steps: vec[i64], cap: i64) -> None:
        """Take over a whole order, and a cap."""
        self.cap = cap
        self.rewrite(0, self.size, steps)
        self.excess = 0
        for level in self.levels:
            self.excess += max(level, cap) - cap

    def rewrite(self, start: i64, end: i64, source: vec[i64]) -> None:
        """Copy positions `start` to `end` - 1 from the source, which holds the same steps, rearranged."""
        self._place(start, end, source)
        steps, last_use, levels, linked, cap = self.steps, self.last_use, self.levels, self.linked, self.cap
        premises, weights, prices = self.premises, self.weights, self.prices.of
        rises, retired = self.rises, self.retired
        extra_before, extra_work = self.extra_before, self.extra_work
        extra = extra_before[start]
        level = levels[start - 1] if start else i64(0)
        previous = steps[start - 1] if start else i64(NOWHERE)
        # The position after the end has a new neighbour, so it is looked at too.
        for position in range(start, min(end + 1, self.size)):
            position &= UNSIGNED
            step = steps[position] & UNSIGNED
            level += weights[step]
            rise = prices[step]
            link = shared = i64(0)
            for premise in premises[step]:
                premise &= UNSIGNED
                if last_use[premise] == position:
                    level -= weights[premise]
                    rise -= prices[premise]
                    shared += self.is_shared[premise]
                if premise == previous:
                    link = 1
            old_level = levels[position]
            self.cost += level - old_level
            self.excess += max(level, cap) - max(old_level, cap)
            self.adjacent += link - linked[position]
            extra += extra_work[step]
            levels[position], rises[position], retired[position] = level, rise, shared
            linked[position], extra_before[position + 1], previous = link, extra, step

    def uses(self, user: i64, premise: i64) -> i64:
        """1 if there is such an edge, and otherwise 0. Either end may be NOWHERE."""
        if user != NOWHERE:
            for cited in self.premises[user]:
                if cited == premise:
                    return 1
        return 0

    def _place(self, start: i64, end: i64, source: vec[i64]) -> None:
        """Update the order itself, `distance`, and `last_use`. A last use after the end stays as it is."""
        steps, positions, last_use = self.steps, self.positions, self.last_use
        premises, drift = self.premises, self.drift
        for position in range(start, end):
            position &= UNSIGNED
            step = source[position] & UNSIGNED
            self.distance += (position - positions[step]) * drift[step]
            steps[position], positions[step] = step, position
            for premise in premises[step]:
                premise &= UNSIGNED
                if last_use[premise] < end:
                    last_use[premise] = position
