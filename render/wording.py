"""How policies, metrics and gains are named and written, the same in listings, pages and tables."""

from typing import NamedTuple

from mmtrace.reorder import Dag, Reordering, in_degree_bound

PAPER_POLICIES = {
    "original": "the order in which the proof was written",
    "random": "premises in a random order",
    "su": "first the premise that needs most space (Sethi-Ullman)",
    "cumul-su": "first the premise with the largest sum of Sethi-Ullman numbers",
    "cumul-pred": "first the premise with the longest derivation",
    "num-succ": "first the premise that is cited most",
    "last-succ": "first the premise that is the last to use most results",
    "su,cumul-su": "su, with ties broken by cumul-su",
    "su,cumul-pred": "su, with ties broken by cumul-pred",
    "su,num-succ": "su, with ties broken by num-succ",
}
ALL_POLICIES = PAPER_POLICIES | {
    "min-space": "a search for the least space",
    "min-cost": "a search for the least cumulative cost",
    "no-worse": "a search for the least cumulative cost that makes none of the four metrics worse",
    "black-white": "a search for the least cumulative cost, where a step may be claimed now and shown later",
}
METRIC_NAMES = ("space", "cumulative cost", "mean index distance", "adjacency rate")
_OPTIMAL_ON_TREES = {"su": "Space", "cumul-pred": "Cumulative cost"}


class Comparison(NamedTuple):
    """One metric before and after. `trend` is "better", "worse" or "same"."""

    metric: str
    before: str
    after: str
    change: str
    trend: str


def comparisons(reordering: Reordering) -> list[Comparison]:
    return [
        _compare(*each) for each in zip(METRIC_NAMES, reordering.original, reordering.reordered, strict=True)
    ]


def _compare(metric: str, before: float | None, after: float | None) -> Comparison:
    if before is None or after is None:
        return Comparison(metric, "n/a", "n/a", "", "same")
    form = "," if isinstance(before, int) else ",.2f"
    shown = format(before, form), format(after, form)
    if before == after:
        return Comparison(metric, *shown, "", "same")
    better = after > before if metric == "adjacency rate" else after < before
    return Comparison(metric, *shown, f"{(after - before) / before:+.1%}", "better" if better else "worse")


def optimality(dag: Dag, reordering: Reordering) -> str:
    """What is proved about this order, as a sentence."""
    if reordering.lower_bound is None:
        return _policy_optimality(dag, reordering)
    objective = "Space" if reordering.policy == "min-space" else "Cumulative cost"
    among = " among all orders, those with claims too" if reordering.policy == "black-white" else ""
    if reordering.optimal:
        return f"{objective} is proved optimal{among}."
    rivals = {
        "no-worse": "no order, even one that is worse in another metric,",
        "black-white": "no order, with claims or without,",
    }
    rival = rivals.get(reordering.policy, "no order")
    return f"{objective} is not proved optimal; {rival} goes below {reordering.lower_bound:,}."


def _policy_optimality(dag: Dag, reordering: Reordering) -> str:
    if not dag.edges:
        return "There is no other order."
    first = reordering.policy.partition(",")[0]
    if dag.is_tree and not dag.weights and first in _OPTIMAL_ON_TREES:
        return f"{_OPTIMAL_ON_TREES[first]} is proved optimal: {first} is exact on a tree."
    if reordering.reordered.space == in_degree_bound(dag):
        return "Space is proved optimal: it meets the in-degree bound."
    return "Not proved optimal; min-cost and min-space search further."


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
