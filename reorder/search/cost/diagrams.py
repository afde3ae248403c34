"""Precedences among jobs as packed arrays, for the searches that walk over pairs of jobs.

A pair (i, j) stands for the claim "i runs before j". It is written `i << PAIR_SHIFT | j` in a queue,
and is entry `i * size + j` of a table.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

PAIR_SHIFT: Final = 15
PAIR_MASK: Final = 2**PAIR_SHIFT - 1


@final
class Diagram:
    """Entries `starts[j]` to `starts[j + 1] - 1` are the edges at job j: before `splits[j]`, to later jobs.

    For each entry, `ends` holds the job at the other end, and `numbers` the place of the edge in the list.
    """

    def __init__(self, size: int, edges: list[tuple[int, int]]) -> None:
        rising: list[list[int]] = [[] for _ in range(size)]
        falling: list[list[int]] = [[] for _ in range(size)]
        for number, (earlier, later) in enumerate(edges):
            rising[earlier].append(number)
            falling[later].append(number)
        starts = [0]
        splits: list[int] = []
        ends: list[int] = []
        numbers: list[int] = []
        for job in range(size):
            numbers += rising[job] + falling[job]
            ends += [edges[number][1] for number in rising[job]]
            splits.append(len(ends))
            ends += [edges[number][0] for number in falling[job]]
            starts.append(len(ends))
        self.size: i64 = size
        self.edges: i64 = len(edges)
        self.starts = vec[i64](starts)
        self.splits = vec[i64](splits)
        self.ends = vec[i64](ends)
        self.numbers = vec[i64](numbers)
