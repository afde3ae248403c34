"""The least closed set of claims of greatest gain, by Goldberg and Tarjan's push-relabel maximum flow.

The network is the product of the diagram with itself, so its arcs are never stored. "i before j" has an
unlimited arc to "i before b" for each direct successor b of j, and to "a before j" for each direct
predecessor a of i. A claim starts with its gain as excess; a negative excess is room for flow.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i32, i64

from mmtrace.reorder.search.cost.diagrams import PAIR_MASK, PAIR_SHIFT, Diagram
from mmtrace.reorder.search.cost.jobs import Project

# The labels of a claim that the last sweep did not reach, and of a pair whose order is not open.
FAR: Final = 2**30
FIXED: Final = FAR + 1
# A round takes about two turns for each arc. About ten rounds are usual.
MOST_ROUNDS: Final = 64


@final
class Closure:
    """The flow on edge e while job c stands still is `flows[2 * (c * edges + e) + side]`.

    `side` is 1 in claims that c runs first, where the second job of the pair moves, and otherwise 0.
    """

    def __init__(self, project: Project) -> None:
        self.edges = [(pred, job) for job, direct in enumerate(project.preds) for pred in direct]
        size: i64 = len(project.jobs)
        self.diagram = Diagram(size, self.edges)
        self.flows = vec[i64]([0] * (2 * size * len(self.edges)))
        self.excess = excess = vec[i64]([0] * (size * size))
        self.labels = labels = vec[i32]([FIXED] * (size * size))
        self.queue = vec[i32]([0] * (size * size))
        lengths = vec[i64]([job.length for job in project.jobs])
        weights = vec[i64]([job.weight for job in project.jobs])
        for j in range(size):
            before = project.before[j].to_bytes(size // 8 + 1, "little")
            for i in range(j):
                if not before[i >> 3] >> (i & 7) & 1:
                    gain = weights[i] * lengths[j] - weights[j] * lengths[i]
                    excess[i * size + j], excess[j * size + i] = gain, -gain
                    labels[i * size + j] = labels[j * size + i] = FAR

    def solve(self) -> list[int] | None:
        """The claims of the set, as pairs, or None if the rounds run out."""
        for _ in range(MOST_ROUNDS):
            active = self._active(self._sweep(True))
            if not active:
                return [int(self.queue[index]) for index in range(self._sweep(False))]
            self._discharge(active)
        return None

    def is_chosen(self, i: i64, j: i64) -> bool:
        """Once solved, whether the set holds the claim that i runs before j."""
        return self.labels[i * self.diagram.size + j] < FAR

    def toll(self, job: i64, edge: i64) -> i64:
        """The flow on the two arcs that are slack when the job runs between the ends of the edge."""
        index = 2 * (job * self.diagram.edges + edge)
        return self.flows[index] + self.flows[index + 1]

    def _sweep(self, backwards: bool) -> i64:
        """Label claims with their distance to room, or else from excess. Queue and count those reached."""
        diagram, flows, excess, labels, queue = self.diagram, self.flows, self.excess, self.labels, self.queue
        starts, splits, ends, numbers = diagram.starts, diagram.splits, diagram.ends, diagram.numbers
        size, edges = diagram.size, diagram.edges
        count = head = i64(0)
        for i in range(size):
            for j in range(size):
                claim = i * size + j
                if excess[claim] < 0 if backwards else excess[claim] > 0:
                    labels[claim] = 0
                    queue[count] = i32(i << PAIR_SHIFT | j)
                    count += 1
                elif labels[claim] != FIXED:
                    labels[claim] = FAR
        while head < count:
            pair = i64(queue[head])
            head += 1
            i, j = pair >> PAIR_SHIFT, pair & PAIR_MASK
            label = labels[i * size + j] + 1
            split = splits[j]
            for index in range(starts[j], starts[j + 1]):
                claim = i * size + ends[index]
                if labels[claim] == FAR and (
                    (index < split) != backwards or flows[2 * (i * edges + numbers[index]) + 1]
                ):
                    labels[claim] = label
                    queue[count] = i32(i << PAIR_SHIFT | ends[index])
                    count += 1
            split = splits[i]
            for index in range(starts[i], starts[i + 1]):
                claim = ends[index] * size + j
                if labels[claim] == FAR and (
                    (index < split) == backwards or flows[2 * (j * edges + numbers[index])]
                ):
                    labels[claim] = label
                    queue[count] = i32(ends[index] << PAIR_SHIFT | j)
                    count += 1
        return count

    def _active(self, reached: i64) -> i64:
        """Keep in the queue the claims that have excess, the farthest first, and count them."""
        queue, excess, size = self.queue, self.excess, self.diagram.size
        count: i64 = 0
        for index in range(reached):
            pair = i64(queue[index])
            if excess[(pair >> PAIR_SHIFT) * size + (pair & PAIR_MASK)] > 0:
                queue[count] = queue[index]
                count += 1
        for index in range(count >> 1):
            queue[index], queue[count - 1 - index] = queue[count - 1 - index], queue[index]
        return count

    def _discharge(self, active: i64) -> None:
        """Push excess downhill, first in first out, for about as long as a sweep takes."""
        diagram, flows, excess, labels, queue = self.diagram, self.flows, self.excess, self.labels, self.queue
        starts, splits, ends, numbers = diagram.starts, diagram.splits, diagram.ends, diagram.numbers
        size, edges, room = diagram.size, diagram.edges, len(queue)
        head, tail = i64(0), active
        work = 4 * size * edges
        while head != tail and work > 0:
            pair = i64(queue[head])
            head = head + 1 if head + 1 < room else i64(0)
            i, j = pair >> PAIR_SHIFT, pair & PAIR_MASK
            left, label = excess[i * size + j], labels[i * size + j]
            while left and label < FAR and work > 0:
                lowest: i32 = FAR - 1
                for side in range(i64(2)):
                    mover, other = (j, i) if side else (i, j)
                    index, split, end = starts[mover], splits[mover], starts[mover + 1]
                    work -= end - index
                    while index < end and left:
                        claim = i * size + ends[index] if side else ends[index] * size + j
                        arc = 2 * (other * edges + numbers[index]) + side
                        unlimited = (index < split) == (side == 1)
                        if labels[claim] < FAR and (unlimited or flows[arc]):
                            if labels[claim] >= label:
                                lowest = min(lowest, labels[claim])
                            else:
                                amount = left if unlimited else min(left, flows[arc])
                                flows[arc] += amount if unlimited else -amount
                                left -= amount
                                if excess[claim] <= 0 < excess[claim] + amount:
                                    first, second = (i, ends[index]) if side else (ends[index], j)
                                    queue[tail] = i32(first << PAIR_SHIFT | second)
                                    tail = tail + 1 if tail + 1 < room else i64(0)
                                excess[claim] += amount
                        index += 1
                if left:
                    label = lowest + 1
            excess[i * size + j], labels[i * size + j] = left, label
