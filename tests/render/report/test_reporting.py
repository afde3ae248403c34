import csv
import io
import re
from xml.etree import ElementTree

import pytest
from support import DEMO, debian

from mmtrace.exporter import open_source
from mmtrace.render import report
from mmtrace.verifier import parse, printable

MP2 = [[], [], [], [1, 2], [0, 3]]
DIAMOND = [[], [0], [0], [1, 2]]


def reported(origin, jobs=1, **options):
    with open_source(origin, jobs=jobs) as source:
        return report(source, **options)


def rows(files, name):
    return list(csv.DictReader(io.StringIO(files[name].decode()), strict=True))


def figures(files, name):
    """The cells of each policy, as one string."""
    return {row.pop("policy"): " ".join(cell or "-" for cell in row.values()) for row in rows(files, name)}


def comb(teeth):
    """A tree whose leaves all come first, so that it gains the more, the longer it is."""
    return [[]] * (teeth + 1) + [[teeth - 1 - step, teeth + step] for step in range(teeth)]


@pytest.fixture(scope="module")
def small(dag_file):
    shapes = {"mp2": MP2, "chain": [[], [0]], "axiom": [[]], "diamond": DIAMOND}
    return reported(
        dag_file([{"theorem": name, "premises": each} for name, each in shapes.items()]), search=True
    )


def test_the_tables_of_a_small_library(small):
    assert figures(small, "gains.csv")["su"] == "0.00 11.11 0.00 7.41 0.00 0.00 0.00 0.00"
    assert figures(small, "worse.csv")["min-cost"] == " ".join(["0.00"] * 8)
    bound = figures(small, "lower-bound.csv")
    assert (bound["original"], bound["su"]) == ("66.67 100.00", "100.00 100.00")
    optimal = figures(small, "optimal.csv")
    assert list(optimal) == ["min-space", "min-cost", "no-worse", "black-white"]
    assert optimal["min-space"] == optimal["min-cost"] == "100.00 100.00"
    assert figures(small, "worse.csv")["no-worse"] == " ".join(["0.00"] * 8)
    assert list(figures(small, "timing.csv")) == list(figures(small, "gains.csv"))


def test_the_row_of_each_proof(small):
    first, *others = rows(small, "proofs.csv")
    assert [row["theorem"] for row in others] == ["chain", "axiom", "diamond"]
    keys = ["original_cumulative_cost", "su+cumul-su_space", "min-cost_lower_bound", "min-cost_optimal"]
    assert [first[key] for key in keys] == ["9", "2", "7", "true"]
    assert None not in first and None not in first.values()


def test_every_file_is_linked_and_every_link_leads_to_a_file(small):
    linked = set(re.findall(r'(?:href|src)="(?!data:)([^"]+)"', small["index.html"].decode()))
    assert linked == set(small) - {"index.html"}
    assert {"proofs/mp2.html", "vertices.svg", "space.svg", "cost.svg"} <= linked


def test_latex_rows_are_as_wide_as_their_table(small):
    texts = [content.decode() for name, content in small.items() if name.endswith(".tex")]
    assert len(texts) == 6
    for text in texts:
        width = len(re.search(r"\\begin\{tabular\}\{(\w+)\}", text)[1])
        for row in re.findall(r"(?m)^.*\\\\$", text):
            spans = [int(span) - 1 for span in re.findall(r"\\multicolumn\{(\d+)\}", row)]
            assert row.count("&") + 1 + sum(spans) == width


@pytest.mark.slow
def test_only_the_timing_differs_between_runs_and_worker_counts(dag_file):
    teeth = [2 + number * 7 % 30 for number in range(300)]
    path = dag_file([{"theorem": f"t{number}", "premises": comb(each)} for number, each in enumerate(teeth)])
    one, two = reported(path), reported(path, jobs=2)
    for files in (one, two):
        files["index.html"] = re.sub(rb'(?s)<section id="timing".*?</section>', b"", files["index.html"])
        del files["timing.csv"], files["timing.tex"]
    assert one == two
    longest = sorted(range(300), key=lambda number: -teeth[number])[:20]
    assert [row["theorem"] for row in rows(one, "leaders.csv")] == [f"t{number}" for number in longest]
    assert "optimal.csv" not in one and "min-cost" not in figures(one, "gains.csv")


def test_a_library_without_proofs():
    files = reported(parse("$c a $."))
    assert b"no proofs to measure" in files["index.html"]
    assert rows(files, "proofs.csv") == [] and set(figures(files, "gains.csv")["su"]) == {"-", " "}


def test_a_library_of_one_step_trees(dag_file):
    files = reported(dag_file([{"premises": [[]]}]))
    assert figures(files, "gains.csv")["su"] == "0.00 0.00 0.00 0.00 - - - -"
    assert figures(files, "timing.csv")["su"].endswith(" - - -")
    assert b"No policy lowers" in files["index.html"] and b">nan<" not in files["index.html"]


def test_failed_proofs_are_counted_apart():
    files = reported(parse(DEMO.read_text() + "bad $p |- ph $= wph $."))
    assert b"Failed proofs, which are left out: 1." in files["index.html"]
    assert "bad" not in [row["theorem"] for row in rows(files, "proofs.csv")]


def test_hostile_and_repeated_names(dag_file, hostile_texts):
    names = [*hostile_texts, "twin", "twin", "Twin"]
    files = reported(dag_file([{"theorem": name, "premises": MP2} for name in names]))
    pages = {name.lower() for name in files if "/" in name}
    assert len(pages) == len(names) and all(re.fullmatch(r"proofs/\w[\w~+]*\.html", name) for name in pages)
    for table in ("proofs.csv", "leaders.csv"):
        cells = [row["theorem"] for row in rows(files, table)]
        assert [cell.removeprefix("'") for cell in cells] == list(map(printable, names))
        assert not any(cell.lstrip()[0] in "=+-@" for cell in cells)
    assert not re.search(rb"<script|<img src=x|<b>&|\x1b", files["index.html"])
    assert rb"\textbackslash{}input\{/etc/passwd\} 100\%" in files["leaders.tex"]
    for plot in ("vertices.svg", "space.svg", "cost.svg"):
        assert ElementTree.fromstring(files[plot]).tag.endswith("svg") and b"script" not in files[plot]


@pytest.mark.slow
def test_the_tables_of_set_mm():
    files = reported(debian("set.mm"), jobs=None)
    # By the paper's bound, which is 0 for them, the one-step proofs would count as missing it.
    sizes = [row["vertices"] for row in rows(files, "proofs.csv") if row["tree"] == "true"]
    one_step = 100 * sizes.count("1") / len(sizes)
    expected = {
        ("gains.csv", "su,cumul-su"): [0, 12.47, 7.69, 13.85, 23.08, 23.24, 23.38, 24.48],
        ("gains.csv", "last-succ"): [0, 10.18, 0, 11.25, 14.29, 13.88, 13.75, 15.07],
        ("worse.csv", "cumul-su"): [0.75, 0.04, 0.04, 0, 3.92, 4.12, 4.74, 15.77],
        ("lower-bound.csv", "original"): [54.52 + one_step, 3.73],
        ("lower-bound.csv", "su"): [85.62 + one_step, 20.16],
    }
    for (name, policy), values in expected.items():
        assert list(map(float, figures(files, name)[policy].split())) == pytest.approx(values, abs=0.02)
