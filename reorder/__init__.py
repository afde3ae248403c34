"""Proof DAGs, their pebbling metrics, and the policies and searches that reorder them."""

from mmtrace.reorder import boards, pebbling, transforms
from mmtrace.reorder.arguments import public
from mmtrace.reorder.dag import Dag
from mmtrace.reorder.errors import DagError, PolicyError
from mmtrace.reorder.policies import POLICIES, SEARCHES, check_policy, linearise
from mmtrace.reorder.reordering import reorder
from mmtrace.reorder.results import Metrics, Reordering
from mmtrace.reorder.search.effort import EFFORTS

measure = public(pebbling.measure)
live_counts = public(pebbling.live_counts)
lifetimes = public(pebbling.lifetimes)
configurations = public(pebbling.configurations)
in_degree_bound = public(pebbling.in_degree_bound)
measure_any = public(boards.measure_any)
board_sizes = public(boards.board_sizes)
spans = public(boards.spans)
claims = public(boards.claims)
merge_duplicates = public(transforms.merge_duplicates)
weigh_symbols = public(transforms.weigh_symbols)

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
