"""The searches beside the paper's policies, on a whole library: python -m benchmarks.search DATABASE"""

import argparse
import statistics
import time
from functools import partial
from pathlib import Path
from typing import NamedTuple

from benchmarks.peer import SET_MM, print_table, reference_seconds
from mmtrace.exporter import Proof, open_source
from mmtrace.reorder import EFFORTS, SEARCHES, Reordering, in_degree_bound, reorder

PAPER = ["su", "cumul-su", "cumul-pred", "num-succ", "last-succ", "su,cumul-su", "su,cumul-pred"]
QUALITY = ["space gain", "cost gain", "optimal: space", "optimal: cost", "gap to bound"]
TIMES = ["library", "one proof: 99th percentile", "slowest"]


class Outcome(NamedTuple):
    """What one policy made of one proof. `least_space` needs no search: it is a tree or at the in-degree."""

    result: Reordering
    tree: bool
    least_space: bool
    seconds: float


def outcome(policy: str, effort: str, proof: Proof) -> Outcome:
    dag = proof.dag
    start = time.perf_counter()
    result = reorder(dag, policy, effort=effort)
    seconds = time.perf_counter() - start
    by_su = dag.is_tree and policy.split(",")[0] == "su"
    return Outcome(result, dag.is_tree, by_su or result.reordered.space == in_degree_bound(dag), seconds)


def percent(shares: list[float]) -> str:
    return f"{100 * statistics.fmean(shares):.2f}%" if shares else ""


def quality(policy: str, outcomes: list[Outcome]) -> list[str]:
    """Gains and gaps are means over the proofs that are not trees; the shares are of all proofs."""
    others = [each.result for each in outcomes if not each.tree]
    gains = [
        percent([1 - result.reordered.space / result.original.space for result in others]),
        percent(
            [1 - result.reordered.cumulative_cost / result.original.cumulative_cost for result in others]
        ),
    ]
    if policy not in SEARCHES:
        return [*gains, percent([each.least_space for each in outcomes]), "", ""]
    optimal = percent([bool(each.result.optimal) for each in outcomes])
    shares = [optimal, ""] if policy == "min-space" else ["", optimal]
    return [*gains, *shares, percent([gap(result) for result in others])]


def gap(result: Reordering) -> float:
    value = result.reordered.space if result.policy == "min-space" else result.reordered.cumulative_cost
    return 1 - (result.lower_bound or 0) / value


def row(database: Path, policy: str, effort: str, jobs: int | None, reference: float) -> list[str]:
    """The time of the library includes reading and verifying it."""
    start = time.perf_counter()
    outcomes = list(open_source(database, jobs=jobs).map(partial(outcome, policy, effort)))
    wall = time.perf_counter() - start
    if not outcomes:
        raise SystemExit(f"{database} has no proofs")
    seconds = sorted(each.seconds for each in outcomes)
    times = [
        f"{wall / reference:.1f} T",
        f"{seconds[len(seconds) * 99 // 100]:.2f} s",
        f"{seconds[-1]:.2f} s",
    ]
    return [f"`{policy}`" + (f", {effort}" if policy in SEARCHES else ""), *quality(policy, outcomes), *times]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("database", type=Path, nargs="?", default=SET_MM)
    parser.add_argument("--effort", choices=EFFORTS, action="append", help="default: quick and default")
    parser.add_argument("--jobs", type=int, help="default: all cores")
    options = parser.parse_args()
    reference = reference_seconds(options.database)
    print(f"T = {reference:.2f} s, for metamath to read and verify {options.database.name}", flush=True)
    runs = [(policy, "default") for policy in PAPER]
    runs += [(search, effort) for search in SEARCHES for effort in options.effort or ["quick", "default"]]
    rows = (row(options.database, policy, effort, options.jobs, reference) for policy, effort in runs)
    print_table(["policy", *QUALITY, *TIMES], rows)


if __name__ == "__main__":
    main()
