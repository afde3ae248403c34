"""The report's tables: from the figures of each proof to cells, and from cells to CSV and LaTeX."""

from array import array
from collections.abc import Callable
from itertools import groupby
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mmtrace.exporter.quoting import csv_cell, latex_text
from mmtrace.library.experiment import FIGURES, SIZES
from mmtrace.reorder import SEARCHES

Numbers = NDArray[np.float64]


class Group:
    """A group of proofs, such as the trees, with the figures that were measured for each."""

    def __init__(self, key: str, title: str, policies: list[str], numbers: Numbers) -> None:
        self.key = key
        self.title = title
        self.count = len(numbers)
        self._policies = policies
        self._numbers = numbers

    def sizes(self, name: str) -> Numbers:
        return self._numbers[:, SIZES.index(name)]

    def figures(self, policy: str, name: str) -> Numbers:
        return self._numbers[
            :, len(SIZES) + self._policies.index(policy) * len(FIGURES) + FIGURES.index(name)
        ]


def grouped(policies: list[str], numbers: "array[float]") -> list[Group]:
    """All the proofs, the trees, and the others."""
    rows = np.frombuffer(numbers).reshape(-1, len(SIZES) + len(policies) * len(FIGURES))
    tree = rows[:, SIZES.index("tree")] > 0
    kinds = [("all", "All", rows), ("tree", "Treelike", rows[tree]), ("nontree", "Non-treelike", rows[~tree])]
    return [Group(key, title, policies, chosen) for key, title, chosen in kinds]


class Statistic(NamedTuple):
    """One number for a group and a policy. `best` picks the best of a column, if it has one."""

    key: str
    titles: tuple[str, ...]
    of: Callable[[Group, str], float | None]
    best: Callable[[list[float]], float] | None


class Cell(NamedTuple):
    """`text` is empty where there is nothing to measure."""

    text: str
    best: bool


class Table(NamedTuple):
    """Each column has a CSV key and a title for each level of the heading."""

    name: str
    title: str
    note: str
    keys: list[str]
    titles: list[tuple[str, ...]]
    rows: dict[str, list[Cell]]

    def headings(self) -> list[list[tuple[str, int]]]:
        """For each level, its titles and how many columns each spans."""
        return [
            [(path[-1], len(list(run))) for path, run in groupby(titles[:level] for titles in self.titles)]
            for level in range(1, len(self.titles[0]) + 1)
        ]

    def csv(self) -> str:
        rows = [[csv_cell(policy), *(cell.text for cell in cells)] for policy, cells in self.rows.items()]
        return "".join(",".join(row) + "\n" for row in [["policy", *self.keys], *rows])

    def latex(self) -> str:
        *upper, lowest = self.headings()
        head = [
            ["", *(rf"\multicolumn{{{span}}}{{c}}{{{title}}}" for title, span in level)] for level in upper
        ]
        head.append(["Policy", *(title for title, _ in lowest)])
        body = [[typewriter(policy), *map(_latex_cell, cells)] for policy, cells in self.rows.items()]
        return tabular(self.title, "l" + "r" * len(self.keys), head, body)


def tables(groups: list[Group], policies: list[str]) -> list[Table]:
    """The paper's four tables, and a fifth if the searches ran."""
    others = [policy for policy in policies if policy != "original"]
    searches = [policy for policy in policies if policy in SEARCHES]
    plans = [
        ("gains", "Gain over the original order (%)", _GAINS_NOTE, _GAINS, others),
        ("worse", "Proofs made worse (%)", _WORSE_NOTE, _WORSE, others),
        ("lower-bound", "Space at its lower bound (%)", _BOUND_NOTE, _BOUND, policies),
        ("timing", "Time to reorder (ns)", _TIMING_NOTE, _TIMING, others),
        ("optimal", "Proved optimal (%)", _OPTIMAL_NOTE, _OPTIMAL, searches),
    ]
    return [_table(groups, *plan) for plan in plans if plan[-1]]


def _table(
    groups: list[Group], name: str, title: str, note: str, statistics: list[Statistic], policies: list[str]
) -> Table:
    pairs = [(group, statistic) for group in groups for statistic in statistics]
    columns = [_column(group, statistic, policies) for group, statistic in pairs]
    return Table(
        name,
        title,
        note,
        [f"{group.key}_{statistic.key}" for group, statistic in pairs],
        [(group.title, *statistic.titles) for group, statistic in pairs],
        {policy: [column[row] for column in columns] for row, policy in enumerate(policies)},
    )


def _column(group: Group, statistic: Statistic, policies: list[str]) -> list[Cell]:
    values = [statistic.of(group, policy) if group.count else None for policy in policies]
    known = [round(value, 2) for value in values if value is not None]
    best = statistic.best(known) if statistic.best and len(set(known)) > 1 else None
    return [
        Cell("", False) if value is None else Cell(f"{value:z.2f}", round(value, 2) == best)
        for value in values
    ]


def _mean(figure: str) -> Callable[[Group, str], float]:
    return lambda group, policy: float(group.figures(policy, figure).mean())


def _median(figure: str) -> Callable[[Group, str], float]:
    return lambda group, policy: float(np.median(group.figures(policy, figure)))


def _time_per(size: str) -> Callable[[Group, str], float | None]:
    def time(group: Group, policy: str) -> float | None:
        total = group.sizes(size).sum()
        return float(group.figures(policy, "nanoseconds").sum() / total) if total else None

    return time


_GAINS = [
    Statistic("space_median", ("Space", "Median"), _median("space_gain"), max),
    Statistic("space_mean", ("Space", "Mean"), _mean("space_gain"), max),
    Statistic("cost_median", ("Cumulative cost", "Median"), _median("cost_gain"), max),
    Statistic("cost_mean", ("Cumulative cost", "Mean"), _mean("cost_gain"), max),
]
_GAINS_NOTE = "The share of each proof's space and cumulative cost that a policy saves. Higher is better."
_WORSE = [
    Statistic("space", ("Space",), _mean("space_worse"), min),
    Statistic("cost", ("Cost",), _mean("cost_worse"), min),
    Statistic("mean_index_distance", ("Distance",), _mean("distance_worse"), min),
    Statistic("adjacency_rate", ("Adjacency",), _mean("adjacency_worse"), min),
]
_WORSE_NOTE = "Worse is more space, cumulative cost or mean index distance, or a lower adjacency rate."
_BOUND = [Statistic("at_bound", (), _mean("at_bound"), max)]
_BOUND_NOTE = (
    "No order needs less space than the premises of any one step. Not every proof can meet this bound."
)
_OPTIMAL = [Statistic("optimal", (), _mean("optimal"), None)]
_OPTIMAL_NOTE = (
    "Proofs for which a search showed that no order is better in its own objective. "
    "For no-worse, that includes the orders that are worse in another metric."
)
_TIMING = [
    Statistic("ns_per_vertex", ("Per vertex",), _time_per("vertices"), None),
    Statistic("ns_per_edge", ("Per edge",), _time_per("edges"), None),
]
_TIMING_NOTE = "Wall time to find the order, on the machine that made this report."


def typewriter(text: str) -> str:
    return rf"\texttt{{{latex_text(text)}}}"


def _latex_cell(cell: Cell) -> str:
    text = cell.text.replace("-", "$-$") or "--"
    return rf"\textbf{{{text}}}" if cell.best else text


def tabular(title: str, alignment: str, head: list[list[str]], body: list[list[str]]) -> str:
    """A LaTeX `tabular`. The cells must be LaTeX already, since nothing is escaped here."""
    top, rest = ([" & ".join(row) + r" \\" for row in rows] for rows in (head, body))
    opening = [
        rf"% {title}. Needs \usepackage{{booktabs}}.",
        rf"\begin{{tabular}}{{{alignment}}}",
        r"\toprule",
    ]
    return "\n".join([*opening, *top, r"\midrule", *rest, r"\bottomrule", r"\end{tabular}"]) + "\n"
