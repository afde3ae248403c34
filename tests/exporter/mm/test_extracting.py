"""A selection is written with all that it rests on, and nothing else."""

import subprocess
import sys

import pytest
from samples import BASE, codes
from support import FIXTURES, debian, program

from mmtrace import export, load, verify
from mmtrace.verifier import parse

EXTRACT = FIXTURES / "cases" / "extract.mm"


@pytest.fixture(params=["database", "full", "essential"])
def extract(request, tmp_path):
    def run(source, theorems):
        if request.param != "database":
            export(source, tmp_path / "t.zst", level=request.param)
            source = tmp_path / "t.zst"
        return export(source, tmp_path / "out.mm", theorems, format="mm"), load(tmp_path / "out.mm")

    return run


def test_lemmas_come_with_their_proofs(extract):
    verdict, written = extract(EXTRACT, "goal")
    assert (verdict.verified, verdict.diagnostics, verify(written).verified) == (3, [], 3)
    assert written.theorems() == ["first", "second", "goal"] and "ax-moss" not in written.axioms()


def test_so_does_the_lemma_of_a_syntax_step(extract):
    text = BASE + "one $p t s o $= zero succ $. p $p |- s o = s o $= one refl $. q $p t o $= zero $."
    verdict, written = extract(parse(text), "p")
    assert (codes(verdict), verify(written).status) == ([], "verified") and "q" not in written.theorems()


@pytest.mark.parametrize(("proof", "code"), [("?", "incomplete"), ("ax-moss", "written-unproved")])
def test_a_gap_in_a_lemma_is_a_warning(extract, proof, code):
    verdict, written = extract(parse(EXTRACT.read_text().replace("ax-seed grow", proof)), "goal")
    assert (verdict.status, verdict.verified, verify(written).incomplete) == ("verified", 2, 1)
    assert (code, "first") in [(each.code, each.theorem) for each in verdict.diagnostics]


def test_a_proof_that_the_trace_leaves_out_gets_a_warning(tmp_path):
    export(EXTRACT, tmp_path / "t", "goal")
    (warning,) = export(tmp_path / "t", tmp_path / "out.mm", format="mm").diagnostics
    assert (warning.code, warning.theorem, warning.severity) == ("written-unproved", "second", "warning")


def test_a_mark_stays_on_one_line(tmp_path):
    mark = "(New usage is discouraged.)"
    export(parse(f"$c |- $. $( {'word ' * 13} {mark} $) old $a |- $."), tmp_path / "out.mm", format="mm")
    assert mark in (tmp_path / "out.mm").read_text()


def test_a_trace_from_a_pipe(tmp_path):
    export(EXTRACT, tmp_path / "t.gz")
    command = [sys.executable, "-m", "mmtrace", "export", "-", "-t", "goal", "--format", "mm"]
    result = subprocess.run(command, input=(tmp_path / "t.gz").read_bytes(), capture_output=True)
    assert verify(parse(result.stdout)).verified == 3 and b"<stdin>: 3 proofs" in result.stderr


@pytest.mark.slow
def test_the_statements_are_those_that_metamath_extracts(tmp_path):
    export(debian("hol.mm"), tmp_path / "ours.mm", "ax9", format="mm")
    script = [f'read "{debian("hol.mm")}"', "write source theirs.mm /extract ax9", "erase", "read ours.mm"]
    command = [program("metamath"), *script, "verify proof *", "exit"]
    said = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    ours, theirs = load(tmp_path / "ours.mm"), load(tmp_path / "theirs.mm")
    assert (ours.axioms(), ours.theorems()) == (theirs.axioms(), theirs.theorems())
    assert "?Error" not in said and "were verified" in said
