"""Decide whether a DAG has an order that fits a cap on space."""

from mypy_extensions import i64

from mmtrace.reorder.dag import Dag
from mmtrace.reorder.search.space.game import Game, Node


class Choice:
    """A state of the game with no safe run left, and the moves from it still to be tried, the best last."""

    def __init__(self, depth: i64, placed: int, ready: list[Node], moves: list[Node]) -> None:
        self.depth = depth
        self.placed = placed
        self.ready = ready
        self.moves = moves


class Fitter:
    """A depth-first search from the conclusion backwards.

    `failed` holds the sets of placed steps that cannot be finished. They are kept for searches with a lower
    cap.
    """

    def __init__(self, dag: Dag) -> None:
        self.game = Game(dag)
        self.failed: set[int] = set()
        self.rank = [0] * len(dag)

    def order(self) -> list[int]:
        """The order that the last search found."""
        return [node.vertex for node in reversed(self.game.trail)]

    def search(self, cap: int, work: int, guide: list[int]) -> bool | None:
        """Whether some order fits the cap, or None if the work runs out.

        The guide is a good order. Of the ready steps, that which is latest in the guide is tried first.
        """
        game = self.game
        if cap > game.cap:
            self.failed.clear()
        game.cap = cap
        game.undo(0)
        for position, vertex in enumerate(guide):
            self.rank[vertex] = position
        stop = game.work + work
        game.work += 1
        path = [Choice(0, 0, [game.sink], [game.sink] if game.level <= cap else [])]
        while path and game.work < stop:
            choice = path[-1]
            if not choice.moves:
                self.failed.add(path.pop().placed)
                continue
            game.undo(choice.depth)
            move = choice.moves.pop()
            if not game.run(move):
                continue
            placed = choice.placed | game.bits(choice.depth)
            if placed in self.failed:
                continue
            ready = [node for node in choice.ready if node is not move] + game.made_ready(choice.depth)
            depth = game.depth
            # Counting the size of a bit set as work makes the budget a limit on the memory of `failed` too.
            game.work += len(guide) // 32
            moves = self.settle(ready, stop)
            if not ready:
                return True
            if game.depth > depth:
                path.append(Choice(depth, placed, [], []))
                placed |= game.bits(depth)
            if placed not in self.failed:
                path.append(Choice(game.depth, placed, ready, moves))
        return None if path else False

    def settle(self, ready: list[Node], stop: int) -> list[Node]:
        """Make all safe runs, and update `ready` in place. Returns the other moves, the best last."""
        game = self.game
        size = len(game.nodes)
        scores: list[int] = []
        index = len(ready)
        failures = 0
        while failures < len(ready) and game.work < stop:
            index = (index or len(ready)) - 1
            node = ready[index]
            failures += 1
            if not game.run(node):
                continue
            if game.level > node.level:
                scores.append(self.rank[node.vertex] * size + node.vertex)
                game.undo(node.mark)
            else:
                ready[index : index + 1] = game.made_ready(node.mark)
                failures = 0
                scores.clear()
        scores.sort()
        return [game.nodes[score % size] for score in scores]
