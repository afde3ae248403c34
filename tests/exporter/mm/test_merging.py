"""Proofs that are put into a copy of their database: which are, and what the maintainers are told."""

import re

import pytest
from samples import codes, write_records
from support import DEMO, FIXTURES, mmtrace

from mmtrace import export, uses, verify
from mmtrace.verifier import parse

CASES = FIXTURES / "cases"
LIBRARY = """$c |- F $. ax $a |- F $. ax2 $a |- F $. $( (New usage is discouraged.) $) old $a |- F $.
${ a $e |- F $. b $e |- F $. both $a |- F $. $}
open $p |- F $= ? $. on-open $p |- F $= open $. on-ax2 $p |- F $= ax2 $. on-old $p |- F $= ax old both $.
$( (Proof modification is discouraged.) $) frozen $p |- F $= ax $.
goal $p |- F $= ax $.
"""


def merge(tmp_path, **proofs):
    """Each new proof is one citation."""
    rows = [
        {"theorem": theorem.replace("_", "-"), "step": 1, "label": label, "premises": [], "expr": "|- F"}
        for theorem, label in proofs.items()
    ]
    verdict = export(
        write_records(tmp_path / "t", rows), tmp_path / "out.mm", format="mm", database=parse(LIBRARY)
    )
    assert verdict.status == "verified"
    return codes(verdict), (tmp_path / "out.mm").read_text()


@pytest.mark.parametrize("how", [{"format": "steps", "policy": "su"}, {"level": "essential"}, {}])
def test_a_proof_with_the_same_steps_keeps_its_bytes(tmp_path, how):
    export(DEMO, tmp_path / "t", **how)
    verdict = export(tmp_path / "t", tmp_path / "out.mm", format="mm", database=DEMO)
    assert (verdict.verified, codes(verdict), (tmp_path / "out.mm").read_bytes()) == (
        14,
        [],
        DEMO.read_bytes(),
    )


def test_a_proof_comes_back_as_metamath_wrote_it(tmp_path):
    text = (CASES / "rewrap.mm").read_text()
    export(CASES / "rewrap.mm", tmp_path / "t", format="steps")
    blank = parse(re.sub(r"(?s)\$=.*?\$\.", "$= ? $.", text))
    assert codes(export(tmp_path / "t", tmp_path / "out.mm", format="mm", database=blank)) == []
    assert (tmp_path / "out.mm").read_text() == text


def test_a_protected_proof_is_replaced_with_warnings(tmp_path):
    verdict = export(CASES / "frozen.jsonl", tmp_path / "out.mm", format="mm", database=CASES / "frozen.mm")
    assert codes(verdict) == ["proof-protected", "cites-discouraged", "axiom-added"]
    assert {each.theorem for each in verdict.diagnostics} == {"dark"} and verdict.status == "verified"
    assert all("'ax-old'" in each.message for each in verdict.diagnostics[1:])
    assert "( ax-old ) A $." in (tmp_path / "out.mm").read_text()


@pytest.mark.parametrize(
    ("proofs", "expected"),
    [
        ({"frozen": "ax"}, []),
        ({"on_old": "old"}, []),
        ({"open": "ax2"}, []),
        ({"open": "old"}, ["cites-discouraged"]),
        ({"goal": "on-old"}, ["axiom-added"]),
        ({"goal": "frozen"}, []),
        ({"goal": "on-ax2", "on_ax2": "ax"}, ["axiom-added"]),
    ],
)
def test_only_what_is_new_gets_a_warning(tmp_path, proofs, expected):
    assert merge(tmp_path, **proofs)[0] == expected


def test_a_sound_proof_is_not_replaced_by_one_that_rests_on_a_gap(tmp_path):
    database = CASES / "gap-proved.mm"
    verdict = export(CASES / "gap-via.jsonl", tmp_path / "out.mm", format="mm", database=database)
    assert (verdict.status, codes(verdict)) == ("verified", ["cites-unproved", "proof-kept"])
    assert (tmp_path / "out.mm").read_bytes() == database.read_bytes()


def test_a_gap_that_the_same_run_closes_is_no_bar(tmp_path):
    warnings, text = merge(tmp_path, goal="on-open", open="ax")
    assert warnings == [] and "( on-open )" in text and verify(parse(text)).status == "verified"


def test_the_command_names_every_protected_theorem(tmp_path):
    names = [f"t{number}" for number in range(9)]
    theorems = [f"$( (Proof modification is discouraged.) $) {name} $p |- F $= ? $." for name in names]
    (tmp_path / "db.mm").write_text("\n".join([LIBRARY, *theorems]))
    rows = [{"theorem": name, "step": 1, "label": "ax", "premises": [], "expr": "|- F"} for name in names]
    write_records(tmp_path / "t", rows)
    result = mmtrace("export", tmp_path / "t", "--format", "mm", "--database", tmp_path / "db.mm")
    assert result.returncode == 0 and re.findall(r"theorem (\w+)", result.stderr) == names


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_the_new_theorem_of_a_draft_is_added_at_the_end(tmp_path, newline):
    (tmp_path / "db.mm").write_text(DEMO.read_text().rstrip(), newline=newline)
    (tmp_path / "draft.txt").write_text("$e |- ph\n|- ( ps -> ph )\n|- ( ch -> ( ps -> ph ) )\n")
    verdict = export(tmp_path / "draft.txt", tmp_path / "out.mm", format="mm", database=tmp_path / "db.mm")
    data = (tmp_path / "out.mm").read_bytes()
    assert (verdict.verified, verify(tmp_path / "out.mm").verified) == (1, 15)
    assert data.startswith((tmp_path / "db.mm").read_bytes())
    assert set(re.findall(r"\r?\n", data.decode())) == {newline}
    assert "ax-k" in next(uses(tmp_path / "draft.txt", database=DEMO)).axioms
