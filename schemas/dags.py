"""Proof DAGs from any prover, and their orders."""

from typing import Any, Literal

from mmtrace.schemas.base import Count, Model, Text


class Dag(Model):
    """Vertex `v` has the premises `premises[v]`. `citations` repeats a premise that is cited twice.

    A `status` of "incomplete" or "unchecked" is kept; any other is ignored.
    """

    theorem: Text = ""
    premises: list[list[int]]
    citations: list[list[int]] | None = None
    labels: list[Text] | None = None
    exprs: list[Text] | None = None
    weights: list[int] | None = None
    status: Any = None


class Metrics(Model):
    space: Count
    cumulative_cost: Count
    mean_index_distance: float | None
    adjacency_rate: float | None


class Order(Model):
    """A linearisation. Only the searches give `lower_bound` and `optimal`, which speak of their objective.

    The order of `black-white` may put a step before its premises. `checked` is true only if the run
    that wrote the line checked the proof's inferences.
    """

    theorem: Text
    policy: str
    tree: bool
    premises: list[list[Count]]
    weights: list[int] | None = None
    order: list[Count]
    original: Metrics
    reordered: Metrics
    lower_bound: Count | None = None
    optimal: bool | None = None
    status: Literal["verified", "incomplete", "unchecked"] | None = None
    checked: bool | None = None


class Checkpoint(Model):
    """One finished search in the file that `--resume` reads. `key` is a digest of the DAG and options."""

    key: str
    order: list[Count]
    lower_bound: Count
    check: str
