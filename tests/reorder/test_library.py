"""The paper's case studies and tables, on Debian's set.mm."""

from operator import attrgetter
from statistics import fmean, median

import pytest
from support import debian

from mmtrace.exporter import open_source
from mmtrace.reorder import in_degree_bound, reorder, weigh_symbols

pytestmark = pytest.mark.slow

# Per cent: median and mean gain in space, the same in cost; worse in space, cost, mean index distance
# and adjacency rate; space at the in-degree bound. Computed by a separate program.
TREES = {
    "original": [0.00, 0.00, 0.00, 0.00, 0.00, 0.00, 0.00, 0.00, 54.52],
    "su": [0.00, 12.47, 0.00, 11.01, 0.00, 0.67, 0.67, 0.00, 85.62],
    "cumul-su": [0.00, 11.79, 8.33, 14.12, 0.75, 0.04, 0.04, 0.00, 82.49],
    "cumul-pred": [0.00, 11.49, 8.33, 14.16, 1.06, 0.00, 0.00, 0.00, 81.32],
    "num-succ": [0.00, 0.00, 0.00, 0.00, 0.00, 0.00, 0.00, 0.00, 54.52],
    "last-succ": [0.00, 10.18, 0.00, 11.25, 1.36, 2.23, 2.23, 0.00, 78.27],
    "su,cumul-su": [0.00, 12.47, 7.69, 13.85, 0.00, 0.52, 0.52, 0.00, 85.62],
    "su,cumul-pred": [0.00, 12.47, 7.69, 13.85, 0.00, 0.51, 0.51, 0.00, 85.62],
    "su,num-succ": [0.00, 12.47, 0.00, 11.01, 0.00, 0.67, 0.67, 0.00, 85.62],
}
OTHERS = {
    "original": [0.00, 0.00, 0.00, 0.00, 0.00, 0.00, 0.00, 0.00, 3.73],
    "su": [22.22, 22.81, 21.38, 22.63, 2.05, 4.49, 5.48, 15.60, 20.16],
    "cumul-su": [21.74, 21.94, 24.27, 25.21, 3.92, 4.12, 4.74, 15.77, 14.96],
    "cumul-pred": [21.43, 21.71, 24.32, 25.25, 4.04, 3.85, 4.58, 15.43, 14.49],
    "num-succ": [0.00, 0.10, 0.00, 0.30, 2.87, 16.79, 48.46, 4.36, 3.80],
    "last-succ": [14.29, 13.88, 13.75, 15.07, 9.25, 12.73, 12.65, 17.63, 12.34],
    "su,cumul-su": [23.08, 23.24, 23.38, 24.48, 2.60, 4.72, 5.46, 16.81, 20.22],
    "su,cumul-pred": [23.08, 23.23, 23.39, 24.48, 2.58, 4.62, 5.41, 16.68, 20.22],
    "su,num-succ": [22.22, 22.82, 21.40, 22.68, 2.04, 4.55, 8.60, 15.94, 20.17],
}


@pytest.fixture(scope="module")
def library():
    return {dag.theorem: dag for dag in open_source(debian("set.mm"), jobs=None).map(attrgetter("dag"))}


def letters(order):
    return "".join(chr(ord("A") + vertex) for vertex in order)


def table_row(dags, policy):
    pairs = [(result.original, result.reordered) for result in (reorder(dag, policy) for dag in dags)]
    space, cost = ([1 - new[field] / old[field] for old, new in pairs] for field in (0, 1))
    worse = [fmean((new[field] or 0) > (old[field] or 0) for old, new in pairs) for field in (0, 1, 2)]
    less_adjacent = fmean((new.adjacency_rate or 0) < (old.adjacency_rate or 0) for old, new in pairs)
    at_bound = fmean(new.space == in_degree_bound(dag) for dag, (_, new) in zip(dags, pairs, strict=True))
    shares = [median(space), fmean(space), median(cost), fmean(cost), *worse, less_adjacent, at_bound]
    return [100 * share for share in shares]


def test_prmunb(library):
    dag = library["prmunb"]
    result = reorder(dag, "su,cumul-su")
    assert (len(dag), result.original[:2], result.reordered[:2]) == (43, (9, 224), (6, 137))
    assert reorder(dag, "min-space")[-2:] == (6, True)
    assert reorder(dag, "min-cost")[-2:] == (134, True)


def test_subcan(library):
    result = reorder(library["subcan"], "su,cumul-su")
    assert (result.original, result.reordered) == ((5, 24, 2.6, 0.4), (4, 21, 2.7, 0.3))
    assert letters(result.order) == "ABEFGCDHI"


def test_neifval(library):
    dag = library["neifval"]
    result = reorder(dag, "su,cumul-su")
    assert (result.original[:2], result.reordered[:2]) == ((3, 31), (4, 27))
    assert letters(result.order) == "FGHIJKLMNABCDEO"
    assert reorder(dag, "min-space")[-2:] == (3, True)
    assert reorder(dag, "min-cost")[-2:] == (27, True)


def test_a_long_proof_gets_a_good_order_and_a_real_bound(library):
    """Without cycles the bound is near 5,600, and without annealing the cost is near 8,000."""
    result = reorder(library["dprd2da"])
    assert 5800 < result.lower_bound < result.reordered.cumulative_cost < 6600


def test_the_sites_order_of_a_very_long_proof_keeps_most_of_the_gain(library):
    result = reorder(library["fourierdlem103"], "no-worse", effort="quick")
    assert result.original.cumulative_cost == 81_266 and result.reordered.cumulative_cost < 50_000


@pytest.mark.parametrize("policy", TREES)
def test_the_whole_library_tables(library, policy):
    for tree, table in [(True, TREES), (False, OTHERS)]:
        dags = [dag for dag in library.values() if dag.is_tree == tree]
        assert table_row(dags, policy) == pytest.approx(table[policy], abs=0.02)


@pytest.mark.parametrize("weigh", [lambda dag: dag, weigh_symbols], ids=["unit", "symbols"])
def test_the_searches_never_beat_each_others_bounds(library, weigh):
    dags = [weigh(dag) for dag in list(library.values())[::150]]
    proved = 0
    for dag in dags:
        narrow, cheap = reorder(dag, "min-space"), reorder(dag, "min-cost")
        assert narrow.lower_bound <= cheap.reordered.space
        assert cheap.lower_bound <= narrow.reordered.cumulative_cost
        proved += narrow.optimal and cheap.optimal
    assert proved > 0.9 * len(dags)
