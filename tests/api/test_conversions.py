"""A proof that fails or is unfinished stays so, whatever it is converted to."""

import orjson
import pytest
from support import FIXTURES

import mmtrace

DATABASE = """$c |- w a ~ $. $v p $. wp $f w p $. wa $a w a $. wn $a w ~ p $. ax $a |- p $.
    bad $p |- ~ a $= wa ax $. after $p |- ~ a $= bad $. good $p |- ~ a $= wa wn ax $."""


@pytest.fixture
def database(tmp_path):
    (tmp_path / "db.mm").write_text(DATABASE)
    return mmtrace.load(tmp_path / "db.mm")


def rows_file(path, *rows, theorem="t"):
    keys = ("step", "label", "premises", "expr")
    lines = [orjson.dumps({"theorem": theorem, **dict(zip(keys, row, strict=True))}) for row in rows]
    path.write_bytes(b"\n".join(lines))
    return path


@pytest.mark.parametrize("theorems", [None, ["bad", "after"]])
@pytest.mark.parametrize("checked", [False, True])
@pytest.mark.parametrize("after", ["full", "essential"])
@pytest.mark.parametrize("before", ["full", "essential"])
def test_a_failed_proof_stays_in_a_converted_trace(before, after, checked, theorems, database, tmp_path):
    first, second = tmp_path / "first", tmp_path / "second"
    mmtrace.export(database, first, level=before)
    mmtrace.export(first, second, theorems, level=after, database=database if checked else None)
    result = mmtrace.replay(second)
    assert (result.status, result.failed, result.gaps) == ("failed", 1, ["bad"])
    assert mmtrace.validate(second).failed == 1


def test_rows_that_fail_give_a_trace_that_says_so(database, tmp_path):
    rows = rows_file(tmp_path / "rows", (1, "ax", [], "|- a"), theorem="good")
    assert mmtrace.export(rows, tmp_path / "trace", database=database).failed == 1
    [error] = mmtrace.replay(tmp_path / "trace").diagnostics
    assert (error.theorem, error.severity) == ("good", "error")


@pytest.mark.parametrize("level", ["full", "essential"])
@pytest.mark.parametrize("given", [{"format": "steps"}, {"level": "essential"}], ids=["rows", "essential"])
def test_a_proof_whose_typing_is_undecided_replays_as_incomplete(given, level, tmp_path):
    """The parser cannot use `wn`, since it has a `$e`."""
    database = tmp_path / "db.mm"
    database.write_text("""$c |- w a ~ ! ok $. $v p $. wp $f w p $. wa $a w a $. a-ok $a ok a $.
        ${ wn.1 $e ok p $. wn $a w ~ p $. $} ax $a |- p $. ${ up.1 $e |- p $. up $a |- ! p $. $}
        t $p |- ! ~ a $= wa a-ok wn wa a-ok wn ax up $.""")
    mmtrace.export(database, tmp_path / "in", **given)
    assert mmtrace.export(tmp_path / "in", tmp_path / "out", level=level, database=database).incomplete == 1
    assert mmtrace.replay(tmp_path / "out").status == "incomplete"


def test_a_route_through_syntax_is_found_in_an_essential_trace(database, tmp_path):
    mmtrace.export(database, tmp_path / "trace", level="essential")
    assert [each.route for each in mmtrace.uses(tmp_path / "trace", "good", to="wn")] == [["good", "wn"]]
    [answer] = mmtrace.uses(tmp_path / "trace", "after", to="bad")
    assert (answer.route, answer.unproved) == (["after", "bad"], ["bad"])


def test_a_stray_row_is_not_taken_for_the_conclusion(tmp_path):
    rows = rows_file(tmp_path / "rows", (1, "x", [], "|- a"), (2, "y", [1], "|- b"), (3, "z", [], "|- c"))
    [warning] = mmtrace.dag(rows, tmp_path / "out").diagnostics
    assert (warning.code, warning.line) == ("step-unused", 3)
    assert mmtrace.read_proof(tmp_path / "out", "t").dag.labels == ["x", "y"]


def test_a_cycle_is_found_beside_an_unused_row(tmp_path):
    steps = [(1, "x", [2], "a"), (2, "x", [1], "a"), (3, "x", [], "a"), (4, "x", [1], "a")]
    with pytest.raises(mmtrace.InputError) as caught:
        mmtrace.dag(rows_file(tmp_path / "rows", *steps), tmp_path / "out")
    assert caught.value.diagnostic.code == "cycle"


def test_a_row_without_its_formula_is_incomplete(tmp_path):
    rows = rows_file(tmp_path / "rows", (1, "x", [], None), (2, "y", [1], "|- b"))
    assert mmtrace.dag(rows, tmp_path / "out").status == "incomplete"


def test_rows_that_are_drafts_ask_for_their_database(tmp_path):
    with pytest.raises(mmtrace.InputError, match="--database"):
        mmtrace.dag(FIXTURES / "drafts" / "attempts.jsonl", tmp_path / "out")
