"""Proof DAGs, their pebbling metrics, and the policies and searches that reorder them."""

from mmtrace.reorder.boards import board_sizes, claims, measure_any, spans
from mmtrace.reorder.dag import Dag, DagError
from mmtrace.reorder.pebbling import Metrics, configurations, in_degree_bound, lifetimes, live_counts, measure
from mmtrace.reorder.policies import POLICIES, SEARCHES, PolicyError, check_policy, linearise
from mmtrace.reorder.reordering import Reordering, reorder
from mmtrace.reorder.search.effort import EFFORTS
from mmtrace.reorder.transforms import merge_duplicates, weigh_symbols

__all__ = [
    "EFFORTS",
    "POLICIES",
    "SEARCHES",
    "Dag",
    "DagError",
    "Metrics",
    "PolicyError",
    "Reordering",
    "board_sizes",
    "check_policy",
    "claims",
    "configurations",
    "in_degree_bound",
    "lifetimes",
    "linearise",
    "live_counts",
    "measure",
    "measure_any",
    "merge_duplicates",
    "reorder",
    "spans",
    "weigh_symbols",
]
