"""The searches beside the paper's policies, on a whole library: python -m benchmarks.search DATABASE"""

import argparse
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from benchmarks.peer import SET_MM, print_table, reference_seconds
from mmtrace.exporter import Proof, open_source
from mmtrace.reorder import EFFORTS, SEARCHES, Dag, Metrics, claims, in_degree_bound, measure, reorder
from mmtrace.reorder.reordering import is_worse, objective
from mmtrace.reorder.search.local.exchange import Exchanger

PAPER = ["su", "cumul-su", "cumul-pred", "num-succ", "last-succ", "su,cumul-su", "su,cumul-pred"]
PARTS = ["paper", *SEARCHES, "annealing"]
LONG = 400
SIZES = {"up to 25": range(26), "26 to 100": range(26, 101), "101 to 400": range(101, LONG + 1)}
SIZES["over 400"] = range(LONG + 1, 2**62)
# About two million moves: as much as min-cost spends on its longest proofs, and several times that on most.
ANNEALING_WORK = 150_000_000
OTHER_SEED = 31_415  # the budgets were tuned with the seed of the searches, so this test uses another


class Outcome(NamedTuple):
    """What one policy made of one proof. `gap` is the share of the objective that the bound leaves open."""

    theorem: str
    steps: int
    tree: bool
    original: Metrics
    reordered: Metrics
    optimal: bool
    gap: float | None
    claims: int
    seconds: float

    def gain(self, metric: str) -> float:
        return float(1 - getattr(self.reordered, metric) / getattr(self.original, metric))


def outcome(policy: str, effort: str, proof: Proof) -> Outcome:
    """A policy of the paper counts as optimal, for space, at the in-degree bound and as su on a tree."""
    dag = proof.dag
    start = time.perf_counter()
    result = reorder(dag, policy, effort=effort)
    seconds = time.perf_counter() - start
    optimal, gap = bool(result.optimal), None
    if result.lower_bound is None:
        optimal = (dag.is_tree and policy.split(",")[0] == "su") or result.reordered.space == in_degree_bound(
            dag
        )
    else:
        gap = 1 - result.lower_bound / getattr(result.reordered, objective(policy))
    claimed = len(claims(dag, result.order)) if policy == "black-white" else 0
    return Outcome(
        dag.theorem, len(dag), dag.is_tree, result.original, result.reordered, optimal, gap, claimed, seconds
    )


def percent(share: float) -> str:
    return f"{100 * share:.2f}%"


def mean(shares: list[float]) -> str:
    return percent(fmean(shares)) if shares else ""


def quality(outcomes: list[Outcome]) -> dict[str, str]:
    others = [each for each in outcomes if not each.tree]
    trees = [each for each in outcomes if each.tree and each.steps >= 3]
    return {
        "space gain": mean([each.gain("space") for each in others]),
        "cost gain": mean([each.gain("cumulative_cost") for each in others]),
        "worse in some metric": mean([is_worse(each.reordered, each.original) for each in others]),
        "gap to bound": mean([each.gap for each in others if each.gap is not None]),
        "cost gain on trees": mean([each.gain("cumulative_cost") for each in trees]),
        "proved optimal": mean([each.optimal for each in outcomes]),
    }


def times(outcomes: list[Outcome], wall: float, unit: float) -> dict[str, str]:
    seconds = sorted(each.seconds for each in outcomes)
    return {
        "T": f"{unit:.2f} s",
        "library": f"{wall / unit:.1f} T",
        "one proof: 99th percentile": f"{seconds[len(seconds) * 99 // 100]:.2f} s",
        "slowest": f"{seconds[-1]:.2f} s",
    }


def by_size(search: str, outcomes: list[Outcome]) -> Iterator[dict[str, str]]:
    """The proofs that are not trees, with the worst case beside each mean."""
    for name, sizes in SIZES.items():
        group = [each for each in outcomes if not each.tree and each.steps in sizes]
        if group:
            gains, gaps = [each.gain(objective(search)) for each in group], [each.gap or 0 for each in group]
            yield {
                "steps": name,
                "proofs": f"{len(group):,}",
                "mean gain": mean(gains),
                "least gain": percent(min(gains)),
                "proved optimal": f"{sum(each.optimal for each in group):,}",
                "mean gap": mean(gaps),
                "worst gap": percent(max(gaps)),
                "claims": mean([each.claims / each.steps for each in group])
                if search == "black-white"
                else "",
            }


def annealed_cost(work: int, wanted: set[str], proof: Proof) -> tuple[str, int] | None:
    dag = proof.dag
    return (dag.theorem, long_annealing(dag, work)) if dag.theorem in wanted else None


def long_annealing(dag: Dag, work: int) -> int:
    """The cost that annealing alone reaches from the original order, with another seed than the search's."""
    exchanger = Exchanger(dag, dag.original)
    exchanger.random_state = OTHER_SEED
    exchanger.improve(work)
    return measure(dag, exchanger.order()).cumulative_cost


def against_annealing(long: list[Outcome], annealed: dict[str, int]) -> dict[str, str]:
    excess = {each.theorem: each.reordered.cumulative_cost / annealed[each.theorem] - 1 for each in long}
    worst = max(excess, key=excess.__getitem__)
    return {
        "open long proofs": str(len(long)),
        "min-cost is cheaper": str(sum(share < 0 for share in excess.values())),
        "equal": str(sum(share == 0 for share in excess.values())),
        "costlier": str(sum(share > 0 for share in excess.values())),
        "mean excess": mean(list(excess.values())),
        "worst": f"{percent(excess[worst])} (`{worst}`)",
    }


def show(rows: list[dict[str, str]]) -> None:
    if rows:
        print_table(list(rows[0]), (list(row.values()) for row in rows))


class Library:
    """Runs over one database. The time of a run includes reading and verifying it.

    A machine's speed drifts over minutes, so each run's T is the mean of that before it and that after it.
    """

    def __init__(self, database: Path, jobs: int | None) -> None:
        self.database, self.jobs = database, jobs
        self.reference = reference_seconds(database)
        self.runs: dict[tuple[str, str], list[Outcome]] = {}

    def row(self, policy: str, effort: str) -> list[str]:
        start = time.perf_counter()
        outcomes = list(open_source(self.database, jobs=self.jobs).map(partial(outcome, policy, effort)))
        wall = time.perf_counter() - start
        if not outcomes:
            raise SystemExit(f"{self.database} has no proofs")
        self.runs[policy, effort] = outcomes
        before, self.reference = self.reference, reference_seconds(self.database)
        unit = (before + self.reference) / 2
        return [title(policy, effort), *(quality(outcomes) | times(outcomes, wall, unit)).values()]

    def anneal(self, effort: str, work: int) -> list[dict[str, str]]:
        """No run can beat an order that is proved optimal, so those proofs are left out."""
        outcomes = self.runs["min-cost", effort]
        long = [each for each in outcomes if each.steps > LONG and not each.optimal]
        task = partial(annealed_cost, work, {each.theorem for each in long})
        annealed = dict(filter(None, open_source(self.database, jobs=self.jobs).map(task)))
        return [{"effort": effort} | against_annealing(long, annealed)] if long else []


def title(policy: str, effort: str) -> str:
    return f"`{policy}`" + (f", {effort}" if policy in SEARCHES else "")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("database", type=Path, nargs="?", default=SET_MM)
    parser.add_argument(
        "--part", choices=PARTS, action="append", help="default: all; annealing runs min-cost too"
    )
    parser.add_argument("--effort", choices=EFFORTS, action="append", help="default: default")
    parser.add_argument("--annealing-work", type=int, default=ANNEALING_WORK, help="for each long proof")
    parser.add_argument("--jobs", type=int, help="default: all cores")
    options = parser.parse_args()
    parts, efforts = options.part or PARTS, options.effort or ["default"]
    searches = [name for name in SEARCHES if name in parts or (name == "min-cost" and "annealing" in parts)]
    runs = [(policy, "default") for policy in PAPER if "paper" in parts]
    runs += [(search, effort) for search in searches for effort in efforts]
    library = Library(options.database, options.jobs)
    header = ["policy", *quality([]), "T", "library", "one proof: 99th percentile", "slowest"]
    print_table(header, (library.row(policy, effort) for policy, effort in runs))
    for (policy, effort), outcomes in library.runs.items():
        if policy in SEARCHES:
            show([{"search": title(policy, effort)} | row for row in by_size(policy, outcomes)])
    if "annealing" in parts:
        show([row for effort in efforts for row in library.anneal(effort, options.annealing_work)])


if __name__ == "__main__":
    main()
