import gc
import weakref

import pytest

from mmtrace.verifier import parse
from mmtrace.verifier.dependencies.citers import Citer
from mmtrace.verifier.dependencies.databases import dependencies_of
from mmtrace.verifier.dependencies.marks import modification_is_discouraged, usage_is_discouraged

LIBRARY = """
$c t |- o f $. $v x $. tx $f t x $. to $a t o $. tf $a t f x $.
any $a |- x $. other $a |- f x $.
${ up.1 $e |- x $. up $a |- f x $. $}
hole $p |- o $= ? $.
wrong $p |- o $= to other $.
lemma $p t f o $= ? $.
sound $p |- o $= ( to any hole ) AB $.
on-hole $p |- f o $= to hole up $.
far $p |- f f o $= to tf on-hole up $.
on-wrong $p |- f o $= to wrong up $.
on-lemma $p |- f o $= lemma any $.
"""


@pytest.fixture(params=["plain", "packed"])
def library(request):
    return dependencies_of(parse(LIBRARY, engine=request.param))


def test_gaps_are_in_the_order_of_the_source_whichever_is_found_first(library):
    assert library.gaps(["on-lemma"]) == ["lemma"]
    assert library.gaps(["on-lemma", "on-wrong", "far", "up.1", "?"]) == ["hole", "wrong", "lemma"]
    assert [library.standing(each) for each in ("any", "sound", "far", "wrong")] == [
        "axiom",
        "verified",
        "resting",
        "failed",
    ]


def test_a_label_that_is_listed_but_not_used_does_not_count(library):
    assert library.citer("sound") == Citer("sound", "verified", ("any",), ("to",))


def test_syntax_counts_only_when_it_is_asked_for(library):
    targets = library.matching(["t?", "u*"])
    assert targets == {"to", "tf", "up"}
    assert "far" in library.resting_on(targets) and "sound" not in library.resting_on(targets)
    assert "sound" in library.resting_on(targets, syntax=True)


def test_a_route_is_a_shortest_chain(library):
    assert library.route(["far"], {"hole"}) == ["far", "on-hole", "hole"]
    assert library.route(["far"], {"hole", "up"}) == ["far", "up"]
    assert library.route(["far"], {"any"}) == []


def test_a_new_proof_closes_a_gap_only_in_the_copy(library):
    mended = library.replacing({"hole": Citer("hole", "verified", ("any",))})
    assert (mended.gaps(["far"]), library.gaps(["far"])) == ([], ["hole"])
    assert mended.uses("far").axioms == ["any", "up"]


def test_a_long_chain_with_many_gaps():
    steps = "".join(f"g{n} $p |- o $= ? $. t{n + 1} $p |- o $= t{n} g{n} both $. " for n in range(1200))
    text = "$c |- o $. t0 $a |- o $. ${ a $e |- o $. b $e |- o $. both $a |- o $. $} " + steps
    assert dependencies_of(parse(text)).gaps(["t1200"]) == [f"g{n}" for n in range(1200)]


def test_the_answers_live_as_long_as_their_database():
    database = parse(LIBRARY)
    assert dependencies_of(database) is dependencies_of(database)
    reference = weakref.ref(database)
    del database
    gc.collect()
    assert reference() is None


def test_a_mark_may_be_split_over_lines():
    database = parse(
        "$c |- o $. $( Old. (New usage is\n  discouraged.) $) old $a |- o $.\n"
        "$( (Proof modification is discouraged.) $) kept $p |- o $= old $."
    )
    labels = ["old", "kept", "absent"]
    assert [usage_is_discouraged(database, each) for each in labels] == [True, False, False]
    assert [modification_is_discouraged(database, each) for each in labels] == [False, True, False]
