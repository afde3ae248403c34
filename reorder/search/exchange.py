"""Local search for cumulative cost: move a run of steps, with whatever has to move with it."""

from typing import Final

from mypy_extensions import i64

from mmtrace.reorder.dag import Dag, unit_or_weights

NOWHERE: Final = -1
# At first, annealing accepts a move that loses up to one part in so many of the cost.
HEAT: Final = 60
# Annealing stops after this much work for each pair of steps, even with budget to spare.
WORK_PER_PAIR: Final = 100


class Step:
    """A vertex with its place in the current order.

    `moving` and `held` are true when they equal the number of the walk in progress. A held step is
    used by a moving one, which `offset` locates among the moving steps.
    """

    def __init__(self, vertex: int, weight: i64) -> None:
        self.vertex = vertex
        self.weight = weight
        self.premises: list[Step] = []
        self.position: i64 = 0
        self.last_use: i64 = 0
        self.moving: i64 = 0
        self.held: i64 = 0
        self.offset: i64 = 0


class Exchanger:
    """An order that is changed in place, between positions `start` and `end`, and never exceeds `cap`."""

    def __init__(self, dag: Dag, order: list[int], cap: int) -> None:
        self.by_vertex = [Step(vertex, weight) for vertex, weight in enumerate(unit_or_weights(dag))]
        for step, premises in zip(self.by_vertex, dag.premises, strict=True):
            step.premises = [self.by_vertex[premise] for premise in premises]
        self.steps = self.by_vertex.copy()
        self.levels = [0] * len(order)
        self.cap: i64 = cap
        self.cost: i64 = 0
        self.start: i64 = 0
        self.end: i64 = len(order)
        self.walk: i64 = 0
        self.work: i64 = 0
        self.noise: i64 = 1
        self.adopt(0, order)

    def order(self) -> list[int]:
        return [step.vertex for step in self.steps]

    def adopt(self, start: int, vertices: list[int]) -> None:
        """Put the steps from `start` on into another topological order."""
        self._rewrite(start, [self.by_vertex[vertex] for vertex in vertices])

    def improve(self, start: int, end: int, work: int) -> int:
        """Lower the cost by reordering positions start to end - 1, and return what that saved."""
        self.start, self.end = start, end
        cost = self.cost
        if end > start:
            self._descend(work // 2)
            self._anneal(min(work, WORK_PER_PAIR * (end - start) * (end - start)))
            self._descend(work // 2)
        return cost - self.cost

    def pull(self, first: i64, last: i64, tolerance: i64) -> i64:
        """Move the steps at first to last earlier, with their ancestors, to where that saves most.

        Returns the saving, which is above -tolerance, or 0 if nothing moved. One walk prices every
        place: `freed` is how much lower the level is after the moving steps than before them.
        """
        self.walk += 1
        walk = self.walk
        length: i64 = 0
        freed: i64 = 0
        saving: i64 = 0
        best = -tolerance
        target: i64 = NOWHERE
        position = last
        while position >= self.start:
            step = self.steps[position]
            self.work += len(step.premises)
            if position >= first or step.moving == walk:
                step.moving = walk
                freed -= step.weight
                for premise in step.premises:
                    premise.moving = walk
                    if premise.last_use == position:
                        premise.held, premise.offset = walk, length
                        freed += premise.weight
                length += 1
            else:
                saving += step.weight * length
                for premise in step.premises:
                    if premise.last_use == position:
                        saving -= premise.weight * length
                    elif premise.held == walk:
                        # This step takes over from the moving ones as the premise's last user.
                        premise.held = 0
                        freed -= premise.weight
                        saving -= premise.weight * premise.offset
                saving += freed
                if saving > best:
                    best, target = saving, position
            position -= 1
        self.work += 10
        return best if target != NOWHERE and self._partition(target, last, True) else 0

    def push(self, first: i64, last: i64, tolerance: i64) -> i64:
        """The reverse of `pull`: move the steps later, with their descendants."""
        self.walk += 1
        walk = self.walk
        length: i64 = 0
        freed: i64 = 0
        saving: i64 = 0
        best = -tolerance
        target: i64 = NOWHERE
        position = first
        while position < self.end:
            step = self.steps[position]
            self.work += len(step.premises)
            joins = position <= last
            for premise in step.premises:
                joins = joins or premise.moving == walk
            if joins:
                step.moving = walk
                length += 1
                freed -= step.weight
                for premise in step.premises:
                    premise.held, premise.offset = walk, length
                    if premise.last_use == position:
                        freed += premise.weight
            else:
                saving -= freed + step.weight * length
                for premise in step.premises:
                    if premise.last_use == position and premise.held == walk:
                        # The moving steps take over from this one as the premise's last user.
                        freed += premise.weight
                        saving += premise.weight * (length - premise.offset)
                    elif premise.last_use == position:
                        saving += premise.weight * length
                if saving > best:
                    best, target = saving, position
            position += 1
        self.work += 10
        return best if target != NOWHERE and self._partition(first, target, False) else 0

    def _descend(self, work: int) -> None:
        """Make moves that save something, until there is none."""
        stop = self.work + work
        cost = self.cost + 1
        while self.cost < cost:
            cost = self.cost
            for last in range(self.start, self.end):
                if self.work >= stop:
                    return
                self.pull(last, last, 0)
                self.push(self._cone(last), last, 0)

    def _anneal(self, work: int) -> None:
        """Make random moves that may lose less and less, and end on the best order met."""
        best, best_cost = self.steps[self.start : self.end], self.cost
        heat = max(2 * max(step.weight for step in best), sum(self.levels[self.start : self.end]) // HEAT)
        stop = self.work + work
        while self.work < stop:
            tolerance = 1 + int(heat) * int(self._draw(256) * (stop - self.work) // work) // 256
            last = self.start + self._draw(self.end - self.start)
            first = last - self._draw(last - self.start + 4) // 4
            kind = self._draw(4)
            if kind < 2:
                self.pull(first if kind else last, last, tolerance)
            else:
                self.push(first if kind == 2 else self._cone(last), last, tolerance)
            if self.cost < best_cost:
                best, best_cost = self.steps[self.start : self.end], self.cost
        self._rewrite(self.start, best)

    def _draw(self, below: i64) -> i64:
        """Lehmer's generator with a fixed seed, so that every run makes the same moves."""
        self.noise = self.noise * 48271 % 2147483647
        return self.noise % below

    def _cone(self, last: i64) -> i64:
        """The start of the unbroken run of a step's ancestors that ends with the step."""
        self.walk += 1
        first = last
        while True:
            for premise in self.steps[first].premises:
                premise.moving = self.walk
            if first == self.start or self.steps[first - 1].moving != self.walk:
                return first
            first -= 1

    def _partition(self, first: i64, last: i64, earlier: bool) -> bool:
        """Put the moving steps before or after the others, unless that exceeds the cap."""
        before = self.steps[first : last + 1]
        moving = [step for step in before if step.moving == self.walk]
        staying = [step for step in before if step.moving != self.walk]
        fits = self._rewrite(first, moving + staying if earlier else staying + moving)
        if not fits:
            self._rewrite(first, before)
        return fits

    def _rewrite(self, start: i64, steps: list[Step]) -> bool:
        """Put the steps in place from `start` on, and say whether they fit the cap."""
        position = start
        for step in steps:
            self.steps[position] = step
            step.position = position
            for premise in step.premises:
                if premise.last_use < start + len(steps):
                    premise.last_use = position
            position += 1
        level: i64 = self.levels[start - 1] if start else 0
        fits = True
        for step in steps:
            level += step.weight
            for premise in step.premises:
                if premise.last_use == step.position:
                    level -= premise.weight
            self.cost += level - self.levels[step.position]
            self.levels[step.position] = level
            fits = fits and level <= self.cap
        self.work += 3 * len(steps)
        return fits
