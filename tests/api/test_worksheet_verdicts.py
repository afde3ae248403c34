"""A worksheet gets no better a verdict from one command than its steps deserve."""

import pytest

import mmtrace

OPENING = "$theorem chain\n\nh1::chain.1 |- ( ph -> ps )\nh2::chain.2 |- ( ps -> ch )\n"
WEAKENED, GOAL = "|- ( ph -> ( ps -> ch ) )", "qed:1,3:mp-under |- ( ph -> ch )\n"


@pytest.mark.parametrize(
    ("steps", "status", "code", "line"),
    [
        (f"3::weaken {WEAKENED}\n{GOAL}", "incomplete", "incomplete", 5),
        (f"9::ax-k |- ph\n3:2:weaken {WEAKENED}\n{GOAL}", "verified", "step-unused", 5),
        (f"3:2,1:weaken {WEAKENED}\n{GOAL}", "failed", "premise-count", 5),
    ],
)
def test_replay_names_the_line(steps, status, code, line, demo, tmp_path):
    (tmp_path / "sheet").write_text(OPENING + steps)
    result = mmtrace.replay(tmp_path / "sheet", database=demo)
    assert (result.status, [(each.code, each.line) for each in result.diagnostics]) == (
        status,
        [(code, line)],
    )


def test_a_proof_of_another_formula_is_not_exported(demo, tmp_path):
    (tmp_path / "sheet").write_text(f"{OPENING}qed:2:weaken {WEAKENED}\n")
    result = mmtrace.export(tmp_path / "sheet", tmp_path / "rows", format="steps", database=demo)
    assert (result.status, result.diagnostics[0].line, result.diagnostics[0].found) == ("failed", 5, WEAKENED)
