"""The pebbling game played backwards under a cap on space, with moves that can be taken back.

The *placed* steps are the end of an order. A step is *live* when it is not placed but one of its users is,
and *ready* when all its users are placed. The *level* is the weight of the live steps, and may not exceed the
cap.
"""

from typing import Final

from mypy_extensions import i64

from mmtrace.reorder.dag import Dag, unit_or_weights
from mmtrace.reorder.ranks import su

# A run retries the premises that did not fit only until it has done this much work, since retries can nest
# and so take exponential time.
RETRY_WORK: Final = 1000


class Node:
    """A vertex and how many of its users are yet to be placed.

    The last five fields are local variables of `Game.run`, kept here so that a run allocates nothing.
    """

    def __init__(self, vertex: int, weight: i64) -> None:
        self.vertex = vertex
        self.bit = 1 << vertex
        self.weight = weight
        self.premises: list[Node] = []
        self.users: i64 = 0
        self.unplaced_users: i64 = 0
        self.placed = False
        self.listed = False  # keeps `Game.made_ready` from listing it twice
        self.mark: i64 = 0  # the depth of the game just before it was placed
        self.level: i64 = 0  # the level at that time
        self.tried: i64 = 0  # how many of its premises have been tried
        self.failed = False  # whether the run from one of them was refused
        self.retry = False  # whether another has succeeded since, so that the refused one may fit


class Game:
    """The first `depth` entries of `trail` are the placed steps, the sink first."""

    def __init__(self, dag: Dag) -> None:
        self.nodes = [Node(vertex, weight) for vertex, weight in enumerate(unit_or_weights(dag))]
        need = su(dag)
        for node, premises in zip(self.nodes, dag.premises, strict=True):
            node.premises = [self.nodes[premise] for premise in sorted(premises, key=need.__getitem__)]
            for above in node.premises:
                above.users += 1
                above.unplaced_users += 1
        self.sink = self.nodes[dag.sink]
        self.level: i64 = self.sink.weight
        self.cap: i64 = 0
        self.trail = self.nodes.copy()
        self.depth: i64 = 0
        self.callers = self.nodes.copy()
        self.work: i64 = 0

    def place(self, node: Node) -> bool:
        """Place a ready step, if that keeps the level within the cap."""
        self.work += 2 + len(node.premises)
        level = self.level - node.weight
        for premise in node.premises:
            if premise.unplaced_users == premise.users:
                level += premise.weight
        if level > self.cap:
            return False
        for premise in node.premises:
            premise.unplaced_users -= 1
        node.mark, node.level, node.tried = self.depth, self.level, 0
        node.placed = True
        node.failed = node.retry = False
        self.trail[self.depth] = node
        self.depth += 1
        self.level = level
        return True

    def undo(self, depth: i64) -> None:
        """Take steps back until only `depth` are placed."""
        while self.depth > depth:
            self.depth -= 1
            node = self.trail[self.depth]
            node.placed = False
            self.level = node.level
            for premise in node.premises:
                premise.unplaced_users += 1

    def run(self, node: Node) -> bool:
        """Make a *run*: place a ready step, then each run from a premise that does not raise the level.

        Returns False if the step does not fit. A run that does not raise the level is *safe*: if an order
        could be finished within the cap before it, one still can. The recursion is written as a loop over
        `callers`.
        """
        if not self.place(node):
            return False
        patience = self.work + RETRY_WORK
        calls: i64 = 0
        while True:
            if node.tried < len(node.premises):
                premise = node.premises[node.tried]
                node.tried += 1
                if premise.unplaced_users or premise.placed:
                    continue
                if self.place(premise):
                    self.callers[calls] = node
                    calls += 1
                    node = premise
                else:
                    node.failed = True
            elif node.retry and self.work < patience:
                node.tried = 0
                node.failed = node.retry = False
            elif calls:
                calls -= 1
                callee, node = node, self.callers[calls]
                if self.level > callee.level:
                    self.undo(callee.mark)
                    node.failed = True
                elif node.failed:
                    node.retry = True
            else:
                return True

    def made_ready(self, depth: i64) -> list[Node]:
        """The steps that became ready after the first `depth` were placed, and are not placed yet."""
        ready: list[Node] = []
        for index in range(depth, self.depth):
            for premise in self.trail[index].premises:
                if not premise.unplaced_users and not premise.placed and not premise.listed:
                    premise.listed = True
                    ready.append(premise)
        for node in ready:
            node.listed = False
        return ready

    def bits(self, depth: i64) -> int:
        """The bit set of the steps placed after the first `depth`."""
        bits = 0
        for index in range(depth, self.depth):
            bits |= self.trail[index].bit
        return bits
