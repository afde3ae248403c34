"""The pebbling game played backwards under a cap on space, with moves that can be taken back.

The placed steps are the end of an order. A step is live when it is not placed but one of its users is,
and ready when all its users are. The level is the weight of the live steps.
"""

from typing import Final

from mypy_extensions import i64

from mmtrace.reorder.dag import Dag, unit_or_weights
from mmtrace.reorder.ranks import su

# A run tries a premise again only while it has done less work than this; retries nest exponentially.
RETRY_WORK: Final = 1000


class Node:
    """A vertex and how many of its users are yet to be placed.

    From `mark` on, the fields are its stack frame in `Board.run`, kept here so that a run allocates nothing.
    """

    def __init__(self, vertex: int, weight: i64) -> None:
        self.vertex = vertex
        self.bit = 1 << vertex
        self.weight = weight
        self.premises: list[Node] = []
        self.users: i64 = 0
        self.unplaced_users: i64 = 0
        self.placed = False
        self.listed = False
        self.mark: i64 = 0
        self.level: i64 = 0
        self.tried: i64 = 0
        self.failed = False
        self.retry = False


class Board:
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
        """Go back to when so many steps were placed."""
        while self.depth > depth:
            self.depth -= 1
            node = self.trail[self.depth]
            node.placed = False
            self.level = node.level
            for premise in node.premises:
                premise.unplaced_users += 1

    def run(self, node: Node) -> bool:
        """Place a ready step if it fits, and then each run from a premise that does not raise the level.

        A run that does not raise the level never spoils an order that fits the cap.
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
        """The steps that became ready since so many were placed, and still are."""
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
        """The bit set of the steps placed after the first so many."""
        bits = 0
        for index in range(depth, self.depth):
            bits |= self.trail[index].bit
        return bits
