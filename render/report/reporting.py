"""The paper's experiment on a whole library, in one pass, as the files of a folder."""

from array import array
from collections import Counter
from collections.abc import Iterable
from pathlib import PurePath

from mmtrace.exporter.quoting import csv_cell, numbered_name
from mmtrace.importer.sources import Source
from mmtrace.library.experiment import LEADERS, Experiment, Leader, Outcome
from mmtrace.library.gains import Gain
from mmtrace.library.reordering import check_search
from mmtrace.render.viewer.viewing import exhibit_page
from mmtrace.render.wording import ALL_POLICIES, PAPER_POLICIES
from mmtrace.runtime.arguments import expect
from mmtrace.runtime.defaults import DEFAULT_SEED


def report(
    source: Source, *, search: bool = False, seed: int = DEFAULT_SEED, effort: str = "default"
) -> dict[str, bytes]:
    """The content of each file, by relative name. Only the timing table differs from run to run."""
    from mmtrace.render.pages import page
    from mmtrace.render.report.plots import PLOTS, box_plot
    from mmtrace.render.report.tables import grouped, tables

    check_search(seed, effort)
    policies = ALL_POLICIES if search else PAPER_POLICIES
    experiment = Experiment(list(policies), seed, effort)
    rows, numbers, leaders = _gather(filter(None, expect("source", source, Source).map(experiment)))
    groups = grouped(experiment.policies, numbers)
    results = tables(groups[1:], experiment.policies)
    gains = dict(zip(_page_names(leaders), (leader.gain for leader in leaders), strict=True))
    texts = {"leaders.csv": _leaders_csv(gains), "leaders.tex": _leaders_latex(gains.values())}
    for table in results:
        texts |= {f"{table.name}.csv": table.csv(), f"{table.name}.tex": table.latex()}
    for name, leader in zip(gains, leaders, strict=True):
        texts[name] = exhibit_page(leader.exhibit, leader.gain.policy, seed, effort, source.database)
    texts["index.html"] = page(
        "report",
        library=PurePath(source.name).name,
        verdict=source.verdict,
        groups=groups,
        tables=results,
        leaders=gains,
        plots=PLOTS,
        policies=policies,
        options=f"seed {seed}, effort {effort}" if search else f"seed {seed}",
    )
    files = {name: text.encode() for name, text in texts.items()}
    files |= {f"{size}.svg": box_plot(size, groups) for size in PLOTS}
    return files | {"proofs.csv": experiment.header() + rows}


def _gather(outcomes: Iterable[Outcome]) -> tuple[bytearray, "array[float]", list[Leader]]:
    rows, numbers = bytearray(), array("d")
    leaders: list[Leader] = []
    for outcome in outcomes:
        rows += outcome.row
        numbers += outcome.numbers
        if outcome.leader is not None:
            # The sort is stable, so of equal gains the first in the library leads.
            leaders = sorted([*leaders, outcome.leader], key=lambda each: each.gain.rank(), reverse=True)[
                :LEADERS
            ]
    return rows, numbers, leaders


def _page_names(leaders: list[Leader]) -> list[str]:
    seen: Counter[str] = Counter()
    return ["proofs/" + numbered_name(leader.gain.theorem, ".html", seen) for leader in leaders]


def _figures(gain: Gain) -> list[str]:
    return [*map(str, (gain.vertices, *gain.space, *gain.cost)), f"{gain.rank()[0]:.2f}"]


def _leaders_csv(gains: dict[str, Gain]) -> str:
    header = "theorem,vertices,original_space,reordered_space,original_cumulative_cost,"
    header += "reordered_cumulative_cost,cost_gain,page,policy\n"
    rows = (
        [csv_cell(gain.theorem), *_figures(gain), page, csv_cell(gain.policy)] for page, gain in gains.items()
    )
    return header + "".join(",".join(row) + "\n" for row in rows)


def _leaders_latex(gains: Iterable[Gain]) -> str:
    from mmtrace.render.report.tables import tabular, typewriter

    head = ["Theorem", "Steps", "Space", "after", "Cost", "after", r"Gain (\%)", "Policy"]
    body = [[typewriter(gain.theorem), *_figures(gain), typewriter(gain.policy)] for gain in gains]
    return tabular("The proofs that gain most", "lrrrrrrl", [head], body)
