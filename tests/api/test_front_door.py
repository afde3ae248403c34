import gzip
import inspect
import subprocess
import sys

import pytest
import surface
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
        (lambda: mmtrace.verify(DEMO, jobs="2"), "jobs must be an integer"),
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


def test_options_take_effect_on_a_database_that_is_loaded_already():
    database = parse("$( \u00e9 $) " + BAD.partition("bad")[0])
    assert mmtrace.verify(database).status == "verified"
    assert [each.code for each in mmtrace.verify(database, strict=True).diagnostics] == ["non-ascii-comment"]
    assert mmtrace.verify(mmtrace.load(DEMO), limits=Limits(1)).failed
    assert not database.strict


def test_every_error_has_one_root():
    errors = [each for name in mmtrace.__all__ if isinstance(each := getattr(mmtrace, name), type)]
    errors = [each for each in errors if issubclass(each, Exception)]
    assert len(errors) > 5 and all(issubclass(each, mmtrace.Error) for each in errors)
    with pytest.raises(mmtrace.UsageError):
        mmtrace.read_proof(DEMO, "mp2").reorder("best")


def test_both_loaders_open_a_compressed_file(tmp_path):
    (tmp_path / "db.mm.gz").write_bytes(gzip.compress(DEMO.read_bytes()))
    for load in (mmtrace.load, mmtrace.verifier.load):
        assert len(load(tmp_path / "db.mm.gz").theorems()) == 14


def test_a_proof_is_of_the_exported_type(demo):
    assert type(mmtrace.read_proof(demo, "mp2")) is type(next(mmtrace.proofs(demo))) is mmtrace.Proof


def test_the_package_runs_as_the_command():
    result = subprocess.run([sys.executable, "-m", "mmtrace", "verify", DEMO], capture_output=True, text=True)
    assert "14 verified" in result.stdout


# The flags that a function takes under another name, and those that only decide what the command prints.
KEYWORDS = {"theorem": "theorems", "limit": "limits", "scheduler": "executor"}
KEYWORDS |= {"begin-label": "theorems", "stop-label": "theorems"}
ONLY_PRINTING = {"output", "json", "allow-incomplete", "verbosity", "logfile", "json-export", "syntax"}


@pytest.mark.parametrize("command", [name for name in surface.commands() if name])
def test_every_command_has_its_function_with_all_its_options(command):
    function = getattr(mmtrace, {"reorder": "reorder_proofs"}.get(command, command))
    flags = {flag[2:] for flag in surface.commands()[command] if flag.startswith("--")} - ONLY_PRINTING
    wanted = {KEYWORDS.get(flag, flag.replace("-", "_")) for flag in flags}
    parameters = set(inspect.signature(function).parameters)
    assert wanted <= parameters | ({"theorems"} if "theorem" in parameters else set())
