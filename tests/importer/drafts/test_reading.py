import gzip
import json

import pytest
from support import FIXTURES

import mmtrace

PLAIN = "$e |- ( ph -> ps )\n$e |- ( ps -> ch )\n|- ( ph -> ch )\n|- ( th -> ( ph -> ch ) )\n"
GOALS = FIXTURES / "drafts/goals.mm"


def codes(attempt):
    return [each.code for each in attempt.diagnostics]


def numbered(form):
    return "".join(f"{form.format(number)}{line}\n" for number, line in enumerate(PLAIN.splitlines(), 1))


@pytest.mark.parametrize(
    "text",
    [
        *map(
            numbered, ["{}. ", "{}) ", "({}) ", "[{}] ", "{}: ", "{} ", "Step {}: ", "- ", "   ", "**{}.** "]
        ),
        PLAIN.replace("\n", "\r\n"),
        PLAIN.replace("\n", "\n\n"),
        PLAIN.replace(" ", "\u00a0"),
        PLAIN.replace("|-", "⊢"),
        PLAIN.replace("\n", " $.\n"),
        PLAIN.replace("\n", " $( why $)\n# note\n"),
        PLAIN.replace("-> ch", "\n    -> ch"),
        "\ufeff" + PLAIN.rstrip(),
        f"Here is a proof: it uses |- twice.\n\n```metamath\n{PLAIN}```\nDone.\n",
        "".join(f"`{line}`\n" for line in PLAIN.splitlines()),
        "${\na $e |- ( ph -> ps ) $.\nb $e |- ( ps -> ch ) $.\nc $p |- ( th -> ( ph -> ch ) ) $= ? $.\n$}\n"
        "|- ( ph -> ch )\n",
    ],
)
def test_text_as_it_is_pasted(attempt, tmp_path, text):
    (tmp_path / "draft.txt").write_bytes(text.encode())
    plain = attempt(PLAIN)
    for draft in (text, tmp_path / "draft.txt"):
        result = attempt(draft)
        assert (result.status, result.proof, codes(result)) == ("verified", plain.proof, [])


@pytest.mark.parametrize("data", [PLAIN.encode("utf-16"), gzip.compress(PLAIN.encode(), mtime=0)])
def test_files_as_they_are_saved(attempt, tmp_path, data):
    (tmp_path / "my lemma.txt").write_bytes(data)
    result = attempt(str(tmp_path / "my lemma.txt"))
    assert (result.theorem, result.status) == ("my-lemma", "verified")


def test_prose_is_skipped_with_a_warning(attempt):
    result = attempt(f"Here is the proof:\n{PLAIN}")
    assert (result.status, codes(result)) == ("verified", ["draft-prose"])


@pytest.mark.parametrize("name", ["chain", "wff", "ph", "all"])
def test_a_new_label_is_no_label_or_symbol_of_the_database(attempt, tmp_path, name):
    (tmp_path / name).write_text(PLAIN)
    assert attempt(tmp_path / name).theorem == f"{name}-2"


@pytest.mark.parametrize(
    ("line", "column", "message"),
    [
        ("|- ( ph -> -> ps )", 12, "no syntax rule allows '->' here"),
        ("3.  |- ( ph -> ps ) )", 21, "no syntax rule allows ')' here"),
        ("|- ( ph -> ps", 12, "the formula ends too soon"),
        ("|- all ph ps", 8, "no syntax rule allows 'ph' here"),
        ("|- ( ph => ps )", 9, "'=>' is no symbol"),
        ("|- (ph -> ps )", 4, "symbols need spaces"),
        ("( ph -> ps )", 1, "starts with a typecode such as '|-'"),
    ],
)
def test_a_step_that_does_not_parse_is_pointed_at_and_the_rest_is_checked(attempt, line, column, message):
    result = attempt(f"$e |- ph\n{line}\n|- ( ps -> ph )\n")
    [fault] = result.diagnostics
    assert (fault.line, fault.column, fault.source_line) == (2, column, line) and message in fault.message
    assert [step.status for step in result.steps] == ["verified", "failed", "verified"]
    assert (result.status, result.proof) == ("failed", None)


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("", "proof-empty"),
        ("$e |- ph\n", "proof-empty"),
        ("$d ph ( \n|- ph\n", "draft-disjoint"),
        ("$e\n|- ph\n", "syntax"),
    ],
)
def test_a_draft_that_states_nothing(attempt, text, code):
    result = attempt(text)
    assert result.status == "failed" and code in codes(result)


def test_attempts_are_told_apart():
    result = mmtrace.check(GOALS, FIXTURES / "drafts/attempts.jsonl")
    assert [(each.attempt, each.status) for each in result.attempts] == [(0, "failed"), (1, "verified")]
    assert (result.status, result.verified, result.failed) == ("failed", 1, 1)


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_bad_row_costs_only_its_own_attempt(tmp_path, jobs):
    good = {"theorem": "goal", "step": 1, "expr": "|- ( q -> p )"}
    rows = [good | {"attempt": 1}, good | {"attempt": 2, "step": "x"}, good | {"attempt": "c"}]
    rows += [good | {"attempt": 4}, good | {"attempt": 4}, good | {"theorem": "absent"}]
    (tmp_path / "rows.jsonl").write_text("".join(json.dumps(row) + "\n" for row in rows) + "{oops\n")
    attempts = mmtrace.check(GOALS, tmp_path / "rows.jsonl", jobs=jobs).attempts
    assert [codes(each) for each in attempts] == [[], ["schema"], [], ["step-twice"], ["database"], ["json"]]


def test_rows_cannot_choose_their_goal(attempt):
    rows = [{"theorem": "explode", "step": 1, "expr": "|- ( ph -> ( ps -> ph ) )"}]
    result = attempt(rows)
    assert result.steps[-1].added and result.steps[-1].expr == "|- ( ~ ph -> ( ph -> ps ) )"
    assert attempt(json.dumps(rows[0])) == attempt(json.dumps(rows, indent=1)) == result


def test_a_draft_for_a_stated_theorem_cannot_add_a_hypothesis(attempt):
    result = attempt("$e |- ( ps -> ph )\n|- ( ps -> ph )\n", "weaken")
    assert (result.status, result.diagnostics[0].code) == ("failed", "hypothesis-unknown")


def test_limits(attempt, tmp_path):
    short = mmtrace.load(
        FIXTURES / "demo.mm", limits=mmtrace.Limits(expression_length=20, database_size=9000)
    )
    assert "limit-expression-length" in codes(attempt(PLAIN, database=short))
    assert mmtrace.check(short, PLAIN * 200).diagnostics[0].code == "limit-database-size"


def test_a_database_is_no_draft(demo):
    assert mmtrace.check(demo, FIXTURES / "demo.mm").diagnostics[0].code == "wrong-file"


@pytest.mark.parametrize(
    "options",
    [
        {"draft": 5},
        {"draft": {"step": 1}},
        {"effort": "all"},
        {"forbid": 3},
        {"theorem": "none"},
        {"theorem": "*"},
    ],
)
def test_wrong_arguments(demo, options):
    with pytest.raises(mmtrace.UsageError):
        mmtrace.check(demo, **{"draft": PLAIN} | options)
