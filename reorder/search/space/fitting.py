"""Decide whether a DAG has an order that fits a cap on space."""

from mypy_extensions import i64

from mmtrace.reorder.dag import Dag
from mmtrace.reorder.search.space.board import Board, Node


class Choice:
    """A position with no safe run left, and the moves from it that are yet to be tried, the best last."""

    def __init__(self, depth: i64, placed: int, ready: list[Node], moves: list[Node]) -> None:
        self.depth = depth
        self.placed = placed
        self.ready = ready
        self.moves = moves


class Fitter:
    """A depth-first search from the sink. What fails under one cap is remembered for the lower ones."""

    def __init__(self, dag: Dag) -> None:
        self.board = Board(dag)
        self.failed: set[int] = set()
        self.rank = [0] * len(dag)

    def order(self) -> list[int]:
        """The order that the last search found."""
        return [node.vertex for node in reversed(self.board.trail)]

    def search(self, cap: int, work: int, guide: list[int]) -> bool | None:
        """Whether some order fits the cap, or None if the work runs out. Moves are tried as in the guide."""
        board = self.board
        if cap > board.cap:
            self.failed.clear()
        board.cap = cap
        board.undo(0)
        for position, vertex in enumerate(guide):
            self.rank[vertex] = position
        stop = board.work + work
        board.work += 1
        path = [Choice(0, 0, [board.sink], [board.sink] if board.level <= cap else [])]
        while path and board.work < stop:
            choice = path[-1]
            if not choice.moves:
                self.failed.add(path.pop().placed)
                continue
            board.undo(choice.depth)
            move = choice.moves.pop()
            if not board.run(move):
                continue
            placed = choice.placed | board.bits(choice.depth)
            if placed in self.failed:
                continue
            ready = [node for node in choice.ready if node is not move] + board.made_ready(choice.depth)
            depth = board.depth
            # This charge for the bit sets is what bounds the memory of `failed`.
            board.work += len(guide) // 32
            moves = self.settle(ready, stop)
            if not ready:
                return True
            if board.depth > depth:
                path.append(Choice(depth, placed, [], []))
                placed |= board.bits(depth)
            if placed not in self.failed:
                path.append(Choice(board.depth, placed, ready, moves))
        return None if path else False

    def settle(self, ready: list[Node], stop: int) -> list[Node]:
        """Make every run that does not raise the level, keeping `ready` true. Return the other moves."""
        board = self.board
        size = len(board.nodes)
        scores: list[int] = []
        index = len(ready)
        failures = 0
        while failures < len(ready) and board.work < stop:
            index = (index or len(ready)) - 1
            node = ready[index]
            failures += 1
            if not board.run(node):
                continue
            if board.level > node.level:
                scores.append(self.rank[node.vertex] * size + node.vertex)
                board.undo(node.mark)
            else:
                ready[index : index + 1] = board.made_ready(node.mark)
                failures = 0
                scores.clear()
        scores.sort()
        return [board.nodes[score % size] for score in scores]
