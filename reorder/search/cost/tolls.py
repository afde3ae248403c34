"""Tolls: what a schedule costs beyond the bound of the relaxation, split into terms that are never negative.

Each term belongs to a job and a precedence "a before b", and the job pays it if it runs between a and b. So
the tolls that a partial schedule has paid are a lower bound for any way to finish it. The searches build a
schedule from its end backwards, and the sooner they meet the tolls, the more they can rule out.
"""

from typing import final

from librt.vecs import vec
from mypy_extensions import i64, u8

from mmtrace.reorder.search.cost.jobs import Project


@final
class Tolls:
    """`rows[a][b][i]` is what job i pays for running after a and before b.

    Job number `size` stands for the end of the schedule. `fixed` is paid by every schedule.
    `precedes[j][i]` says whether job i must precede job j.
    """

    def __init__(self, project: Project) -> None:
        size = len(project.jobs)
        self.project = project
        self.size: i64 = size
        self.rows = [{succ: _zeros(size) for succ in direct or [size]} for direct in project.succs]
        self.fixed: i64 = 0
        self.precedes = [_flags(before, size) for before in project.before]

    def copy(self) -> "Tolls":
        twin = Tolls(self.project)
        twin.rows = [{later: row[:] for later, row in ends.items()} for ends in self.rows]
        twin.fixed = self.fixed
        return twin

    def row(self, earlier: int, later: int) -> vec[i64]:
        if later not in self.rows[earlier]:
            self.rows[earlier][later] = _zeros(self.size)
        return self.rows[earlier][later]

    def advance(self, turn: int) -> None:
        """Move tolls towards the end of the schedule, without changing the total of any schedule.

        Each job takes one of its successors as its parent, a different one for each `turn`, which makes a
        tree. Whichever of two jobs runs first, their subtrees must pay each other some least sum. That sum is
        taken off their tolls and added to those of their parents, from the leaves up.
        """
        size = self.size
        parents = vec[i64](
            [list(ends)[(turn + turn * job // 3) % len(ends)] for job, ends in enumerate(self.rows)]
        )
        rows = vec[vec[i64]]([self.rows[job][parents[job]] for job in range(size)])
        # below[x * size + y] sums what has been moved up from the children of x, for their pairs with y.
        below = _zeros((size + 1) * size)
        for x in range(size):
            row, parent, precedes = rows[x], parents[x], self.precedes[x]
            for y in range(x):
                x_first = rows[y][x] + below[x * size + y]
                y_first = row[y] + below[y * size + x]
                owed = x_first if precedes[y] else min(x_first, y_first)
                rows[y][x] = x_first - owed
                row[y] = i64(0) if precedes[y] else y_first - owed
                if owed:
                    below[parent * size + y] += owed
                    below[parents[y] * size + x] += owed
                    if parent == parents[y]:
                        self.fixed += owed

    def by_follower(self) -> list[vec[i64]]:
        """A table in which job i pays entry [k][i] for each later job k, and for the end of the schedule."""
        table = [_zeros(self.size) for _ in range(self.size + 1)]
        for earlier, ends in enumerate(self.rows):
            for later, row in ends.items():
                raised, lowered = table[later], table[earlier]
                for job in range(self.size):
                    raised[job] += row[job]
                    lowered[job] -= row[job]
        return table


def _zeros(size: i64) -> vec[i64]:
    return vec[i64]([0] * size)


def _flags(bits: int, size: i64) -> vec[u8]:
    as_bytes = bits.to_bytes(size // 8 + 1, "little")
    return vec[u8]([u8(as_bytes[job >> 3] >> (job & 7) & 1) for job in range(size)])
