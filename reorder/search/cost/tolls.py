"""Tolls: what a schedule costs beyond the bound of the relaxation, split into terms that are never negative.

A job pays a toll for running between the two ends of a precedence. A search from the end of the
schedule backwards is ranked by the tolls paid so far, so the sooner it meets them, the better.
"""

from mmtrace.reorder.search.cost.jobs import Project


class Tolls:
    """`rows[a][b][i]` is what job i pays for running after a and before b.

    Job number `size` stands for the end of the schedule. `fixed` is paid by every schedule.
    `precedes[j][i]` says whether job i must precede job j.
    """

    def __init__(self, project: Project) -> None:
        self.size = size = len(project.jobs)
        self.rows: list[dict[int, list[int]]] = [
            {succ: [0] * size for succ in direct or [size]} for direct in project.succs
        ]
        self.fixed = 0
        self.precedes = [_flags(before, size) for before in project.before]

    def add(self, job: int, earlier: int, later: int, toll: int) -> None:
        if later not in self.rows[earlier]:
            self.rows[earlier][later] = [0] * self.size
        self.rows[earlier][later][job] += toll

    def advance(self, turn: int) -> None:
        """Move tolls towards the end of the schedule, without changing the total of any schedule.

        Each job hangs from one of its successors, which changes with the turn. Once the parents of
        two jobs are placed, their subtrees will pay each other some least sum, whichever goes first.
        That sum is taken off their tolls and added to those of the parents, the lowest jobs first.
        """
        size = self.size
        parents = [list(ends)[(turn + turn * job // 3) % len(ends)] for job, ends in enumerate(self.rows)]
        rows = [self.rows[job][parents[job]] for job in range(size)]
        # below[x][y] sums what the children of x owe y.
        below = [[0] * size for _ in range(size + 1)]
        for x in range(size):
            row, from_x, from_parent, precedes = rows[x], below[x], below[parents[x]], self.precedes[x]
            for y in range(x):
                x_first = rows[y][x] + from_x[y]
                y_first = row[y] + below[y][x]
                owed = x_first if precedes[y] else min(x_first, y_first)
                rows[y][x] = x_first - owed
                row[y] = 0 if precedes[y] else y_first - owed
                if owed:
                    from_parent[y] += owed
                    below[parents[y]][x] += owed
                    if parents[x] == parents[y]:
                        self.fixed += owed

    def by_follower(self) -> list[list[int]]:
        """Entry [k][i] is added to what job i pays if k runs after it, as the end always does."""
        table = [[0] * self.size for _ in range(self.size + 1)]
        for earlier, ends in enumerate(self.rows):
            for later, row in ends.items():
                for job in range(self.size):
                    if row[job]:
                        table[later][job] += row[job]
                        table[earlier][job] -= row[job]
        return table


def _flags(bits: int, size: int) -> list[bool]:
    return [digit == "1" for digit in reversed(f"{bits:0{size}b}")]
