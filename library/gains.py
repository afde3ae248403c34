"""What reordering saves on one proof."""

from typing import NamedTuple

from mmtrace.reorder import Dag, Reordering


class Gain(NamedTuple):
    """What a summary needs of one proof. `space` and `cost` are each the figure before and after."""

    theorem: str
    policy: str
    vertices: int
    space: tuple[int, int]
    cost: tuple[int, int]
    optimal: bool | None

    def rank(self) -> tuple[float, int]:
        """The share of the objective that is saved, then the amount. Only min-space has space for one."""
        before, after = self.space if self.policy == "min-space" else self.cost
        return saving(before, after), before - after


def gain(dag: Dag, reordering: Reordering) -> Gain:
    before, after = reordering.original, reordering.reordered
    space, cost = (before.space, after.space), (before.cumulative_cost, after.cumulative_cost)
    return Gain(dag.theorem, reordering.policy, len(dag), space, cost, reordering.optimal)


def saving(before: int, after: int) -> float:
    """The paper's relative improvement, in per cent."""
    return 100 * (before - after) / before
