"""What reordering saves on one proof."""

from typing import NamedTuple

from mmtrace.exporter.fitting import expect_reordering, status_of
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
        """A key to sort by: the share that is saved, then the amount.

        Of space for min-space, else of cost.
        """
        before, after = self.space if self.policy == "min-space" else self.cost
        return saving(before, after), before - after


class UnfinishedGain(Gain):
    """The gain of an incomplete proof. A summary counts these separately, and leaves out their figures."""

    __slots__ = ()


def gain(dag: Dag, reordering: Reordering, *, status: str | None = None) -> Gain:
    """What `summary` needs of one proof. `status` is that of the proof."""
    expect_reordering(dag, reordering)
    return gain_of(dag, reordering, status_of(dag, status))


def gain_of(dag: Dag, reordering: Reordering, status: str) -> Gain:
    before, after = reordering.original, reordering.reordered
    space, cost = (before.space, after.space), (before.cumulative_cost, after.cumulative_cost)
    kind = UnfinishedGain if status == "incomplete" else Gain
    return kind(dag.theorem, reordering.policy, len(dag), space, cost, reordering.optimal)


def saving(before: int, after: int) -> float:
    """How much of `before` is saved, in per cent. The paper calls this the relative improvement."""
    return 100 * (before - after) / before
