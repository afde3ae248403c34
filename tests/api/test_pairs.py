"""Every input reaches every output, and whichever way a proof comes, the result is the same."""

import subprocess

import orjson
import pytest
from support import DEMO, debian, program

import mmtrace

ENGINES = ["plain", "packed"]
THEOREM = "ladder"
# How each input is made from a database, and whether it states what its proofs cite.
INPUTS = {
    "trace": (lambda db, path: mmtrace.export(db, path), "in.jsonl.zst", True),
    "essential": (lambda db, path: mmtrace.export(db, path, level="essential"), "in.jsonl", True),
    "rows": (lambda db, path: mmtrace.export(db, path, format="steps"), "in.jsonl", False),
    "pairs": (
        lambda db, path: mmtrace.export(db, path, format="steps", substitution="pairs"),
        "in.parquet",
        False,
    ),
    "mmj2": (lambda db, path: worksheet(db, path, "mmj2"), "in.mmp", False),
    "yamma": (lambda db, path: worksheet(db, path, "yamma"), "in.mmp", False),
    "dags": (lambda db, path: mmtrace.dag(db, path), "in.jsonl", False),
    "mmverify": (lambda db, path: mmtrace.export(db, path, format="mmverify"), "in.json", False),
}


def worksheet(database, path, editor):
    mmtrace.reorder_proofs(database, path, THEOREM, format="mmp", editor=editor, policy="original")


def inferences(path):
    """What every format holds of the proof. A worksheet has a hypothesis once, however often it is cited."""
    dag = mmtrace.read_proof(path, THEOREM).dag
    steps = zip(dag.labels, dag.exprs, dag.citations, strict=True)
    return {(label, expr, *(dag.exprs[each] for each in cited)) for label, expr, cited in steps}


def written(function, check=None, **how):
    def write(source, out, **options):
        assert function(source, out, THEOREM, **how, **options).verified >= 1
        assert check is None or check(out).status == "verified"
        return inferences(out)

    return write


def as_orders(source, out, **options):
    mmtrace.reorder_proofs(
        source, out, THEOREM, format="jsonl", policy="su", merge_duplicates=True, **options
    )
    line = orjson.loads(out.read_bytes())
    return line["theorem"], len(line["order"])


def as_page(source, out, **options):
    mmtrace.view(source, out, THEOREM, policy="su", effort="quick", **options)
    return "explode" in out.read_text()


def as_uses(source, out, **options):
    return list(mmtrace.uses(source, THEOREM, **options))


# How each output is made and read back, and whether it needs the statements that a proof cites.
OUTPUTS = {
    "trace": (written(mmtrace.export, mmtrace.replay, format="trace"), True),
    "essential": (written(mmtrace.export, mmtrace.replay, level="essential"), True),
    "steps": (written(mmtrace.export, format="steps"), True),
    "mmverify": (written(mmtrace.export, format="mmverify"), True),
    "mm": (written(mmtrace.export, mmtrace.verify, format="mm"), True),
    "uses": (as_uses, True),
    "dag": (written(mmtrace.dag), False),
    "reorder": (as_orders, False),
    "view": (as_page, False),
}


@pytest.fixture(scope="module", params=INPUTS)
def given(request, demo, tmp_path_factory):
    make, name, stands_alone = INPUTS[request.param]
    path = tmp_path_factory.mktemp(request.param) / name
    make(demo, path)
    return path, stands_alone


@pytest.mark.parametrize("output", OUTPUTS)
@pytest.mark.parametrize("with_database", [False, True], ids=["alone", "with-database"])
def test_every_input_reaches_every_output(given, output, with_database, demo, tmp_path):
    (path, stands_alone), (write, needs_statements) = given, OUTPUTS[output]
    if needs_statements and not (stands_alone or with_database):
        with pytest.raises(mmtrace.Error, match="--database"):
            write(path, tmp_path / "out")
        assert not (tmp_path / "out").exists()
    else:
        found = write(path, tmp_path / "out", database=demo if with_database else None)
        assert found and found == write(demo, tmp_path / "expected")


def test_every_input_is_checked_with_its_database_and_only_then(given, demo):
    path, _ = given
    assert mmtrace.replay(path, THEOREM, database=demo).status == "verified"
    assert mmtrace.read_proof(path, THEOREM, database=demo).checked
    assert not mmtrace.read_proof(path, THEOREM).checked


@pytest.mark.slow
def test_every_input_reaches_the_report(given, tmp_path):
    assert mmtrace.report(given[0], tmp_path, THEOREM).verified == 1
    assert THEOREM in (tmp_path / "proofs.csv").read_text()


def assert_a_trace_gives_the_same_bytes(database, folder, **options):
    trace, shapes = folder / "trace.zst", [{"format": "steps"}, {"level": "essential"}, {"level": "full"}]
    mmtrace.export(database, trace, **options)
    for how in shapes:
        direct = mmtrace.export(database, folder / "direct", **how, **options)
        converted = mmtrace.export(trace, folder / "converted", **how, **options)
        assert (folder / "direct").read_bytes() == (folder / "converted").read_bytes(), how
        assert (direct.status, direct.proofs) == (converted.status, converted.proofs)
        assert direct.checked and not converted.checked


FAULTY = """$c t a b $. x $a t a $. $( Good. $) good $p t a $= x $. bad $p t b $= x $. open $p t a $= ? $.
    ${ h $e t b $. use $a t a $. $} after $p t a $= bad use $."""


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("text", [DEMO.read_text(), FAULTY], ids=["demo", "faulty"])
def test_a_trace_gives_the_bytes_that_its_database_does(text, engine, tmp_path):
    (tmp_path / "db.mm").write_text(text)
    assert_a_trace_gives_the_same_bytes(tmp_path / "db.mm", tmp_path, engine=engine, descriptions=True)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["hol.mm", "ql.mm", "peano.mm", "miu.mm", "big-unifier.mm"])
def test_so_does_the_trace_of_a_real_database(name, tmp_path):
    assert_a_trace_gives_the_same_bytes(debian(name), tmp_path)
    mmtrace.export(tmp_path / "trace.zst", tmp_path / "out.mm", format="mm")
    script = ["read out.mm", "verify proof *", "exit"]
    said = subprocess.run([program("metamath"), *script], cwd=tmp_path, capture_output=True, text=True).stdout
    assert "?Error" not in said and "were verified" in said


@pytest.mark.parametrize("level", ["full", "essential"])
def test_a_selection_of_a_trace_stands_alone(level, demo, tmp_path):
    mmtrace.export(demo, tmp_path / "all.zst", level=level)
    mmtrace.export(tmp_path / "all.zst", tmp_path / "one", "chain", level=level)
    result = mmtrace.replay(tmp_path / "one")
    assert (result.verified, result.unproved, result.diagnostics) == (1, ["weaken", "mp-under"], [])


def test_converting_never_raises_a_status_and_checks_only_when_it_says_so(demo, tmp_path):
    mmtrace.export(demo, tmp_path / "true", "mp2")
    forged = (
        (tmp_path / "true")
        .read_text()
        .replace('"label":"ax-mp","expr":"|- ch"', '"label":"ax-mp","expr":"|- ps"')
    )
    (tmp_path / "forged").write_text(forged)
    verdict = mmtrace.export(tmp_path / "forged", tmp_path / "rows", format="steps")
    assert not verdict.checked and "not checked" in repr(verdict)
    verdict = mmtrace.export(tmp_path / "forged", tmp_path / "rows", format="steps", database=demo)
    assert (verdict.checked, verdict.failed, (tmp_path / "rows").read_bytes()) == (True, 1, b"")


@pytest.mark.parametrize("with_database", [False, True])
def test_a_truncated_trace_is_not_converted(with_database, demo, tmp_path):
    mmtrace.export(demo, tmp_path / "whole")
    (tmp_path / "cut").write_text("".join((tmp_path / "whole").read_text().splitlines(True)[:-1]))
    with pytest.raises(mmtrace.InputError, match="truncated"):
        mmtrace.export(tmp_path / "cut", tmp_path / "out", database=demo if with_database else None)
    assert not (tmp_path / "out").exists()


def test_a_hand_written_dag_is_not_called_checked(tmp_path):
    (tmp_path / "dag").write_text('{"premises":[[],[0]],"labels":["a","b"],"exprs":["|- T","|- 0 = 1"]}')
    mmtrace.reorder_proofs(tmp_path / "dag", tmp_path / "line", format="jsonl")
    mmtrace.reorder_proofs(tmp_path / "dag", tmp_path / "listing")
    line = orjson.loads((tmp_path / "line").read_bytes())
    assert (line["status"], line["checked"]) == ("verified", False)
    assert "unchecked" in (tmp_path / "listing").read_text().splitlines()[0]
    mmtrace.reorder_proofs(DEMO, tmp_path / "line", "mp2", format="jsonl")
    assert orjson.loads((tmp_path / "line").read_bytes())["checked"] is True


@pytest.mark.parametrize(
    ("premises", "code"),
    [([[], [3]], "premise-unknown"), ([[2], [1]], "cycle"), ([[], [], [2]], "step-unused")],
)
def test_bare_rows_that_are_no_proof_are_placed(premises, code, tmp_path):
    rows = [
        {"theorem": "t", "step": n, "label": "x", "expr": "|- a", "premises": p}
        for n, p in enumerate(premises, 1)
    ]
    (tmp_path / "rows").write_bytes(b"\n".join(map(orjson.dumps, rows)))
    try:
        [diagnostic] = mmtrace.dag(tmp_path / "rows", tmp_path / "out").diagnostics
    except mmtrace.InputError as error:
        diagnostic = error.diagnostic
    assert (diagnostic.code, diagnostic.theorem) == (code, "t") and diagnostic.line
