"""The JSON that the exporter built on the program `metamath` writes."""

import json

import pytest
from support import FIXTURES

from mmtrace.exporter import open_source
from mmtrace.verifier import InputError

FOUR = json.loads((FIXTURES / "cases/exe-json.json").read_text())["four"]


@pytest.fixture
def read(tmp_path):
    def read(content):
        (tmp_path / "f").write_text(content if isinstance(content, str) else json.dumps(content))
        source = open_source(tmp_path / "f")
        return list(source.proofs()), [each.code for each in source.verdict.diagnostics]

    return read


def entry(step, ref, expr, *args, **more):
    return {"step": step, "ref": ref, "type": expr.split()[0], "expr": expr, "args": args, **more}


@pytest.mark.parametrize("steps", [FOUR, FOUR[::-1]], ids=["forward", "reverse"])
def test_step_numbers_may_have_gaps(read, steps):
    [proof], warnings = read({"four": steps})
    assert (proof.dag.citations, proof.status, warnings) == ([[], [], [0, 1], [2, 2]], "unchecked", [])


def test_the_log_needs_no_trimming(read):
    first, second = (json.dumps({name: FOUR}, indent=2) for name in "ab")
    opening = 'The log file "x" was opened today.\nMM> show statement a\n{ x } $.\nMM> show proof a /json\n'
    closing = '\nMM> close log\nThe log file "x" was closed today.\n'
    for text in (f"{opening}{first}\nMM> {second}{closing}", f"{first}\n{second}{closing}"):
        assert [proof.theorem for proof in read(text)[0]] == ["a", "b"]
    with pytest.raises(InputError, match="truncated"):
        read(opening + first[:-9])
    with pytest.raises(InputError, match="goes on after"):
        read(first + "\nstray")


@pytest.mark.parametrize(
    ("steps", "labels", "citations"),
    [
        ([], ["?"], [[]]),
        ([entry(4, "flip", "|- b", 3)], ["?", "flip"], [[], [0]]),
        ([entry(2, "flip", "|- b", None)], ["?", "flip"], [[], [0]]),
        ([entry(3, "h1", "|- a"), entry(5, "h2", "|- b")], ["h1", "h2", "?"], [[], [], [0, 1]]),
    ],
    ids=["all", "a premise", "a null premise", "the conclusion"],
)
def test_a_step_that_is_left_out_is_unknown(read, steps, labels, citations):
    [proof], warnings = read({"a": steps})
    assert (proof.dag.labels, proof.dag.citations) == (labels, citations)
    assert (proof.status, warnings) == ("incomplete", ["incomplete"])


def test_full_json_names_the_premises_in_any_logic(read):
    last = entry(3, "run", "halts nil", 1, 2, argStatementTypes=["f", "e"])
    [proof], warnings = read({"a": [entry(1, "tnil", "tm nil"), entry(2, "cnil", "closed nil"), last]})
    assert (proof.dag.labels, warnings) == (["cnil", "run"], [])


@pytest.mark.parametrize(
    ("last", "message"),
    [
        (entry(9, "x", "|- a"), "two steps"),
        (entry(12, "x", "|- a", 12), "earlier"),
        (entry(12, "x", "|- a", 11, argStatementTypes=[]), "differ in length"),
    ],
)
def test_steps_that_do_not_fit_are_refused(read, last, message):
    with pytest.raises(InputError, match=f"theorem a, step {last['step']}: .*{message}"):
        read({"a": [*FOUR, last]})
