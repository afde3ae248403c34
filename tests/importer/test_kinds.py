import json

import pytest
from support import DEMO, FIXTURES, mmtrace

from mmtrace import verify
from mmtrace.exporter import open_source
from mmtrace.importer.kinds import kind_of

HEADER = {"record": "header", "format": "mmtrace", "version": 1}
STRANGERS = {
    "notes": [{"ref": "x", "args": []}],
    "record": "proof",
    "step": 1,
    "label": "x",
    "status": ["odd"],
    "order": "none",
    "inner": {"record": "header", "format": "mmtrace", "premises": 3},
}


@pytest.mark.parametrize("key", STRANGERS)
def test_an_unknown_key_changes_no_kind(key, dag_file):
    [proof] = open_source(dag_file([{key: STRANGERS[key], "premises": [[], [0]]}])).proofs()
    assert (len(proof.dag), proof.status) == (2, "verified")
    assert kind_of(json.dumps({key: STRANGERS[key], "premises": [[]]} | HEADER)) == "trace"


def test_a_database_may_quote_other_kinds():
    worksheet = (FIXTURES / "worksheets/mmj2.mmp").read_text()
    assert kind_of(worksheet) == "worksheet"
    assert kind_of(worksheet + DEMO.read_text()) == kind_of("$( \ncnf(a,axiom,p).\n$)") == "database"


@pytest.mark.parametrize(
    ("command", "what"),
    [
        ("reorder --format csv -o f", "a CSV table"),
        ("reorder -t mp2 -o f", "a listing"),
        ("dag --format dot -o f", "DOT"),
        ("dag --format graphml -o f", "GraphML"),
        ("verify --json", "a verdict"),
    ],
)
def test_our_own_outputs_are_named(tmp_path, command, what):
    if printed := mmtrace(*command.split(), DEMO, cwd=tmp_path).stdout * ("-o" not in command):
        (tmp_path / "f").write_text(printed)
    result = mmtrace("reorder", *tmp_path.iterdir())
    assert result.returncode == 1 and what in result.stderr


@pytest.mark.parametrize(
    ("name", "what"), [("worksheets/mmj2.mmp", "worksheet"), ("tstp/socrates.tstp", "TSTP")]
)
@pytest.mark.parametrize("command", ["verify", "replay"])
def test_what_cannot_be_checked_is_named(command, name, what):
    result = mmtrace(command, FIXTURES / name)
    assert result.returncode == 1 and what in result.stderr.partition("this file is")[2]


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("% ax-mp $a |- ps $.\n/* $c x $. */ fof /* $v */ (a,axiom,p).", "tstp"),
        ("% a heading that is longer than what is looked at, with a $p in it", "tstp"),
        ("[INFO] read 3 clauses\n12:30: started\ncnf(a,axiom,p).", "tstp"),
        ("12:30: started\rcnf(a,axiom,p).", "tstp"),
        ("====== Prover9 ======\n3 $F.  [resolve(1,a,2,a)].", "prover"),
        ("1. p [input]\n2. $false [resolution 1,1]", "prover"),
        ("1[0:Inp] || -> p.", "prover"),
        ("unsat\n(assume a0 p)", "prover"),
        ("Some words, for $5.", "text"),
        ("A title\n$c wff $.", "database"),
        ("ax $a cnf $.\ncnf ( x", "database"),
        ("$e |- ph\n|- ( ps -> ph )", "draft"),
        ("$( From mmj2 $)\n${ a.1 $e |- ph $.\na $p |- ph $= a.1 $. $}", "fragment"),
        ("a $p |- ph $= ? $.", "fragment"),
        ("${ $[ set.mm $] a $p |- ph $= ? $. $}", "database"),
        ('{"weq": [], "a": [{"step": 1, "ref": "x"', "mmverify"),
        ('{"premises": []}', "dags"),
        ('{"theorem": "a", "step": 1, "expr": "|- ph"}', "steps"),
    ],
)
def test_text_is_told_from_metamath(text, kind):
    assert kind_of(text) == kind


def test_a_fragment_is_verified_as_its_hint_says(tmp_path):
    (tmp_path / "a.mmt").write_text("${ new.1 $e |- ph $. new $p |- ph $= new.1 $. $}")
    [hint] = verify(tmp_path / "a.mmt").diagnostics
    assert hint.code == "wrong-file" and "needs its database" in hint.message
    (tmp_path / "both.mm").write_text(DEMO.read_text() + (tmp_path / "a.mmt").read_text())
    assert verify(tmp_path / "both.mm", "new").verified == 1


def test_json_that_was_pasted_with_something_before_it():
    assert kind_of('```json\n{"premises":[[]]}\n```') == "fenced"
    assert kind_of('// mine\n{"premises":[[]]}') == "commented"
