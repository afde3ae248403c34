"""What measuring and reordering return. Not compiled, so that users can subclass them."""

from typing import NamedTuple


class Metrics(NamedTuple):
    """The paper's four metrics of one order. The last two are None for a DAG without edges."""

    space: int
    cumulative_cost: int
    mean_index_distance: float | None
    adjacency_rate: float | None


class Reordering(NamedTuple):
    """An order with its metrics. A search adds a proven bound on its objective, and whether it is met."""

    policy: str
    order: list[int]
    original: Metrics
    reordered: Metrics
    lower_bound: int | None
    optimal: bool | None

    def __repr__(self) -> str:
        old, new = self.original, self.reordered
        bound = "" if self.lower_bound is None else f", lower bound {self.lower_bound}"
        return (
            f"<{type(self).__name__} {self.policy!r} of {len(self.order)} steps: "
            f"space {old.space} to {new.space}, cost {old.cumulative_cost} to {new.cumulative_cost}"
            f"{', optimal' if self.optimal else bound}>"
        )
