"""A bound above the relaxation: sets of tolls of which every schedule must pay one.

Let a precede b. "a before c" and "c before b" cannot both be false. Suppose that a chain of implications
leads from the first claim to the second, and another leads back, and that each link either always holds
or fails only when some toll is paid. A schedule that pays none of those tolls makes both claims, and so
pays c's toll for running between a and b. The least toll of such a cycle is added to the bound and taken
off all its tolls, and the search goes on with what is left.

A bound that meets a schedule has one paid toll on each cycle. So cycles start from the tolls that a good
schedule pays, and pass only through claims that it makes.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i32, i64

from mmtrace.reorder.search.cost.diagrams import PAIR_MASK, PAIR_SHIFT, Diagram
from mmtrace.reorder.search.cost.tolls import Tolls

# How many claims a search may visit: every cycle is tried with one limit before any with the next.
LIMITS: Final = (100, 400, 1600, 6400)
# A claim is ranked by the tolls on the way to it, plus so many times the distance still to go.
GREED: Final = 3
FARTHEST: Final = 40
RANKS: Final = 512
# Keeps the numbers of all visits within 32 bits.
MOST_WORK: Final = 2**29
NONE: Final = -1
FOUND: Final = 0
GAVE_UP: Final = 1
NO_CHAIN: Final = 2
# The fields of a visit. Those of the two ends of a search are told apart by the lowest bit of their number.
PAIR: Final = 0
PARENT: Final = 1
TOLL: Final = 2
DEPTH: Final = 3
NEXT: Final = 4
FIELDS: Final = 5


@final
class Cycles:
    """Jobs are numbered by their place in the guide. `left[c * edges + e]` is what remains of a toll.

    `marks` is NONE for a claim that is not open or that the guide does not make. For the others it is the
    number of the latest visit; those of the search in progress start at `base`.
    """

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
        self.marks = vec[i32]([NONE] * (size * size))
        for second in range(size):
            precedes = tolls.precedes[guide[second]]
            for first in range(second):
                if not precedes[guide[first]]:
                    self.marks[first * size + second] = 0
        self.distances = _distances(self.diagram)
        self.visits = vec[i64]([0] * (FIELDS * 4 * (LIMITS[-1] + len(ends) + 2)))
        self.heads = vec[i64]([NONE] * (2 * RANKS))
        self.base: i64 = 2
        self.work: i64 = 0
        self.cycle: list[int] = []

    def pack(self, enough: int, work_per_toll: int, work: int) -> int:
        """A toll that every schedule pays. The search stops at `enough`, or when the work is spent."""
        total = 0
        paid = self._paid()
        work = min(work, work_per_toll * len(paid), MOST_WORK)
        for limit in LIMITS:
            undecided: list[int] = []
            for toll in paid:
                while self.left[toll] and total < enough and self.work < work:
                    outcome = self._find_cycle(toll, limit)
                    if outcome == GAVE_UP:
                        undecided.append(toll)
                    if outcome != FOUND:
                        break
                    total += self._take_cycle()
            paid = undecided
        return total

    def _paid(self) -> list[int]:
        """The tolls that the guide pays, those with the shortest cycles first."""
        size, edges = self.diagram.size, self.diagram.edges
        ranked: list[int] = []
        for edge, (earlier, later) in enumerate(self.edges):
            for payer in range(earlier + 1, later):
                if self.left[payer * edges + edge]:
                    length = self.distances[payer * size + earlier] + self.distances[payer * size + later]
                    ranked.append((i64(length) * size + payer) * edges + edge)
        return [entry % (size * edges) for entry in sorted(ranked)]

    def _find_cycle(self, toll: i64, limit: i64) -> i64:
        payer = toll // self.diagram.edges
        earlier, later = self.edges[toll % self.diagram.edges]
        one, other = earlier << PAIR_SHIFT | payer, payer << PAIR_SHIFT | later
        self.cycle = [toll]
        return self._find_chain(one, other, limit) or self._find_chain(other, one, limit)

    def _take_cycle(self) -> int:
        """A toll on both chains is taken once: the schedule pays it, or it does not."""
        tolls = set(self.cycle)
        least = min([self.left[toll] for toll in tolls])
        for toll in tolls:
            self.left[toll] -= least
        return least

    def _find_chain(self, premise: i64, conclusion: i64, limit: i64) -> i64:
        """Search from both claims in turn, the most promising visit first, and add the tolls to `cycle`."""
        diagram, left, marks, distances = self.diagram, self.left, self.marks, self.distances
        starts, splits, ends, numbers = diagram.starts, diagram.splits, diagram.ends, diagram.numbers
        size, edges, visits, heads, base = diagram.size, diagram.edges, self.visits, self.heads, self.base
        lowest = vec[i64]([0, RANKS])
        for end in range(i64(2)):
            pair = conclusion if end else premise
            marks[(pair >> PAIR_SHIFT) * size + (pair & PAIR_MASK)] = i32(base + end)
            at = end * FIELDS
            visits[at + PAIR], visits[at + PARENT], visits[at + DEPTH], visits[at + NEXT] = (
                pair,
                NONE,
                0,
                NONE,
            )
            heads[end * RANKS] = end
        count: i64 = 2
        end = work = i64(0)
        outcome: i64 = GAVE_UP
        while outcome == GAVE_UP and count < 4 * limit:
            rank = lowest[end]
            while rank < (end + 1) * RANKS and heads[rank] == NONE:
                rank += 1
            if rank == (end + 1) * RANKS:
                outcome = NO_CHAIN
                break
            visit = heads[rank]
            heads[rank] = visits[visit * FIELDS + NEXT]
            pair, depth = visits[visit * FIELDS + PAIR], visits[visit * FIELDS + DEPTH]
            i, j = pair >> PAIR_SHIFT, pair & PAIR_MASK
            goal = premise if end else conclusion
            from_i, from_j = (goal >> PAIR_SHIFT) * size, (goal & PAIR_MASK) * size
            for side in range(i64(2)):
                mover, other = (j, i) if side else (i, j)
                split = splits[mover]
                work += starts[mover + 1] - starts[mover]
                for index in range(starts[mover], starts[mover + 1]):
                    first, second = (i, ends[index]) if side else (ends[index], j)
                    mark = i64(marks[first * size + second])
                    if mark == NONE or (mark >= base and mark & 1 == end):
                        continue
                    # Moving the first job down or the second up gives a claim that always follows.
                    is_sure = (index < split) == (side != end)
                    toll = i64(NONE) if is_sure else other * edges + numbers[index]
                    if not is_sure and not left[toll]:
                        continue
                    if mark >= base:
                        if outcome != FOUND:
                            self._add_chain(visit, toll, mark - base)
                        outcome = FOUND
                        continue
                    new = count + end
                    count += 2
                    marks[first * size + second] = i32(base + new)
                    deeper = depth if is_sure else depth + 1
                    to_go = i64(distances[from_i + first]) + i64(distances[from_j + second])
                    slot = end * RANKS + min(deeper + GREED * to_go, RANKS - 1)
                    at = new * FIELDS
                    visits[at + PAIR], visits[at + PARENT] = first << PAIR_SHIFT | second, visit
                    visits[at + TOLL], visits[at + DEPTH], visits[at + NEXT] = toll, deeper, heads[slot]
                    heads[slot] = new
                    rank = min(rank, slot)
            lowest[end] = rank
            end = 1 - end
        self.heads = vec[i64]([NONE] * (2 * RANKS))
        self.base += count
        self.work += work + RANKS // 8
        return outcome

    def _add_chain(self, one: i64, toll: i64, other: i64) -> None:
        """Add the tolls between the two ends of a search, which have met at two visits."""
        tolls = [toll]
        for visit in [one, other]:
            while self.visits[visit * FIELDS + PARENT] != NONE:
                tolls.append(self.visits[visit * FIELDS + TOLL])
                visit = self.visits[visit * FIELDS + PARENT]
        self.cycle += [int(each) for each in tolls if each != NONE]


def _distances(diagram: Diagram) -> vec[i32]:
    """The number of edges between each two jobs, whichever way they point, up to FARTHEST."""
    size, starts, ends = diagram.size, diagram.starts, diagram.ends
    distances = vec[i32]([FARTHEST] * (size * size))
    queue = vec[i64]([0] * size)
    for root in range(size):
        row = root * size
        distances[row + root], queue[0] = 0, root
        head, count = i64(0), i64(1)
        while head < count:
            job = queue[head]
            head += 1
            distance = distances[row + job] + 1
            for index in range(starts[job], starts[job + 1]):
                if distances[row + ends[index]] > distance:
                    distances[row + ends[index]] = distance
                    queue[count] = ends[index]
                    count += 1
    return distances
