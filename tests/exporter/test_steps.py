import numpy
import pytest
from samples import BASE, codes, read_records
from support import DEMO, FIXTURES

import mmtrace
from mmtrace.exporter import export
from mmtrace.reorder import DagError, reorder
from mmtrace.reorder.boards import board_sizes
from mmtrace.verifier import Selection, parse

MP2 = Selection(["mp2"])


@pytest.mark.parametrize(
    "order", [[0, 1, 2, 3], [0, 0, 1, 2, 4], [4, 3, 2, 1, 0], [1, 2, 3, 0, -1], None, "01234"]
)
def test_a_bad_order_writes_nothing(order, tmp_path):
    with pytest.raises(DagError, match="the order given for mp2"):
        export(mmtrace.load(DEMO), tmp_path / "rows", MP2, format="steps", order=lambda dag: order)
    assert not (tmp_path / "rows").exists()


def test_an_order_may_be_an_array(tmp_path):
    export(
        mmtrace.load(DEMO),
        tmp_path / "rows",
        MP2,
        format="steps",
        order=lambda dag: numpy.array([1, 2, 3, 0, 4]),
    )
    assert [row["original_step"] for row in read_records(tmp_path / "rows")] == [2, 3, 4, 1, 5]


@pytest.mark.parametrize("suffix", [".jsonl", ".parquet"])
def test_rows_show_claims_and_the_board(suffix, tmp_path):
    import pyarrow.parquet

    path = tmp_path / f"rows{suffix}"
    four = "${ h1 $e t a $. h2 $e t a $. h3 $e t a $. h4 $e t a $. four $a |- a $. $}"
    database = parse(f"{BASE} {four} p $p |- o $= zero zero zero zero zero four $.")
    mmtrace.export(database, path, format="steps", policy="black-white")
    rows = read_records(path) if suffix == ".jsonl" else pyarrow.parquet.read_table(path).to_pylist()
    dag = mmtrace.read_proof(database, "p").dag
    later = [[step for step in row["premises"] if step > row["step"]] for row in rows]
    assert [row.get("claims") or [] for row in rows] == later and any(later)
    assert [len(row["live"]) for row in rows] == board_sizes(dag, reorder(dag, "black-white").order)


def test_the_last_step_of_an_unfinished_proof_is_the_theorem(tmp_path):
    path = FIXTURES / "cases/half-done.mm"
    mmtrace.export(path, tmp_path / "rows", format="steps")
    goal = mmtrace.load(path).frame("chain").expr
    assert (
        read_records(tmp_path / "rows")[-1]["expr"] == mmtrace.read_proof(path, "chain").dag.exprs[-1] == goal
    )


def test_the_mmverify_format_warns_when_it_cannot_tell_the_premises(tmp_path):
    verdicts = [
        mmtrace.export(path, tmp_path / "out", format="mmverify")
        for path in (FIXTURES / "cases/two-judgements.mm", DEMO)
    ]
    assert list(map(codes, verdicts)) == [["mmverify-typecode"], []]
    assert "'closed'" in verdicts[0].diagnostics[0].message
