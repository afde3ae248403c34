import pytest
from support import DEMO, FIXTURES

import mmtrace
from mmtrace.verifier import Limits, Selection, parse, verify

BAD = "$c t a b $. x $a t a $. good $p t a $= x $. bad $p t b $= x $."


@pytest.fixture(params=["path", "loaded"])
def demo(request):
    return DEMO if request.param == "path" else mmtrace.load(DEMO)


def test_a_first_script(demo, tmp_path):
    trace = tmp_path / "demo.jsonl.zst"
    assert mmtrace.verify(demo).status == "verified"
    assert mmtrace.export(demo, trace).verified == 14
    assert repr(mmtrace.validate(trace)) == "<Trace of 14 proofs: valid>"
    assert mmtrace.replay(trace, database=demo).verified == 14
    proof = mmtrace.read_proof(demo, "mp2")
    assert proof.reorder().reordered.cumulative_cost == 7
    assert proof.reorder("su,cumul-su").order == [1, 2, 3, 0, 4]
    assert [each.theorem for each in mmtrace.proofs(trace)] == mmtrace.load(DEMO).theorems()


@pytest.mark.parametrize("theorems", ["mp*", ["mp2", "mp-under"], Selection(("mp*",))])
def test_theorems_are_named_in_any_way(demo, theorems):
    assert mmtrace.verify(demo, theorems).verified == 2


def test_a_generator_of_globs_selects_what_it_names():
    selection = Selection(glob for glob in ["b*"])
    assert [verify(parse(BAD), selection).failed for _ in range(2)] == [1, 1]


def test_a_broken_file_is_a_verdict_but_cannot_be_loaded():
    path = FIXTURES / "conformance/reject/comment-unclosed.mm"
    assert mmtrace.verify(path).status == "failed"
    with pytest.raises(mmtrace.InputError, match="never closed"):
        mmtrace.load(path)


def test_iterating_over_proofs_does_not_hide_a_failed_one():
    proofs = mmtrace.proofs(parse(BAD))
    assert next(proofs).theorem == "good"
    with pytest.raises(mmtrace.InputError, match="theorem bad"):
        next(proofs)


def test_results_have_a_short_repr():
    database = parse(BAD, "bad.mm")
    assert database.axioms() == ["x"]
    assert repr(database) == "<Database 'bad.mm': 1 axioms, 2 theorems>"
    assert (
        repr(mmtrace.verify(database))
        == "<Verdict failed: 1 verified, 0 incomplete, 1 failed; diagnostics: 1>"
    )
    assert repr(mmtrace.read_proof(DEMO, "mp2")) == "<Proof 'mp2': verified, 5 steps>"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: mmtrace.verify(3), "must be a path, not 3"),
        (lambda: mmtrace.verify(DEMO, []), "empty"),
        (lambda: mmtrace.verify(DEMO, [1]), "a label must be a str, not 1"),
        (lambda: mmtrace.verify(DEMO, jobs=-1), "jobs must be an integer"),
        (lambda: mmtrace.verify(mmtrace.load(DEMO), strict=True), "already loaded"),
        (lambda: mmtrace.verify(mmtrace.load(DEMO), limits=Limits(1)), "already loaded"),
        (lambda: mmtrace.export(DEMO, 1), "must be a path, not 1"),
        (lambda: verify(parse(BAD), "bad"), "must be a Selection"),
    ],
)
def test_a_wrong_argument_is_named(call, message):
    with pytest.raises(mmtrace.UsageError, match=message):
        call()


def test_every_name_has_its_help():
    assert all(getattr(mmtrace, name).__doc__ for name in mmtrace.__all__)
    assert set(dir(mmtrace)) == {*mmtrace.__all__, "__version__"}
