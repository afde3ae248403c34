"""An essential trace is verified only if its substitutions can be typed."""

import pytest
from samples import BASE, codes, exported, named, write_records
from support import DEMO, FIXTURES, mmtrace

from mmtrace.exporter import export, replay
from mmtrace.verifier import Selection, load, parse

CASE = FIXTURES / "cases" / "ill-typed"
TWIN = BASE + "$c twin $. tw $a t twin a a $.\n"
USES_TWIN = "p $p |- twin o o = twin o o $= zero tw refl $."


def replayed(tmp_path, source, *selection):
    """With the trace's own syntax and with the database's, which must agree."""
    database = parse(source)
    export(database, tmp_path / "t", *selection, level="essential")
    alone, against = replay(tmp_path / "t"), replay(tmp_path / "t", database=database)
    assert (alone.status, alone.diagnostics) == (against.status, against.diagnostics)
    return alone


def forged(tmp_path, source, value):
    """The trace of `source`, and a proof by `refl` with `value` for its variable."""
    records = exported(tmp_path, source + "\np $p |- o = o $= zero refl $.", level="essential")
    record = named(records, "p")
    record["expr"] = record["events"][0]["expr"] = " ".join(f"|- {value} = {value}".split())
    record["events"][0]["substitution"] = {"a": value}
    return records


@pytest.mark.parametrize("options", [[], ["--database", CASE.with_suffix(".mm")]])
def test_a_false_theorem_by_an_ill_typed_substitution(options):
    result = mmtrace("replay", CASE.with_suffix(".jsonl"), *options)
    assert (result.returncode, result.stdout) == (1, "")
    assert "step 1, event 1: the substitution for ph, 'ph -> ps', is no wff" in result.stderr
    assert "'->' at symbol 2" in result.stderr


@pytest.mark.parametrize(
    ("value", "where"),
    [
        ("[ o s ] ", "']' at symbol 4, after '[ o s'"),
        ("[ o", "it ends too soon"),
        ("", "it is empty"),
        ("o o", "'o' at symbol 2"),
        ("q", "'q' at symbol 1"),
    ],
)
def test_the_fault_names_the_variable_and_the_place(tmp_path, value, where):
    result = replay(write_records(tmp_path / "t", forged(tmp_path, BASE, value.strip())))
    [error] = result.diagnostics
    assert (error.code, error.step, result.verified) == ("ill-typed", 1, 0)
    assert "for a," in error.message and where in error.message


def test_a_rule_after_the_theorem_types_nothing(tmp_path):
    records = forged(tmp_path, BASE + "late $a t # $.", "#")
    assert replay(write_records(tmp_path / "t", records)).status == "verified"
    database = parse(BASE + "p $p |- # = # $= ? $. late $a t # $.")
    assert codes(replay(tmp_path / "t", database=database))[-1] == "ill-typed"
    records[-3:-1] = records[-2], records[-3]
    assert codes(replay(write_records(tmp_path / "t", records))) == ["ill-typed"]


def test_a_theorem_cannot_type_its_own_substitution(tmp_path):
    source = BASE + "${ up.1 $e |- a = a $. up $a t a $. $} own $a t # $. p $p t # $= own own refl up $."
    records = [each for each in exported(tmp_path, source, level="essential") if each.get("label") != "own"]
    assert replay(write_records(tmp_path / "t", records)).verified == 0


def test_a_selection_has_the_syntax_that_it_needs_and_lists_it(tmp_path):
    result = replayed(tmp_path, DEMO.read_text(), Selection(["self"]))
    assert (result.status, result.axioms) == ("verified", ["wall", "ax-vacuous", "ax-instance"])


def test_a_database_supplies_the_syntax_that_a_trace_lacks(tmp_path):
    records = exported(tmp_path, DEMO, Selection(["mp2"]), level="essential")
    path = write_records(tmp_path / "t", [each for each in records if each.get("label") != "wimp"])
    assert codes(replay(path)) == ["ill-typed"]
    result = replay(path, database=load(DEMO))
    assert (result.status, result.axioms) == ("verified", ["ax-mp", "wimp"])


def test_a_syntax_theorem_is_used_only_if_it_must_be(tmp_path):
    source = BASE + "two $p t s s a $= ta succ succ $. p $p |- s s o = s s o $= zero two refl $."
    export(parse(source), tmp_path / "whole", level="essential")
    assert replay(tmp_path / "whole", Selection(["p"])).unproved == []
    export(parse(source), tmp_path / "part", Selection(["p"]), level="essential")
    assert replay(tmp_path / "part").unproved == ["two"]


@pytest.mark.parametrize(
    "source",
    [
        TWIN + USES_TWIN,
        BASE + "${ up.1 $e |- a = a $. up $a t # a $. $} p $p |- # o = # o $= zero zero refl up refl $.",
        TWIN + "$c u $. $v z $. uz $f u z $. in $a u a $. id $a |- z $. p $p |- twin o o $= zero tw in id $.",
    ],
    ids=["a variable twice", "$e", "in a part"],
)
def test_typing_that_is_not_context_free_leaves_a_proof_incomplete(tmp_path, source):
    result = replayed(tmp_path, source)
    assert (result.status, result.verified, codes(result)) == ("incomplete", 0, ["typing-undecided"])
    assert "export the full level" in result.diagnostics[0].message
    assert f"axiom '{'up' if 'up.1' in source else 'tw'}'" in result.diagnostics[0].message


def test_the_axiom_that_is_named_is_one_that_fits(tmp_path):
    source = BASE + "${ up.1 $e |- a = a $. up $a t # a $. $} $c twin $. tw $a t twin a a $. " + USES_TWIN
    assert "axiom 'tw', which has a variable twice" in replayed(tmp_path, source).diagnostics[0].message


def test_a_syntax_axiom_with_a_restriction_is_a_rule(tmp_path):
    assert replayed(tmp_path, (FIXTURES / "cases" / "outer-dv.mm").read_text()).status == "verified"
    source = BASE + "${ $d a b $. dj $a t a # b $. $} "
    assert replayed(tmp_path, source + "p $p |- o # o = o # o $= zero zero dj refl $.").status == "verified"
    records = exported(
        tmp_path, source + "$d a b $. p $p |- a # b = a # b $= ta tb dj refl $.", level="essential"
    )
    named(records, "p")["disjoint"] = []
    [error] = replay(write_records(tmp_path / "t", records)).diagnostics
    assert (error.code, error.missing) == ("disjoint-missing", (("a", "b"),))


def test_the_inferences_of_such_a_proof_are_still_checked(tmp_path):
    records = exported(tmp_path, TWIN + USES_TWIN, level="essential")
    named(records, "p")["events"][0]["substitution"]["a"] = "twin o"
    assert codes(replay(write_records(tmp_path / "t", records))) == ["expression"]


def test_a_derivation_counts_in_such_a_logic_too(tmp_path):
    assert replayed(tmp_path, TWIN + "p $p |- s o = s o $= zero succ refl $.").status == "verified"


def test_a_proved_theorem_does_not_make_the_typing_undecided(tmp_path):
    records = forged(tmp_path, BASE + "both $p t [ a a ] $= ta ta pair $.", "o o")
    assert codes(replay(write_records(tmp_path / "t", records))) == ["ill-typed"]


def test_an_essential_hypothesis_may_type_a_phrase(tmp_path):
    source = BASE + "${ p.1 $e t # a # $. p $p |- s # a # = s # a # $= p.1 succ refl $. $}"
    assert replayed(tmp_path, source).status == "verified"


@pytest.mark.parametrize("level", ["full", "essential"])
@pytest.mark.parametrize(("proof", "word"), [("?", "incomplete"), ("zero refl", "failed")])
def test_a_selection_names_a_cited_theorem_that_is_not_proved(tmp_path, level, proof, word):
    export(parse(BASE + f"hole $p |- o $= {proof} $. boom $p |- o $= hole $."), tmp_path / "t", level=level)
    result = replay(tmp_path / "t", Selection(["boom"]))
    [warning] = result.diagnostics
    assert (result.status, result.unproved, warning.theorem) == ("verified", ["hole"], "boom")
    assert warning.message == f"cites 'hole', which is unproved: the trace logs its proof as {word}"


def test_a_database_knows_what_a_trace_of_a_selection_does_not(tmp_path):
    database = parse(BASE + "hole $p |- o $= ? $. boom $p |- o $= hole $.")
    export(database, tmp_path / "t", Selection(["boom"]))
    assert codes(replay(tmp_path / "t")) == []
    assert codes(replay(tmp_path / "t", database=database)) == ["cites-unproved"]
