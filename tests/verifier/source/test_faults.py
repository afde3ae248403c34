"""Reading goes on after a fault: each cause once, and no proof is verified that rests on one."""

import os

import pytest
from samples import BASE, codes, read_records
from support import FIXTURES
from support import mmtrace as run

import mmtrace
from mmtrace.verifier import InputError, load, parse

GOOD = "\ngood $p |- o = o $= zero refl $.\n"


@pytest.fixture
def verdict_on(tmp_path):
    def verdict(text, **options):
        (tmp_path / "x.mm").write_text(BASE + text + GOOD, encoding="utf-8")
        return mmtrace.verify(tmp_path / "x.mm", **options)

    return verdict


def test_all_four_faults_come_in_one_run():
    verdict = mmtrace.verify(FIXTURES / "cases/statement-faults.mm")
    assert [(each.code, each.line) for each in verdict.diagnostics] == [
        ("symbol-undeclared", 13),
        ("symbol-undeclared", 14),
        ("label-twice", 15),
        ("wrong-result", 12),
    ]
    assert verdict.diagnostics[2].message.endswith("statement-faults.mm:7:1")
    assert (verdict.verified, verdict.failed, verdict.unchecked) == (0, 3, ["typo1", "typo2"])


def test_load_raises_with_all_of_them():
    with pytest.raises(InputError) as raised:
        load(FIXTURES / "cases/statement-faults.mm")
    assert codes(raised.value) == ["symbol-undeclared", "symbol-undeclared", "label-twice"]


@pytest.mark.parametrize(
    ("text", "code", "unchecked"),
    [
        ("x $a t typo $. p $p t o $= x $. q $p t o $= p $.", "symbol-undeclared", "p q"),
        ("x $a t typo $. y $a t s typo typo $. p $p t o $= ( y ) A $.", "symbol-undeclared", "p"),
        ("${ h $e |- typo $. x $a |- o $. $} p $p |- o $= x $.", "symbol-undeclared", "p"),
        ("${ h $e |- typo $. p $p t o $= zero $. $}", "symbol-undeclared", "p"),
        ("$v d $. td $f typo d $. p $p t d $= td $. q $p t o $= td $.", "symbol-undeclared", "p q"),
        ("$v d $. x $a t d $. p $p t s d $= ? $.", "floating-missing", "p"),
        ("$v d $. td $f t d d $. p $p t d $= td $.", "floating-shape", "p"),
        ("${ ta2 $f |- a $. p $p t a $= ta $. $} q $p t a $= ta $.", "floating-twice", "p"),
        ("ta2 $f t a $. p $p t a $= ta $. q $p t a $= ta2 $.", "floating-twice", "q"),
        (
            "${ $d a typo $. x $a |- a = b $. y $a t c $. $} p $p |- a = a $= ta ta x $. q $p t c $= tc y $.",
            "symbol-undeclared",
            "p",
        ),
        ("p $p t s o $= zero succ $. succ $a t o $. q $p t s o $= zero succ $.", "label-twice", "q"),
        ("p $p t o $= zero $. p $p t o $= zero $.", "label-twice", "p"),
        ("$c o $. p $p t o $= zero $.", "symbol-redeclared", ""),
        ("$c a $. p $p t a $= ta $.", "symbol-redeclared", "p"),
        ("${ $c k $. $} x $a t k $. p $p t k $= x $.", "constant-in-block", "p"),
        ("x $a t o\n y $a t s o $. p $p t o $= x $. q $p t s o $= y $.", "statement-unfinished", "p"),
        ("p $p t o $= zero\n q $p t o $= zero $.", "statement-unfinished", "p"),
        ("p $p t o $. q $p t o $= p $.", "statement-unfinished", "p q"),
        ("${ x $a t o $} p $p t o $= x $.", "statement-unfinished", "p"),
        ("x $a t o $= zero $.", "statement-unfinished", ""),
        ("x $a t o$. p $p t o $= x $.", "keyword-glued", "p"),
        ("x $a t o\u00a0$. y $a t\u00a0o $. p $p t o $= y $.", "non-ascii", "p"),
        ("${ h $x |- o $. x $a |- s o $. $} p $p |- s o $= x $.", "keyword-unknown", "p"),
        ("${ h |- o $. x $a |- s o $. $} p $p |- s o $= x $.", "label-alone", "p"),
        ("$a t s s o $. p $p t s s o $= lost $.", "label-missing", "p"),
        ("x! $a t o $. p $p t o $= x! $.", "label-character", "p"),
        ("some words x $a t o $. p $p t o $= x $.", "label-alone", ""),
        ("a remark $) p $p t o $= zero $.", "comment-not-open", ""),
        ("$( old: $( remark $) x $a t o $. $) p $p t o $= zero $.", "comment-nested", ""),
        ("$( see $( here $) p $p t o $= zero $.", "comment-nested", ""),
        ("$( \x07 \x07 $) p $p t o $= zero $.", "control-character", ""),
        ("x $a t \x07 $. p $p t o $= x $.", "control-character", "p"),
        ("$[ gone.mm $] x $a t new $. p $p t o $= other $.", "include-missing", "p"),
        ("${ $} $} p $p t o $= zero $.", "block-not-open", ""),
    ],
)
def test_one_cause_and_only_what_rests_on_it(verdict_on, text, code, unchecked):
    verdict = verdict_on(text)
    assert (codes(verdict), verdict.unchecked) == ([code], unchecked.split())
    assert verdict.verified == text.count("$p") + 1 - len(verdict.unchecked)


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("${ h $e |- o $. p $p |- o $= h $. $c k $.", "block-unclosed"),
        ("h $e |- o $. p $p |- o $= h $. $}", "block-not-open"),
    ],
)
def test_a_hypothesis_that_outlives_a_lost_brace_proves_nothing(verdict_on, text, code):
    verdict = verdict_on(text + " false $p |- o $= h $.")
    assert (codes(verdict), verdict.verified, verdict.unchecked) == ([code], 1, ["false", "good"])


def test_swallowed_statements_end_the_reading(verdict_on):
    verdict = verdict_on("p $p t o $= zero $. $( never closed x $a t o $. $( next $) q $p t o $= x $.")
    assert (codes(verdict), verdict.verified) == (["comment-nested"], 1)
    assert verdict.diagnostics[0].message.endswith("the rest is not read")


def test_a_shared_cause_names_its_other_victims(verdict_on):
    [error] = verdict_on("x $a t k $. y $a t k $. z $a t s k $.").diagnostics
    assert error.message == "'k' is not declared (likewise in y, z)"


@pytest.mark.parametrize(
    ("text", "first"),
    [("$v o $.", "2:9"), ("$c refl $.", "6:1"), ("o $a t o $.", "2:9"), ("x $f t a $.", "4:1")],
)
def test_a_name_declared_twice_gives_both_places(verdict_on, text, first):
    [error] = [each for each in verdict_on(text).diagnostics if each.theorem is None]
    assert error.line == 9 and error.message.endswith(f"x.mm:{first}")


def test_the_other_commands_work_on_the_sound_proofs(tmp_path):
    (tmp_path / "x.mm").write_text(BASE + "x $a t typo $. p $p t o $= x $." + GOOD)
    for command in (["export", "-o", "t.jsonl"], ["dag"], ["reorder"], ["export", "--format", "steps"]):
        result = run(*command, "x.mm", cwd=tmp_path)
        assert result.returncode == 1 and "1 proof not checked" in result.stderr
        assert "good" in result.stdout or "-o" in command
    assert [each["theorem"] for each in read_records(tmp_path / "t.jsonl") if "events" in each] == ["good"]
    assert mmtrace.replay(tmp_path / "t.jsonl").status == "verified"


def test_a_file_with_nothing_sound_replaces_no_output(tmp_path):
    (tmp_path / "notes.mm").write_text("It costs $5, or $6.")
    (tmp_path / "t.jsonl").write_text("kept")
    result = run("export", "notes.mm", "-o", "t.jsonl", cwd=tmp_path)
    assert (result.returncode, result.stderr.count("error:"), (tmp_path / "t.jsonl").read_text()) == (
        1,
        1,
        "kept",
    )


@pytest.mark.parametrize("text", ["", "$( only a comment $)"])
def test_an_empty_database_gets_a_warning(text):
    verdict = mmtrace.verify(parse(text))
    assert (verdict.status, codes(verdict)) == ("verified", ["database-empty"])


def test_a_block_that_an_included_file_leaves_open(verdict_on, tmp_path):
    (tmp_path / "open.mm").write_text("${ h $e |- o $.")
    lenient, strict = (verdict_on("$[ open.mm $] $}", strict=strict) for strict in (False, True))
    assert codes(lenient) == codes(strict) == ["include-block-open"]
    assert (lenient.status, strict.status) == ("verified", "failed")


def test_files_with_no_inode_numbers_are_told_apart(verdict_on, tmp_path, monkeypatch):
    (tmp_path / "one.mm").write_text("one $a t o $.")
    (tmp_path / "two.mm").write_text("two $a t o $.")
    real = type(tmp_path).stat

    def stat(path, **options):
        status = real(path, **options)
        return os.stat_result((status.st_mode, 0, *status[2:]))

    monkeypatch.setattr(type(tmp_path), "stat", stat)
    verdict = verdict_on("$[ one.mm $] $[ two.mm $] $[ ./one.mm $] p $p t [ o o ] $= one two pair $.")
    assert (verdict.status, verdict.verified) == ("verified", 2)


def test_a_terminal_gets_a_few_like_warnings_and_json_all(tmp_path):
    (tmp_path / "x.mm").write_text(BASE + "".join(f"p{i} $p t o $= ? $.\n" for i in range(40)))
    shown = run("verify", tmp_path / "x.mm").stderr
    assert shown.count("warning:") == 5 and "35 more warnings" in shown
    assert run("verify", tmp_path / "x.mm", "--json").stdout.count('"code":"incomplete"') == 40
