"""Two searches for the schedule of a stage that pays the least toll. Both build it from its end backwards.

A beam search, which keeps only a few partial schedules of each size, finds a good schedule soon. Dijkstra's
algorithm then raises the lower bound until it meets a schedule.
"""

from heapq import heappop, heappush
from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from mmtrace.reorder.search.cost.jobs import Job, Project
from mmtrace.reorder.search.cost.tolls import Tolls

# The work that is counted for making a suffix, and for pricing a move.
SUFFIX_WORK: Final = 100
MOVE_WORK: Final = 10

# A waiting move is an *entry*: one integer, because those sort fast. From the highest bits down, it holds the
# toll, the place of the suffix in a list (counted down, so that the newest comes first), and the job.
# The budgets keep the place and the job within their bits.
JOB_MASK: Final = 2**16 - 1
PLACE_MASK: Final = 2**24 - 1
PLACE_SHIFT: Final = 16
TOLL_SHIFT: Final = 40


class Suffix:
    """The end of a schedule, as a linked list; `placed` is the bit set of its jobs.

    `level` is the live weight at its start and `peak` the highest along it, both relative to that at its end.
    `ready` (the jobs that may come just before it) and `prices` (the toll that each job would pay there) are
    set only when it is to be extended. Lengths and weights are i64, since mypyc is slow to multiply negative
    ints.
    """

    def __init__(self, rest: "Suffix | None", number: i64, job: Job, placed: int) -> None:
        self.rest = rest
        self.number = number
        self.length: i64 = job.length
        self.weight: i64 = job.weight
        self.placed = placed
        self.toll = 0
        self.level: int = 0 if rest is None else rest.level + job.weight
        self.peak: int = 0 if rest is None else rest.peak
        if job.length:
            self.peak = max(self.peak, self.level + job.hill)
        self.ready: list[int] | None = None
        self.prices = vec[i64]()


class Sequencer:
    """`best` is the best schedule found for a stage so far, and no schedule pays less toll than `bound`.

    A *move* puts one job in front of a suffix, together with the releases that wait for that job: no best
    schedule has a release later than it must be.
    """

    def __init__(self, project: Project, tolls: Tolls) -> None:
        size = len(project.jobs)
        self.project = project
        self.precedes = tolls.precedes
        self.raises = tolls.by_follower()
        self.pred_bits = [sum(1 << pred for pred in direct) for direct in project.preds]
        # For each move: the releases that go with it, the moves that wait for it, and the bit set of those
        # that it waits for.
        self.releases: list[list[int]] = [[] for _ in range(size)]
        self.enables: list[list[int]] = [[] for _ in range(size)]
        self.needs = [0] * size
        self.moves = self._link_moves()
        self.everything = (1 << size) - 1
        self.work: i64 = 0

        self.empty = Suffix(None, -1, Job([], 0, 0, 0), 0)
        self.bound: int = tolls.fixed
        self.empty.toll = self.bound
        self.empty.ready = [job for job in self.moves if not self.needs[job]]
        self.empty.prices = self.raises[size]
        self.best = self._complete(self.empty)

        # The state of Dijkstra's algorithm. A move whose toll reaches the ceiling is of no use, and is left
        # out.
        self.ceiling = self.best.toll
        self.reached = [self.empty]
        self.closed: set[int] = set()
        self.frontier = sorted(self._moves_from(self.empty, 0, self.best.toll))

    def schedule(self) -> list[Job]:
        """The jobs of the best schedule, in order."""
        jobs: list[Job] = []
        suffix = self.best
        while suffix.rest is not None:
            jobs.append(self.project.jobs[suffix.number])
            suffix = suffix.rest
        return jobs

    def slack(self) -> int:
        """By how much the best schedule found may miss the least cost. A toll of 2 is a cost of 1."""
        return (self.best.toll - self.bound) // 2

    def beam(self, width: int, work: int) -> None:
        """Keep the `width` cheapest suffixes of each size. The cheapest one dropped is a lower bound."""
        stop = self.work + work
        layer = [self.empty]
        dropped = self.best.toll
        for _ in self.moves:
            if self.work > stop:
                dropped = min(dropped, layer[0].toll)
                break
            entries: list[int] = []
            for index, suffix in enumerate(layer):
                entries += self._moves_from(suffix, index, self.best.toll)
            longer, cheapest_dropped = self._next_layer(layer, sorted(entries), width)
            dropped = min(dropped, cheapest_dropped)
            if not longer:
                break
            layer = longer
        found = self._complete(layer[0])
        if (found.toll, found.peak) < (self.best.toll, self.best.peak):
            self.best = found
        self.bound = max(self.bound, min(dropped, self.best.toll))

    def prove(self, target: int, work: int) -> None:
        """Go on with Dijkstra's algorithm, to find a schedule below the target or show that there is none."""
        stop = self.work + work
        # The tolls of all whole schedules have the same parity, so one less than the target will do.
        self.ceiling = min(self.ceiling, self.best.toll - 1, target - 1)
        while self.bound < self.ceiling and self.work < stop:
            toll = self.frontier[0] >> TOLL_SHIFT if self.frontier else self.ceiling
            self.bound = max(self.bound, min(toll, self.ceiling))
            if toll < self.ceiling:
                self._visit(self._suffix_of(self.reached, heappop(self.frontier)))

    def _visit(self, suffix: Suffix) -> None:
        if suffix.placed == self.everything:
            self.best = suffix
            self.ceiling = suffix.toll
        elif suffix.placed not in self.closed:
            self.closed.add(suffix.placed)
            if not self.is_improvable(suffix):
                self._prepare(suffix)
                for entry in self._moves_from(suffix, len(self.reached), self.ceiling - 1):
                    heappush(self.frontier, entry)
                self.reached.append(suffix)

    def is_improvable(self, suffix: Suffix) -> bool:
        """Whether a simple exchange makes a suffix cheaper. If so, no best schedule ends with that suffix.

        Two exchanges are tried at each later job: move the first job and its descendants (the group) to just
        after that job, or bring that job in front of all before it (the head).
        """
        first = suffix.number
        group_length = head_length = suffix.length
        group_weight = head_weight = suffix.weight
        saving: i64 = 0
        node = suffix.rest
        while node is not None and node.rest is not None:
            self.work += 1
            if self.precedes[node.number][first]:
                group_length += node.length
                group_weight += node.weight
            else:
                saving += node.weight * group_length - group_weight * node.length
                if saving > 0:
                    return True
                leads = node.weight * head_length > head_weight * node.length
                if leads and not self.pred_bits[node.number] & suffix.placed:
                    return True
            head_length += node.length
            head_weight += node.weight
            node = node.rest
        return False

    def _link_moves(self) -> list[int]:
        """Find the moves, the releases that go with each, and the moves that each has to wait for."""
        jobs, succs = self.project.jobs, self.project.succs
        timed = sum(1 << job for job in range(len(jobs)) if jobs[job].length)
        is_move = [
            (self.project.before[job] & timed == 0) or jobs[job].length > 0 for job in range(len(jobs))
        ]
        moves = [job for job in range(len(jobs)) if is_move[job]]
        for job in moves:
            reached = succs[job].copy()
            seen = set(reached)
            for succ in reached:
                if is_move[succ]:
                    self.needs[job] |= 1 << succ
                    self.enables[succ].append(job)
                else:
                    self.releases[job].append(succ)
                    reached.extend([later for later in succs[succ] if later not in seen])
                    seen.update(succs[succ])
            self.releases[job].sort(reverse=True)
        return moves

    def _moves_from(self, suffix: Suffix, index: int, limit: int) -> list[int]:
        """The moves from a suffix whose tolls stay within the limit."""
        entries: list[int] = []
        ready = suffix.ready or []
        for job in ready:
            toll = suffix.toll + self._price(suffix, job)
            if toll <= limit:
                entries.append(toll << TOLL_SHIFT | (PLACE_MASK - index) << PLACE_SHIFT | job)
        self.work += MOVE_WORK * len(ready)
        return entries

    def _price(self, suffix: Suffix, job: int) -> int:
        """The toll that a job and its releases would pay just before a suffix."""
        price: i64 = suffix.prices[job]
        if self.releases[job]:
            waiting = [release for release in self.releases[job] if not suffix.placed >> release & 1]
            self.work += len(self.releases[job]) + len(waiting) * len(waiting)
            for index, release in enumerate(waiting):
                raises = self.raises[release]
                price += suffix.prices[release] + raises[job]
                for other in range(index + 1, len(waiting)):
                    price += raises[waiting[other]]
        return price

    def _suffix_of(self, suffixes: list[Suffix], entry: int) -> Suffix:
        suffix = self._place(suffixes[PLACE_MASK - (entry >> PLACE_SHIFT & PLACE_MASK)], entry & JOB_MASK)
        suffix.toll = entry >> TOLL_SHIFT
        return suffix

    def _place(self, suffix: Suffix, job: int) -> Suffix:
        self.work += SUFFIX_WORK // 4
        for release in self.releases[job]:
            if not suffix.placed >> release & 1:
                suffix = Suffix(suffix, release, self.project.jobs[release], suffix.placed | 1 << release)
        return Suffix(suffix, job, self.project.jobs[job], suffix.placed | 1 << job)

    def _prepare(self, suffix: Suffix) -> None:
        """Set `ready` and `prices` from those of the suffix that was one move shorter."""
        start = suffix
        while start.ready is None:
            assert start.rest is not None
            start = start.rest
        prices = start.prices[:]
        node: Suffix | None = suffix
        while node is not None and node is not start:
            raises = self.raises[node.number]
            for index in range(len(prices)):
                prices[index] += raises[index]
            node = node.rest
        suffix.prices = prices
        suffix.ready = [job for job in start.ready if job != suffix.number]
        for job in self.enables[suffix.number]:
            if self.needs[job] & suffix.placed == self.needs[job]:
                suffix.ready.append(job)
        self.work += SUFFIX_WORK + len(prices)

    def _next_layer(self, layer: list[Suffix], entries: list[int], width: int) -> tuple[list[Suffix], int]:
        """The cheapest suffixes that no exchange improves, and the toll of the first one left out."""
        kept: dict[int, Suffix] = {}
        beaten: set[int] = set()
        dropped = self.best.toll
        for entry in entries:
            suffix = self._suffix_of(layer, entry)
            rival = kept.get(suffix.placed)
            if rival is not None:
                if suffix.toll == rival.toll and suffix.peak < rival.peak:
                    kept[suffix.placed] = suffix
            elif suffix.placed in beaten or self.is_improvable(suffix):
                beaten.add(suffix.placed)
            elif len(kept) < width:
                kept[suffix.placed] = suffix
            else:
                dropped = suffix.toll
                break
        for suffix in kept.values():
            self._prepare(suffix)
        return list(kept.values()), dropped

    def _complete(self, suffix: Suffix) -> Suffix:
        """Finish a suffix to a whole schedule, with the missing jobs in the order of their numbers."""
        for job in reversed(self.moves):
            if not suffix.placed >> job & 1:
                toll = suffix.toll + self._price(suffix, job)
                suffix = self._place(suffix, job)
                suffix.toll = toll
                self._prepare(suffix)
        return suffix
