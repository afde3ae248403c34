import gzip

import orjson
import pytest
import zstandard
from samples import BASE, exported, many_theorems, named
from support import DEMO

from mmtrace.exporter import export, open_source, read_proof
from mmtrace.reorder import reorder
from mmtrace.verifier import Selection, UsageError, load, parse

MP2 = Selection(("mp2",))


def test_every_push_pop_save_and_recall_is_an_event(tmp_path):
    records = exported(tmp_path, BASE + "p $p t [ s o s o ] $= ( zero succ pair ) ABZDC $.")
    assert records[-2]["events"] == [
        {"op": "push", "step": 1, "label": "zero", "expr": "t o"},
        {"op": "pop", "step": 1},
        {"op": "push", "step": 2, "label": "succ", "expr": "t s o"},
        {"op": "save", "step": 2},
        {"op": "push", "step": 2, "recalled": True},
        {"op": "pop", "step": 2},
        {"op": "pop", "step": 2},
        {"op": "push", "step": 3, "label": "pair", "expr": "t [ s o s o ]"},
    ]
    assert records[-1] == {"record": "footer", "proofs": 1, "verified": 1, "incomplete": 0, "failed": 0}


def test_a_selection_brings_what_it_cites_and_no_more(tmp_path):
    records = exported(tmp_path, DEMO, Selection(("self",)))
    assert [(record["label"], record["kind"]) for record in records[1:-2]] == [
        ("wall", "axiom"),
        ("ax-vacuous", "axiom"),
        ("ax-instance", "axiom"),
        ("chain", "theorem"),
    ]
    assert records[-2]["dummies"] == [{"label": "tx", "kind": "floating", "expr": "term x"}]
    assert records[-2]["disjoint"] == [["ph", "x"]]


def test_a_failed_proof_keeps_its_events_up_to_the_fault(tmp_path):
    record = named(exported(tmp_path, BASE + "p $p t o $= zero succ nothing succ $."), "p")
    assert [event["op"] for event in record["events"]] == ["push", "pop", "push"]
    assert (record["status"], record["diagnostic"]["code"]) == ("failed", "label-unknown")
    assert record["diagnostic"]["step"] == 3


def test_an_unknown_step_hides_only_what_depends_on_it(tmp_path):
    record = named(exported(tmp_path, BASE + "p $p t [ o o ] $= zero ? pair $."), "p")
    pushes = [(event["label"], event["expr"]) for event in record["events"] if event["op"] == "push"]
    assert (record["status"], pushes) == ("incomplete", [("zero", "t o"), ("?", None), ("pair", None)])


def test_the_essential_level_has_logical_steps_with_substitutions(tmp_path):
    events = named(exported(tmp_path, DEMO, MP2, level="essential"), "mp2")["events"]
    assert [event.get("label", event["step"]) for event in events] == [
        *("mp2.2", "mp2.1", "mp2.3", 3, 2, "ax-mp", 4, 1, "ax-mp")
    ]
    assert events[5]["substitution"] == {"ph": "ph", "ps": "( ps -> ch )"}


def test_step_rows_hold_the_papers_mp2_stack(tmp_path):
    rows = exported(tmp_path, DEMO, MP2, format="steps")
    assert [row["stack"] for row in rows] == [[1], [1, 2], [1, 2, 3], [1, 4], [5]]
    assert rows[-1] == {
        "theorem": "mp2",
        "step": 5,
        "label": "ax-mp",
        "expr": "|- ch",
        "premises": [1, 4],
        "substitution": {"ph": "ps", "ps": "ch"},
        "stack": [5],
    }


def test_reordered_rows_hold_the_live_steps(tmp_path):
    rows = exported(tmp_path, DEMO, MP2, format="steps", order=lambda dag: reorder(dag, "su").order)
    assert [(row["original_step"], row["premises"], row["live"]) for row in rows] == [
        (2, [], [1]),
        (3, [], [1, 2]),
        (4, [1, 2], [3]),
        (1, [], [3, 4]),
        (5, [4, 3], [5]),
    ]


def test_parquet_holds_the_same_rows(tmp_path):
    from pyarrow.parquet import read_table

    export(load(DEMO), tmp_path / "steps.PARQUET", format="steps")
    rows = read_table(tmp_path / "steps.PARQUET").to_pylist(maps_as_pydicts="strict")
    assert rows == exported(tmp_path, format="steps")


def test_the_mmverify_format_has_no_entry_for_a_recall(tmp_path):
    source = BASE + "${ two.1 $e |- o = o $. two.2 $e |- o = o $. two $a |- o $. $}"
    export(parse(source + " p $p |- o $= ( zero refl two ) ABZDC $."), tmp_path / "m.json", format="mmverify")
    keys = ["step", "ref", "type", "expr", "args", "stack_turnstile_before", "stack_turnstile_after"]
    rows = [
        (1, "zero", "t", "t o", [], [], []),
        (2, "refl", "|-", "|- o = o", [1], [], [2]),
        (3, "two", "|-", "|- o", [2, 2], [2, 2], [3]),
    ]
    expected = {"p": [dict(zip(keys, row, strict=True)) for row in rows]}
    assert orjson.loads((tmp_path / "m.json").read_bytes()) == expected


@pytest.mark.parametrize("format", ["events", "steps", "mmverify"])
@pytest.mark.slow
def test_bytes_do_not_depend_on_jobs_or_start_method(tmp_path, monkeypatch, format):
    database = parse(many_theorems(2500))
    outputs = set()
    for jobs, method in ((1, "fork"), (2, "fork"), (3, "spawn")):
        monkeypatch.setenv("MMTRACE_START_METHOD", method)
        export(database, tmp_path / "out.zst", format=format, jobs=jobs)
        outputs.add((tmp_path / "out.zst").read_bytes())
    assert len(outputs) == 1


def test_compressed_files_hold_the_plain_bytes(tmp_path):
    database = parse(many_theorems(1000))
    for name in ("t.jsonl", "t.jsonl.GZ", "t.jsonl.zst"):
        export(database, tmp_path / name)
        assert sum(1 for _ in open_source(tmp_path / name).proofs()) == 1000
    plain = (tmp_path / "t.jsonl").read_bytes()
    assert gzip.decompress((tmp_path / "t.jsonl.GZ").read_bytes()) == plain
    with zstandard.open(tmp_path / "t.jsonl.zst") as stream:
        assert stream.read() == plain


def test_a_proof_gives_the_events_of_its_trace_record(tmp_path):
    assert list(read_proof(DEMO, "reuse").events()) == named(exported(tmp_path), "reuse")["events"]


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("x.parquet", {}),
        ("x", {"order": list}),
        ("x", {"format": "mmverify", "level": "essential"}),
        ("x", {"format": "xml"}),
    ],
)
def test_options_that_do_not_go_together(tmp_path, name, options):
    with pytest.raises(UsageError):
        export(load(DEMO), tmp_path / name, **options)
    assert not list(tmp_path.iterdir())
