"""The direct precedences among jobs, for the searches that walk over pairs of jobs.

A *pair* (i, j) stands for "job i runs before job j". In a queue it is the integer `i << JOB_BITS | j`, and in
a table it has the index `i * size + j`.
"""

from typing import Final, final

from mypy_extensions import i64

from mmtrace.reorder.search.rows import as_rows

JOB_BITS: Final = 15
JOB_MASK: Final = 2**JOB_BITS - 1
# A link is an edge as seen from one of its ends, in one integer: the job at the other end in the lowest bits,
# then a bit that is set if that job is the later one, then the number of the edge.
TO_LATER: Final = 1 << JOB_BITS
EDGE_SHIFT: Final = JOB_BITS + 1


@final
class Diagram:
    """`links[j]` holds the links from job j: first to its successors, then to its predecessors."""

    def __init__(self, size: int, edges: list[tuple[int, int]]) -> None:
        links: list[list[int]] = [[] for _ in range(size)]
        for number, (earlier, later) in enumerate(edges):
            links[earlier].append(number << EDGE_SHIFT | TO_LATER | later)
        for number, (earlier, later) in enumerate(edges):
            links[later].append(number << EDGE_SHIFT | earlier)
        self.size: i64 = size
        self.edges: i64 = len(edges)
        self.links = as_rows(links)
