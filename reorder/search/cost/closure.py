"""The minimum cut of `relaxation.py`, by Goldberg and Tarjan's push-relabel algorithm for maximum flow.

A node is a pair (i, j), "job i runs before job j". It has an unlimited arc to each pair that it implies:
to (i, b) for each direct successor b of j, and to (a, j) for each direct predecessor a of i. Those arcs can
be read off the diagram of the jobs, so only the flows are stored. A pair starts with its gain as *excess*,
and a negative excess is room for flow. When no excess can reach any room, the pairs that it can reach are the
least closed set of greatest gain.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i32, i64, u8

from mmtrace.reorder.search.cost.diagrams import EDGE_SHIFT, JOB_BITS, JOB_MASK, TO_LATER, Diagram
from mmtrace.reorder.search.cost.jobs import Project
from mmtrace.runtime.indexing import UNSIGNED

# The label of a pair that the last sweep did not reach.
FAR: Final = 2**30
# The label of a pair that is no node, because the precedences decide it.
FIXED: Final = FAR + 1
# A round is a sweep and a discharge. About ten are usual.
MOST_ROUNDS: Final = 64


@final
class Closure:
    """An arc replaces one job of a pair by its neighbour along an edge, and keeps the other.

    Its flow is `flows[2 * (kept * edges + edge) + side]`, where `side` is 0 if the first job of the pair is
    replaced, and 1 if the second is. The label of a pair is at most its distance from room.
    """

    def __init__(self, project: Project) -> None:
        self.edges = [(pred, job) for job, direct in enumerate(project.preds) for pred in direct]
        size: i64 = len(project.jobs)
        self.diagram = Diagram(size, self.edges)
        self.flows = vec[i64]([0] * (2 * size * len(self.edges)))
        # 1 where the flow is not 0. The inner loops ask only this, and it fits the processor's cache better.
        self.carries = vec[u8]([0] * len(self.flows))
        self.excess = excess = vec[i64]([0] * (size * size))
        self.unreached = labels = vec[i32]([FIXED] * (size * size))  # the labels before a sweep
        self.labels = labels
        self.queue = vec[i32]([0] * (size * size))
        self.chosen = vec[i32]()
        self.tail: i64 = 0  # of the queue, which is a ring during a discharge
        lengths = vec[i64]([job.length for job in project.jobs])
        weights = vec[i64]([job.weight for job in project.jobs])
        for j in range(size):
            before = project.before[j].to_bytes(size // 8 + 1, "little")
            for i in range(j):
                if not before[i >> 3] >> (i & 7) & 1:
                    gain = weights[i] * lengths[j] - weights[j] * lengths[i]
                    excess[i * size + j], excess[j * size + i] = gain, -gain
                    labels[i * size + j] = labels[j * size + i] = FAR

    def solve(self) -> bool:
        """Set `chosen` to the pairs of the least closed set of greatest gain. False if the rounds run out."""
        for _ in range(MOST_ROUNDS):
            active = self._queue_active(self._sweep(True))
            if not active:
                reached = self._sweep(False)
                self.chosen = self.queue[:reached]
                # Only the flows and the labels are read from here on, and the tolls will need the memory.
                self.carries, self.excess = vec[u8](), vec[i64]()
                self.unreached = self.queue = vec[i32]()
                return True
            self._discharge(active)
        return False

    def is_chosen(self, i: i64, j: i64) -> bool:
        """Once solved, whether the set holds the pair (i, j)."""
        return self.labels[i * self.diagram.size + j] < FAR

    def is_implied(self, i: i64, j: i64) -> bool:
        """Once solved, whether the set holds another pair with an arc to (i, j)."""
        for link in self.diagram.links[j]:
            if not link & TO_LATER and self.is_chosen(i, link & JOB_MASK):
                return True
        for link in self.diagram.links[i]:  # noqa: SIM110 (compiled, a loop is quicker than any())
            if link & TO_LATER and self.is_chosen(link & JOB_MASK, j):
                return True
        return False

    def toll(self, job: i64, edge: i64) -> i64:
        """What a job pays for running between the ends of an edge: the flow on its two arcs for that edge."""
        index = 2 * (job * self.diagram.edges + edge)
        return self.flows[index] + self.flows[index + 1]

    def _sweep(self, backwards: bool) -> i64:
        """A breadth-first search, backwards from all room or forwards from all excess.

        It labels the pairs that it reaches with their distance, leaves them in the queue, and counts them.
        """
        count = self._queue_roots(-1 if backwards else 1)
        carries, labels, queue, links = self.carries, self.labels, self.queue, self.diagram.links
        size, edges = self.diagram.size, self.diagram.edges
        # Along these links of the second job, and the others of the first, an arc is open whatever its flow.
        always_open: i64 = 0 if backwards else TO_LATER
        head: i64 = 0
        while head < count:
            pair = i64(queue[head])
            head += 1
            i, j = pair >> JOB_BITS, pair & JOB_MASK
            label = labels[i * size + j] + 1
            for link in links[j]:
                node = i * size + (link & JOB_MASK) & UNSIGNED
                arc = 2 * (i * edges + (link >> EDGE_SHIFT)) + 1 & UNSIGNED
                if labels[node] == FAR and (link & TO_LATER == always_open or carries[arc]):
                    labels[node] = label
                    queue[count] = i32(i << JOB_BITS | link & JOB_MASK)
                    count += 1
            for link in links[i]:
                node = (link & JOB_MASK) * size + j & UNSIGNED
                arc = 2 * (j * edges + (link >> EDGE_SHIFT)) & UNSIGNED
                if labels[node] == FAR and (link & TO_LATER != always_open or carries[arc]):
                    labels[node] = label
                    queue[count] = i32((link & JOB_MASK) << JOB_BITS | j)
                    count += 1
        return count

    def _queue_roots(self, sign: i64) -> i64:
        """Queue and count the pairs whose excess has this sign. Label them 0, and the other nodes FAR."""
        self.labels = labels = self.unreached[:]
        queue, size = self.queue, self.diagram.size
        count = i = j = i64(0)
        for excess in self.excess:
            if sign * excess > 0:
                labels[i * size + j] = 0
                queue[count] = i32(i << JOB_BITS | j)
                count += 1
            i, j = (i, j + 1) if j + 1 < size else (i + 1, i64(0))
        return count

    def _queue_active(self, reached: i64) -> i64:
        """Of the pairs in the queue, keep and count those with excess. The farthest from room go first."""
        queue, excess, size = self.queue, self.excess, self.diagram.size
        count: i64 = 0
        for index in range(reached):
            pair = i64(queue[index])
            if excess[(pair >> JOB_BITS) * size + (pair & JOB_MASK)] > 0:
                queue[count] = i32(pair)
                count += 1
        for index in range(count >> 1):
            queue[index], queue[count - 1 - index] = queue[count - 1 - index], queue[index]
        return count

    def _discharge(self, active: i64) -> None:
        """Push excess to pairs of lower label, first in first out, for about as long as a sweep takes.

        The two loops over links are mirror images. As one loop, they would test the side at every arc.
        """
        carries, excess, labels, queue = self.carries, self.excess, self.labels, self.queue
        links, size, edges = self.diagram.links, self.diagram.size, self.diagram.edges
        head: i64 = 0
        self.tail = active
        work = 4 * size * edges
        while head != self.tail and work > 0:
            pair = i64(queue[head])
            head = head + 1 if head + 1 < len(queue) else i64(0)
            i, j = pair >> JOB_BITS, pair & JOB_MASK
            left, label = excess[i * size + j], labels[i * size + j]
            first_links, second_links = links[i], links[j]
            while left and label < FAR and work > 0:
                work -= len(first_links) + len(second_links)
                lowest: i32 = FAR - 1
                for link in first_links:
                    other, arc = link & JOB_MASK, 2 * (j * edges + (link >> EDGE_SHIFT)) & UNSIGNED
                    height = labels[other * size + j & UNSIGNED]
                    if height <= lowest and (not link & TO_LATER or carries[arc]):
                        if height >= label:
                            lowest = height
                            continue
                        left -= self._push(left, arc, not link & TO_LATER, other, j)
                        if not left:
                            break
                for link in second_links:
                    if not left:
                        break
                    other, arc = link & JOB_MASK, 2 * (i * edges + (link >> EDGE_SHIFT)) + 1 & UNSIGNED
                    height = labels[i * size + other & UNSIGNED]
                    if height <= lowest and (link & TO_LATER or carries[arc]):
                        if height >= label:
                            lowest = height
                            continue
                        left -= self._push(left, arc, link & TO_LATER != 0, i, other)
                if left:
                    label = lowest + 1
            excess[i * size + j], labels[i * size + j] = left, label

    def _push(self, amount: i64, arc: i64, along_arc: bool, i: i64, j: i64) -> i64:
        """Send up to this amount to the pair (i, j), along an arc or against its flow. Returns how much."""
        arc &= UNSIGNED
        flow, node = self.flows[arc], i * self.diagram.size + j & UNSIGNED
        sent = amount if along_arc else min(amount, flow)
        self.flows[arc] = flow = flow + sent if along_arc else flow - sent
        self.carries[arc] = 1 if flow else 0
        before = self.excess[node]
        self.excess[node] = before + sent
        if before <= 0 < before + sent:
            self.queue[self.tail] = i32(i << JOB_BITS | j)
            self.tail = self.tail + 1 if self.tail + 1 < len(self.queue) else i64(0)
        return sent
