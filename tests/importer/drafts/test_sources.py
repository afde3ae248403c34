import json

import pytest
from support import DEMO, FIXTURES
from support import mmtrace as run

import mmtrace
from mmtrace.exporter import open_source
from mmtrace.schemas import Attempt
from mmtrace.verifier import parse

DRAFTS = FIXTURES / "drafts"


def test_the_command_prints_the_steps_and_then_the_theorem():
    result = run("check", DRAFTS / "outline.txt", "--database", DEMO)
    assert (result.returncode, result.stderr) == (0, "")
    assert result.stdout.startswith("outline: verified; 6 steps, 2 added (+)\n")
    pasted = DEMO.read_text() + result.stdout[result.stdout.index("  ${") :]
    assert mmtrace.verify(parse(pasted)).status == "verified"


def test_json_has_a_line_for_each_attempt():
    result = run("check", DRAFTS / "attempts.jsonl", "--database", DRAFTS / "goals.mm", "--json")
    attempts = [Attempt.model_validate_json(line) for line in result.stdout.splitlines()]
    assert result.returncode == 1
    assert [each.proof for each in attempts] == [None, "( wi ax-k mp ) ABADCABEF"]


@pytest.mark.parametrize(("flags", "code"), [([], 3), (["--allow-incomplete"], 0), (["-t", "none"], 2)])
def test_exit_codes(flags, code):
    assert run("check", "-", "--database", DRAFTS / "policy.mm", *flags, input="|- C\n").returncode == code


def test_hostile_text_stays_text(hostile):
    result = run(
        "check", "-", "--database", DEMO, input=f"$e |- ph\n{hostile} |- {hostile}\n".replace("\0", "")
    )
    assert result.returncode == 1 and "\x1b" not in result.stdout + result.stderr


@pytest.mark.parametrize("name", ["outline.txt", "outline.mmp"])
def test_a_draft_is_a_source(demo, tmp_path, name):
    [proof] = open_source(DRAFTS / name, database=demo).proofs()
    assert (proof.status, proof.checked, len(proof.dag)) == ("verified", True, 6)
    assert mmtrace.view(DRAFTS / name, tmp_path / "page.html", database=demo).status == "verified"
    mmtrace.export(DRAFTS / name, tmp_path / "trace.jsonl", database=demo)
    assert mmtrace.replay(tmp_path / "trace.jsonl").verified == 1
    assert mmtrace.export(DRAFTS / name, tmp_path / "all.mm", format="mm", database=demo).status == "verified"
    assert mmtrace.verify(tmp_path / "all.mm").verified == len(demo.theorems()) + 1


def test_rows_without_labels_are_filled_in_but_replay_does_not_search(tmp_path):
    rows = tmp_path / "rows.jsonl"
    rows.write_text(json.dumps({"theorem": "goal", "step": 1, "expr": "|- ( q -> p )"}) + "\n")
    mmtrace.export(rows, tmp_path / "out.mm", format="mm", database=DRAFTS / "goals.mm")
    assert mmtrace.verify(tmp_path / "out.mm", "goal").status == "verified"
    assert mmtrace.replay(rows, database=DRAFTS / "goals.mm").status == "failed"


def test_of_several_attempts_a_source_takes_the_best():
    with open_source(DRAFTS / "attempts.jsonl", database=DRAFTS / "goals.mm") as source:
        assert [proof.status for proof in source.proofs()] == ["verified"]


def filled_in(demo, tmp_path, text):
    (tmp_path / "in.mmp").write_text(text)
    verdict = mmtrace.reorder_proofs(
        tmp_path / "in.mmp", tmp_path / "out.mmp", database=demo, format="mmp", policy="original"
    )
    return verdict, (tmp_path / "out.mmp").read_text() if verdict.status != "failed" else None


def test_a_worksheet_comes_back_filled_in(demo, tmp_path):
    _, text = filled_in(demo, tmp_path, (DRAFTS / "outline.mmp").read_text())
    assert "* The two hypotheses in one.\nboth:1,2:chain |- ( ph -> ~ ch )\n" in text
    verdict, again = filled_in(demo, tmp_path, text)
    assert (verdict.status, verdict.diagnostics, again) == ("verified", [], text)
    assert filled_in(demo, tmp_path, text.replace("1,2:chain", "1,2:ax-mp"))[0].status == "failed"


def test_a_worksheet_gets_its_hypotheses_formulas_and_restrictions(demo, tmp_path):
    _, text = filled_in(demo, tmp_path, "$theorem chain3\nh2::chain3.2\n!d1:: |- ( &W1 -> ph )\nqed::\n")
    heads = [line.split()[0] for line in text.splitlines() if line.startswith("h")]
    assert [head.rpartition(":")[2] for head in heads] == ["chain3.1", "chain3.2", "chain3.3"]
    assert mmtrace.replay(tmp_path / "out.mmp", database=demo).status == "verified"
    assert filled_in(demo, tmp_path, "$theorem new\nqed:: |- ( ~ ph -> all x ~ ph )\n")[1].endswith(
        "$d ph x\n"
    )


def test_a_bare_label_that_starts_with_h_is_no_hypothesis():
    [proof] = open_source(DRAFTS / "bare-label.mmp").proofs()
    assert [each.label for each in proof.frame.hypotheses] == ["t.1"]
    assert "hbth" not in run("reorder", DRAFTS / "bare-label.mmp", "--format", "mmp", "--prune").stdout
