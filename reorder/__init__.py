"""Proof DAGs, their pebbling metrics, and the policies and searches that reorder them."""

from .dag import Dag, DagError
from .effort import EFFORTS
from .pebbling import Metrics, configurations, in_degree_bound, lifetimes, live_counts, measure
from .policies import POLICIES, SEARCHES, PolicyError, check_policy, linearise
from .reordering import Reordering, reorder
from .transforms import merge_duplicates, weigh_symbols

__all__ = [
    "EFFORTS",
    "POLICIES",
    "SEARCHES",
    "Dag",
    "DagError",
    "Metrics",
    "PolicyError",
    "Reordering",
    "check_policy",
    "configurations",
    "in_degree_bound",
    "lifetimes",
    "linearise",
    "live_counts",
    "measure",
    "merge_duplicates",
    "reorder",
    "weigh_symbols",
]
