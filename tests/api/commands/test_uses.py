import re
import subprocess

import orjson
import pytest
from support import DEMO, FIXTURES, debian, program
from support import mmtrace as run

import mmtrace
from mmtrace import uses
from mmtrace.schemas.uses import Uses
from mmtrace.verifier import Selection, parse

GAPS = """
$c t |- o f $. $v x $. tx $f t x $. to $a t o $. tf $a t f x $.
any $a |- x $. other $a |- f x $.
${ up.1 $e |- x $. up $a |- f x $. $}
hole $p |- o $= ? $.
wrong $p |- o $= to other $.
lemma $p t f o $= ? $.
sound $p |- o $= to any $.
on-hole $p |- f o $= to hole up $.
far $p |- f f o $= to tf on-hole up $.
on-wrong $p |- f o $= to wrong up $.
on-lemma $p |- f o $= lemma any $.
"""


def test_only_logical_steps_count():
    (found,) = uses(DEMO, "ladder")
    assert found.axioms == ["ax-mp", "ax-k", "ax-s", "ax-n"]
    assert found.theorems == ["weaken", "distribute", "mp-under", "chain", "explode"]
    assert repr(found) == "<Uses of 'ladder': axioms: 4, theorems: 5, unproved: 0>"


def test_the_reverse_is_the_same_relation(demo):
    pairs = {(each.theorem, used) for each in uses(demo) for used in each.axioms + each.theorems}
    assert pairs == {(user, each.theorem) for each in uses(demo, reverse=True) for user in each.theorems}
    assert next(uses(demo, "ax-n", reverse=True)).theorems == ["explode", "ladder"]


def test_a_gap_is_found_however_far_behind():
    found = uses(parse(GAPS), ["hole", "sound", "far", "on-*"])
    assert {each.theorem: each.unproved for each in found} == {
        "hole": ["hole"],
        "sound": [],
        "on-hole": ["hole"],
        "far": ["hole"],
        "on-wrong": ["wrong"],
        "on-lemma": ["lemma"],
    }


def test_a_failed_proof_is_left_out_and_then_raised():
    found = uses(parse(GAPS), ["wrong", "sound"])
    assert next(found).theorem == "sound"
    with pytest.raises(mmtrace.InputError, match="wrong"):
        next(found)


@pytest.mark.parametrize("level", ["full", "essential"])
@pytest.mark.parametrize("reverse", [False, True])
@pytest.mark.parametrize("engine", ["plain", "packed"])
def test_a_trace_gives_what_its_database_does(demo, tmp_path, level, reverse, engine):
    mmtrace.export(demo, tmp_path / "trace.jsonl", level=level)
    theorems = demo.theorems()
    assert list(uses(tmp_path / "trace.jsonl", theorems, reverse=reverse, engine=engine)) == list(
        uses(demo, theorems, reverse=reverse)
    )


def test_a_theorem_that_a_trace_leaves_out_is_unproved(demo, tmp_path):
    mmtrace.export(demo, tmp_path / "trace.jsonl", Selection("chain3"))
    assert list(uses(tmp_path / "trace.jsonl")) == [("chain3", [], ["chain"], ["chain"])]


@pytest.mark.parametrize(
    "arguments",
    [{"theorems": "ax-k"}, {"theorems": "lader"}, {"reverse": "no"}, {"to": 1}, {"to": "a", "reverse": True}],
)
def test_a_wrong_request_is_refused_at_once(arguments):
    with pytest.raises(mmtrace.UsageError):
        uses(DEMO, **arguments)


def test_the_command(tmp_path):
    (tmp_path / "gaps.mm").write_text(GAPS)
    result = run("uses", tmp_path / "gaps.mm", "--json")
    lines = [Uses.model_validate_json(line) for line in result.stdout.splitlines()]
    assert result.returncode == 1 and len(lines) == 7 and "theorem wrong" in result.stderr
    result = run("uses", tmp_path / "gaps.mm", "-t", "far")
    assert result.returncode == 0
    assert result.stdout.splitlines()[2:] == [
        "far rests on 2 theorems:",
        "  hole on-hole",
        "far is not proved: it needs 1 more proof:",
        "  hole",
    ]


def test_to_gives_a_shortest_route_and_all_that_lies_between(demo):
    (found,) = uses(demo, "ladder", to="ax-s")
    assert found.route == ["ladder", "mp-under", "distribute", "ax-s"]
    assert found.between == ["distribute", "mp-under", "chain", "explode"]
    assert next(uses(demo, "ladder", to=["mp-*", "dist*"]))[4:] == (
        found.route[:2],
        ["mp-under", "chain", "explode"],
    )
    assert next(uses(demo, "chain", to=["ax-n", "chain"]))[4:] == ([], [])


def test_to_at_the_command_line():
    source = FIXTURES / "cases" / "avoids.mm"
    line = Uses.model_validate_json(run("uses", source, "-t", "dry", "--to", "ax-luck", "--json").stdout)
    assert (line.route, line.between) == (["dry", "wet", "ax-luck"], ["wet"])
    result = run("uses", source, "-t", "dry", "--to", "ax-sun", "--to", "ax-lock")
    assert (result.returncode, result.stdout) == (0, "dry does not rest on ax-sun or ax-lock.\n")
    assert "matches 'ax-lock'" in result.stderr


def test_the_proofs_of_a_file_take_the_place_of_those_in_its_database(tmp_path):
    rows = [("hole", "any", "|- o"), ("sound", "hole", "|- o"), ("on-hole", "any", "|- o")]
    keys = ("theorem", "label", "expr")
    lines = [orjson.dumps(dict(zip(keys, row, strict=True), step=1, premises=[])) for row in rows]
    (tmp_path / "rows").write_bytes(b"\n".join(lines))
    database = parse(GAPS)
    assert list(uses(tmp_path / "rows", "sound", database=database)) == [("sound", ["any"], ["hole"], [])]
    assert next(uses(database, "far")).unproved == ["hole"]
    with pytest.raises(mmtrace.InputError, match="on-hole"):
        list(uses(tmp_path / "rows", database=database))


def test_a_draft_may_prove_the_selected_theorem(tmp_path):
    (tmp_path / "draft.txt").write_text("|- o\n")
    (found,) = uses(tmp_path / "draft.txt", "hole", database=parse(GAPS))
    assert found == ("hole", ["any"], [], [])


@pytest.mark.slow
def test_between_is_what_metamath_traces_back():
    database = mmtrace.load(debian("ql.mm"))
    found = list(uses(database, database.theorems()[::40], to="ax-r3"))
    asked = [f"show trace_back {each.theorem} /to ax-r3" for each in found]
    command = [program("metamath"), "set width 9999", "set scroll continuous", f'read "{debian("ql.mm")}"']
    text = subprocess.run([*command, *asked, "exit"], capture_output=True, text=True, check=True).stdout
    theirs = [each.split()[1:] for each in re.findall(r"(?s)via:(.*?)MM>", text)]
    assert [each.between for each in found] == theirs and any(theirs)


@pytest.mark.slow
@pytest.mark.parametrize(("name", "stride"), [("hol.mm", 1), ("ql.mm", 10), ("miu.mm", 1), ("iset.mm", 150)])
def test_the_axioms_are_those_that_metamath_traces_back(name, stride):
    lines = run("uses", debian(name), "--json").stdout.splitlines()[::stride]
    ours = {line["theorem"]: set(line["axioms"]) for line in map(orjson.loads, lines)}
    asked = [f"show trace_back {label} /essential /axioms" for label in ours]
    command = [program("metamath"), "set width 9999", "set scroll continuous", f'read "{debian(name)}"']
    text = subprocess.run([*command, *asked, "exit"], capture_output=True, text=True, check=True).stdout
    answers = re.findall(r'Statement "(\S+)" assumes the following axioms.*?:(.*?)MM>', text, re.DOTALL)
    assert ours == {label: set(axioms.split()) - {"(None)"} for label, axioms in answers}
