"""Databases from traces and from step rows: `metamath` accepts them, and no false proof gets in."""

import re
import subprocess

import pytest
from samples import BASE, DEBIAN_PROOFS, codes, exported, named, read_records, write_records
from support import DEMO, FIXTURES, debian, mmtrace, program

from mmtrace import UsageError, export, load, proofs, replay, verify
from mmtrace.verifier import parse

LEVELS = pytest.mark.parametrize("level", ["full", "essential"])
CASES = [path for path in sorted((FIXTURES / "conformance").glob("*/*.mm")) if path.parent.name != "reject"]
SCOPES = """$c t u |- o $. $v a b c $. ta $f t a $.
${ b1 $f t b $. h1 $e |- a $. one $p |- a $= h1 $. ax $a |- b $. c1 $f u c $. h2 $e |- c $.
   ${ h3 $e |- b $. two $p |- b $= h3 $. $} three $p |- c $= h2 $. $}
${ b2 $f u b $. h4 $e |- b $. four $p |- b $= h4 $. $} c2 $f t c $. five $p t c $= c2 $.
"""


def dags(source):
    return [(each.theorem, each.dag.labels, each.dag.exprs, each.dag.citations) for each in proofs(source)]


def without_proofs(data):
    return re.sub(r"(?s)\$=.*?\$\.", "$= $.", data)


def assert_metamath_verifies(path):
    command = [program("metamath"), f'read "{path.name}"', "verify proof *", "exit"]
    output = subprocess.run(command, capture_output=True, text=True, cwd=path.parent).stdout
    assert "All proofs in the database were verified" in output and "?Error" not in output, output[-2000:]


@LEVELS
@pytest.mark.parametrize("path", [DEMO, *CASES], ids=lambda path: path.stem)
def test_a_trace_gives_a_database_with_the_same_dags(tmp_path, path, level):
    export(path, tmp_path / "t", level=level)
    verdict = export(tmp_path / "t", tmp_path / "out.mm", format="mm")
    again = verify(tmp_path / "out.mm")
    assert (again.status, again.verified) == (verdict.status, verdict.verified)
    if "typing-undecided" not in codes(verdict) and path.stem != "compressed-z-after-hypothesis":
        assert dags(tmp_path / "out.mm") == dags(path)


@LEVELS
def test_hypotheses_keep_their_labels_and_their_order(tmp_path, level):
    database = parse(SCOPES)
    export(database, tmp_path / "t", level=level)
    export(tmp_path / "t", tmp_path / "out.mm", format="mm")
    assert codes(replay(tmp_path / "t", database=tmp_path / "out.mm")) == ["database-digest"]


def test_frames_that_no_blocks_could_give_get_new_labels(tmp_path):
    records = exported(tmp_path)
    for record in records:
        if record.get("label") == "ax-n":
            record["hypotheses"].reverse()
    named(records, "explode").update(
        status="incomplete", events=[{"op": "push", "step": 1, "label": "?", "expr": None}]
    )
    records[-1].update(verified=13, incomplete=1)
    verdict = export(write_records(tmp_path / "t", records), tmp_path / "out.mm", format="mm")
    assert (verdict.verified, verify(tmp_path / "out.mm").verified) == (13, 13)


@pytest.mark.parametrize(
    "name",
    [
        pytest.param(name, marks=[pytest.mark.slow] * (count > 2))
        for name, count in DEBIAN_PROOFS.items()
        if count < 2000
    ],
)
def test_metamath_verifies_each_route(tmp_path, name):
    database, out = load(debian(name)), tmp_path / "out.mm"
    for level in ("full", "essential"):
        export(database, tmp_path / "t", level=level)
        assert export(tmp_path / "t", out, format="mm").verified == DEBIAN_PROOFS[name]
        assert_metamath_verifies(out)
        assert dags(out) == dags(database)
    export(database, tmp_path / "t", format="steps", policy="su")
    write_records(tmp_path / "t", [row | {"substitution": None} for row in read_records(tmp_path / "t")])
    assert export(tmp_path / "t", out, format="mm", database=database).verified == DEBIAN_PROOFS[name]
    assert_metamath_verifies(out)


def test_a_hypothesis_that_two_steps_use_is_not_saved(tmp_path):
    source = BASE + "${ 2.1 $e |- a $. 2.2 $e |- b $. 2 $a |- [ a b ] $. $}\n"
    database = parse(source + "${ p.1 $e |- o $. p $p |- [ o o ] $= ? $. $}\n")
    rows = [
        {"theorem": "p", "step": 1, "label": "p.1", "premises": [], "expr": "|- o"},
        {"theorem": "p", "step": 2, "label": "2", "premises": [1, 1], "expr": "|- [ o o ]"},
    ]
    export(write_records(tmp_path / "t", rows), tmp_path / "out.mm", format="mm", database=database)
    assert_metamath_verifies(tmp_path / "out.mm")


@pytest.mark.parametrize(
    "text", ["Plain.\n\nTwo.", "$) evil $a |- ph $. $( x", "$( $t $[ a $] $$) é \x1b \f", "$"]
)
def test_a_description_stays_a_comment(tmp_path, text):
    records = exported(tmp_path)
    named(records, "mp2")["description"] = records[0]["database"]["name"] = text
    export(write_records(tmp_path / "t", records), tmp_path / "out.mm", format="mm")
    database = load(tmp_path / "out.mm", strict=True)
    assert (database.axioms(), database.typesetting()) == (load(DEMO).axioms(), [])
    assert "$" in text or database.description("mp2") == text


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_every_other_byte_stays(tmp_path, encoding, newline):
    blank = "$( Gödel $)\n" + re.sub(r"(?s)\$=.*?\$\.", "$= ? $.", DEMO.read_text())
    (tmp_path / "db.mm").write_text(blank, encoding, newline=newline)
    export(DEMO, tmp_path / "t", format="steps")
    export(tmp_path / "t", tmp_path / "out.mm", format="mm", database=tmp_path / "db.mm")
    before, after = ((tmp_path / name).read_bytes() for name in ("db.mm", "out.mm"))
    assert (after[:30], verify(tmp_path / "out.mm").verified) == (before[:30], 14)
    assert without_proofs(after.decode(encoding)) == without_proofs(before.decode(encoding))
    assert set(re.findall(r"\r?\n", after.decode(encoding))) == {newline}


def test_included_files_are_brought_in_only_if_one_of_their_proofs_changes(tmp_path):
    (tmp_path / "base.mm").write_text(BASE + "low $p t o $= zero $.")
    (tmp_path / "more.mm").write_text("$[ base.mm $] $( $[ none.mm $] $) $[ db.mm $]")
    (tmp_path / "db.mm").write_text("$[ more.mm $] $[ $( again $) base.mm $]\ntop $p t s o $= low succ $.\n")
    export(tmp_path / "db.mm", tmp_path / "t")
    for name in ("base.mm", "db.mm"):
        (tmp_path / name).write_text(re.sub(r"\$=.*?\$\.", "$= ? $.", (tmp_path / name).read_text()))
    for theorem, kept in (("top", True), ("low", False)):
        verdict = export(
            tmp_path / "t", tmp_path / "out.mm", theorem, format="mm", database=tmp_path / "db.mm"
        )
        assert ((tmp_path / "out.mm").read_text().startswith("$[ more.mm $]"), codes(verdict)[-1]) == (
            kept,
            "cites-unproved" if kept else "includes-inlined",
        )
    assert verify(tmp_path / "out.mm", "low").verified == 1


@pytest.mark.parametrize("options", [[], ["--database", FIXTURES / "cases" / "ill-typed.mm"]])
def test_an_ill_typed_proof_is_not_written(tmp_path, options):
    source = FIXTURES / "cases" / "ill-typed.jsonl"
    result = mmtrace("export", source, "--format", "mm", "-o", tmp_path / "out.mm", *options)
    assert (result.returncode, list(tmp_path.iterdir())) == (1, [])
    assert "no database was written" in result.stderr


@LEVELS
def test_a_proof_from_a_misstated_axiom_is_not_put_in(tmp_path, level):
    theorems = "bad $p |- o = s o $= ax $. good $p |- o = o $= zero refl $."
    export(parse(BASE + "ax $a |- o = s o $. " + theorems), tmp_path / "t", level=level)
    database = parse(BASE + "ax $a |- o = o $. bad $p |- o = s o $= ? $. good $p |- o = o $= ? $.")
    verdict = export(tmp_path / "t", tmp_path / "out.mm", format="mm", database=database)
    result = verify(tmp_path / "out.mm")
    assert (verdict.verified, verdict.failed, result.verified, result.incomplete) == (1, 1, 1, 1)


def test_an_unfinished_proof_does_not_replace_a_finished_one(tmp_path):
    export(parse(BASE + "p $p t s o $= ? succ $."), tmp_path / "t")
    source = BASE + "p $p t s o $= zero succ $."
    verdict = export(tmp_path / "t", tmp_path / "out.mm", format="mm", database=parse(source))
    assert (verdict.status, (tmp_path / "out.mm").read_text()) == ("incomplete", source)


def test_a_failed_proof_is_written_as_unknown(tmp_path):
    export(parse(BASE + "p $p |- o $= zero refl $. q $p t o $= zero $."), tmp_path / "t")
    assert export(tmp_path / "t", tmp_path / "out.mm", format="mm").status == "failed"
    assert "p $p |- o $= ? $." in (tmp_path / "out.mm").read_text()


@pytest.mark.parametrize("damage", ["truncated", "symbol-role", "label is a symbol"])
def test_a_trace_that_is_wrong_in_more_than_its_proofs_gives_no_file(tmp_path, damage):
    records = exported(tmp_path, BASE + "nil $a |- o $. p $p |- o $= nil $.")
    if damage == "truncated":
        records.pop()
    elif damage == "symbol-role":
        named(records, "p")["hypotheses"] = [{"label": "to", "kind": "floating", "expr": "t o"}]
    else:
        named(records, "pair")["label"] = "s"
    verdict = export(write_records(tmp_path / "t", records), tmp_path / "out.mm", format="mm")
    assert (codes(verdict)[-1], (tmp_path / "out.mm").exists()) == ("not-written", False)


def test_options_that_do_not_fit(tmp_path):
    export(DEMO, tmp_path / "t")
    for options in ({"level": "essential"}, {"policy": "su"}):
        with pytest.raises(UsageError):
            export(tmp_path / "t", tmp_path / "out", **{"format": "mm"} | options)
    (tmp_path / "db.mm").write_text(DEMO.read_text())
    with pytest.raises(UsageError, match="also an input"):
        export(tmp_path / "t", tmp_path / "db.mm", format="mm", database=tmp_path / "db.mm")
