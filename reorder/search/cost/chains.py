"""Find a chain of implications from one pair to another, for the cycles of `cycles.py`.

A pair (i, j) says that job i runs before job j. Let j precede k. Then (i, j) always implies (i, k). The
converse fails only if i runs between j and k, so it holds unless i's toll on that edge is paid. The same goes
for a change of the first job. A chain may use such a conditional link while something is left of its toll.

The search is best-first, and works from both ends of the chain in turn until the two halves meet.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i32, i64, u8

from mmtrace.reorder.search.cost.diagrams import EDGE_SHIFT, JOB_BITS, JOB_MASK, TO_LATER, Diagram
from mmtrace.runtime.indexing import UNSIGNED

# The outcomes of a search.
FOUND: Final = 0
GAVE_UP: Final = 1
NO_CHAIN: Final = 2

NONE: Final = -1
# The rank of a visit is the number of tolls on the way to it, plus this many times the distance still to go.
DISTANCE_FACTOR: Final = 3
RANKS: Final = 512
# Jobs that are farther apart count as this far.
FARTHEST: Final = 40


@final
class ChainFinder:
    """A toll is named by its index in `left`, which holds what remains of it: `payer * edges + edge`.

    A *visit* is a pair that the search has reached. The lowest bit of its number is the *end* from which it
    was reached: 0 for the premise, 1 for the conclusion. Each end has one stack of waiting visits for each
    rank.

    `marks[i * size + j]` is NONE for a pair that no chain may use. For the others it is `base` plus the
    number of its visit, or less than `base` if this search has not reached it. So no search has to clear it.
    """

    def __init__(self, diagram: Diagram, left: vec[i64], marks: vec[i32], most_visits: i64) -> None:
        self.diagram = diagram
        self.left = left
        self.marks = marks
        self.distances = _distances(diagram)
        self.base: i64 = 2
        self.work: i64 = 0
        self.chain: list[int] = []

        # Each visit uses up two numbers, and the last that is expanded may add two visits for each edge.
        room = 4 * (most_visits + diagram.edges + 2)
        self.next_number: i64 = 0
        self.pairs = vec[i64]([0] * room)
        self.parents = vec[i64]([0] * room)  # the visit from which this one was reached
        self.tolls = vec[i64]([0] * room)  # on the link from the parent, or NONE
        self.depths = vec[i64]([0] * room)  # the number of tolls since the end
        self.below = vec[i64]([0] * room)  # the next visit on the same stack
        self.tops = vec[i32]()  # of each stack; those of end 1 start at RANKS
        self.lowest = vec[i64]([0, RANKS])  # for each end, a stack before which all are empty

    def find(self, premise: i64, conclusion: i64, most_visits: i64) -> i64:
        """Search with about `most_visits` from each end. If the outcome is FOUND, `chain` holds the tolls."""
        self.tops = vec[i32]([NONE] * (2 * RANKS))
        for end in range(i64(2)):
            self.next_number = 0  # the two ends are visits 0 and 1
            self._add_visit(end, conclusion if end else premise, NONE, NONE, 0, 0)
        end = 0
        outcome: i64 = GAVE_UP
        while outcome == GAVE_UP and self.next_number < 4 * most_visits:
            visit = self._pop_best(end)
            if visit == NONE:
                outcome = NO_CHAIN
            elif self._expand(visit, premise if end else conclusion):
                outcome = FOUND
            end = 1 - end
        self.base += self.next_number
        self.work += RANKS // 8
        return outcome

    def _add_visit(self, end: i64, pair: i64, parent: i64, toll: i64, depth: i64, rank: i64) -> None:
        visit = self.next_number + end & UNSIGNED
        self.next_number += 2
        self.marks[(pair >> JOB_BITS) * self.diagram.size + (pair & JOB_MASK)] = i32(self.base + visit)
        self.pairs[visit], self.parents[visit], self.tolls[visit], self.depths[visit] = (
            pair,
            parent,
            toll,
            depth,
        )
        stack = end * RANKS + min(rank, RANKS - 1)
        self.below[visit] = i64(self.tops[stack])
        self.tops[stack] = i32(visit)
        self.lowest[end] = min(self.lowest[end], stack)

    def _pop_best(self, end: i64) -> i64:
        """Take a waiting visit of the lowest rank off its stack; NONE if this end has no more."""
        for stack in range(self.lowest[end], (end + 1) * RANKS):
            visit = i64(self.tops[stack])
            if visit != NONE:
                self.tops[stack] = i32(self.below[visit])
                self.lowest[end] = stack
                return visit
        return NONE

    def _expand(self, visit: i64, goal: i64) -> bool:
        """Visit the pairs that are one link away. Returns whether the other end had reached one of them."""
        marks, links, size, edges = self.marks, self.diagram.links, self.diagram.size, self.diagram.edges
        base, end, depth, pair = self.base, visit & 1, self.depths[visit], self.pairs[visit]
        i, j = pair >> JOB_BITS, pair & JOB_MASK
        goal_i, goal_j = (goal >> JOB_BITS) * size & UNSIGNED, (goal & JOB_MASK) * size & UNSIGNED
        met = False
        for side in range(i64(2)):
            replaced, kept = (links[j], i) if side else (links[i], j)
            self.work += len(replaced)
            for link in replaced:
                first, second = (i, link & JOB_MASK) if side else (link & JOB_MASK, j)
                mark = i64(marks[first * size + second & UNSIGNED])
                if mark == NONE or (mark >= base and mark & 1 == end):
                    continue
                # An earlier first job or a later second one always follows. End 1 reads the links backwards.
                always_holds = (link & TO_LATER != 0) == (side != end)
                toll = i64(NONE) if always_holds else kept * edges + (link >> EDGE_SHIFT)
                if not always_holds and not self.left[toll & UNSIGNED]:
                    continue
                if mark < base:
                    deeper = depth if always_holds else depth + 1
                    to_go = i64(self.distances[goal_i + first]) + i64(self.distances[goal_j + second])
                    rank = deeper + DISTANCE_FACTOR * to_go
                    self._add_visit(end, first << JOB_BITS | second, visit, toll, deeper, rank)
                elif not met:
                    self.chain = self._tolls_through(visit, toll, mark - base)
                    met = True
        return met

    def _tolls_through(self, one: i64, toll: i64, other: i64) -> list[int]:
        """The tolls of a whole chain. Its halves end in two visits, and `toll` is on the link between."""
        tolls = [toll]
        for visit in [one, other]:
            while self.parents[visit] != NONE:
                tolls.append(self.tolls[visit])
                visit = self.parents[visit]
        return [int(each) for each in tolls if each != NONE]


def _distances(diagram: Diagram) -> vec[u8]:
    """The number of edges between each two jobs, whichever way they point, up to FARTHEST."""
    size, links = diagram.size, diagram.links
    distances = vec[u8]([FARTHEST] * (size * size))
    queue = vec[i64]([0] * size)
    for root in range(size):
        row = root * size
        distances[row + root], queue[0] = 0, root
        head, count = i64(0), i64(1)
        while head < count:
            job = queue[head]
            head += 1
            distance = distances[row + job] + 1
            for link in links[job]:
                if distances[row + (link & JOB_MASK)] > distance:
                    distances[row + (link & JOB_MASK)] = distance
                    queue[count] = link & JOB_MASK
                    count += 1
    return distances
