"""A proof that holds, but rests on one that does not, must not look like a sound one."""

import orjson
import pytest
from samples import codes, write_records
from support import FIXTURES, mmtrace

from mmtrace import check_steps, export, replay
from mmtrace.verifier import parse

CASES = FIXTURES / "cases"
LIBRARY = """$c |- F G $. ax $a |- F $. other $a |- G $. ${ a $e |- F $. b $e |- F $. both $a |- F $. $}
sound $p |- F $= ax $. open $p |- F $= ? $. wrong $p |- F $= other $.
via $p |- F $= open wrong both $. far $p |- F $= via $. goal $p |- F $= ? $.
"""


def row(theorem, label):
    return {"theorem": theorem, "step": 1, "label": label, "premises": [], "expr": "|- F"}


@pytest.mark.parametrize("engine", ["plain", "packed"])
def test_check_steps_gives_the_gaps_at_any_depth(engine):
    database = parse(LIBRARY, engine=engine)
    for label, gaps in {"sound": [], "open": ["open"], "wrong": ["wrong"], "far": ["open", "wrong"]}.items():
        result = check_steps(database, "goal", [row("goal", label)])
        assert (result.status, result.gaps, codes(result)) == (
            "verified",
            gaps,
            ["cites-unproved"][: len(gaps)],
        )
        assert all(f"'{gap}'" in result.diagnostics[0].message for gap in gaps)


def test_a_proof_of_the_same_run_closes_a_gap_and_a_failed_one_opens_none(tmp_path):
    rows = [row("goal", "far"), row("open", "ax"), row("sound", "other"), row("wrong", "sound")]
    database = parse(LIBRARY)
    assert replay(write_records(tmp_path / "t", rows), database=database).gaps == []
    assert replay(tmp_path / "t", ["goal", "open"], database=database).gaps == ["wrong"]
    assert check_steps(database, "goal", rows[:1]).gaps == ["open", "wrong"]


def test_a_trace_has_deep_gaps_only_with_its_database(tmp_path):
    database = parse(LIBRARY)
    export(database, tmp_path / "t")
    assert replay(tmp_path / "t").gaps == replay(tmp_path / "t", "via").gaps == ["open", "wrong"]
    assert replay(tmp_path / "t", "far", database=database).gaps == ["open", "wrong"]


def test_the_command_warns_and_keeps_its_exit_code():
    result = mmtrace("replay", CASES / "gap-via.jsonl", "--database", CASES / "gap.mm", "--json")
    verdict = orjson.loads(result.stdout)
    assert (result.returncode, verdict["status"], verdict["gaps"]) == (0, "verified", ["open"])
    assert "rests on 'open'" in verdict["diagnostics"][0]["message"]


def test_a_trace_with_no_proofs_gets_a_warning():
    result = replay(CASES / "no-proofs.jsonl")
    assert (result.status, codes(result)) == ("verified", ["no-proofs"])
    assert result.diagnostics[0].file.endswith("no-proofs.jsonl")


def test_one_failed_proof_does_not_refuse_the_file(tmp_path):
    (tmp_path / "db.mm").write_text(LIBRARY)
    write_records(tmp_path / "t", [row("goal", "ax"), row("open", "other")])
    result = mmtrace("replay", tmp_path / "t", "--database", tmp_path / "db.mm")
    assert result.returncode == 1 and result.stderr.endswith("2 proofs: 1 verified, 1 failed\n")
