import pytest
from samples import BASE, codes, judge
from support import FIXTURES

from mmtrace.verifier import Selection, parse, verify


def test_a_mismatch_is_shown_with_its_place_and_both_formulas():
    [error] = verify(
        parse(BASE + "bad $p |- o = s o $=\n  zero succ zero zero refl sym $.", "x.mm")
    ).diagnostics
    assert str(error).splitlines() == [
        "x.mm:10:28: error: theorem bad, step 6: the stack does not match hypothesis sym.1 of sym",
        "  |   zero succ zero zero refl sym $.",
        "  |                            ^",
        "  expected: |- s o = o",
        "  found:    |- o = o",
    ]


def test_a_compressed_step_is_found_past_comments_saves_and_recalls():
    [error] = judge(BASE + "bad $p |- o = o $= ( zero sym ) AZ $( B $) C\n CB $.").diagnostics
    assert (error.line, error.column, error.step) == (10, 3, 2)


def test_the_missing_pair_is_named():
    [error] = judge(BASE + "${ $d a c $. bad $p |- [ a b ] # c $= ta tb pair tc apart $. $}").diagnostics
    assert error.disjoint == ("b", "c")
    assert "$d b c $." in error.message


def test_every_bad_proof_is_reported():
    verdict = judge(BASE + "p $p t o $= ta $. q $p t o $= zero $. r $p t o $= nothing $. u $p t o $= ? $.")
    assert [(each.theorem, each.code) for each in verdict.diagnostics] == [
        ("p", "wrong-result"),
        ("r", "label-unknown"),
        ("u", "incomplete"),
    ]
    assert (verdict.verified, verdict.incomplete, verdict.failed) == (1, 1, 2)


@pytest.mark.parametrize(
    ("proof", "code"),
    [
        ("? ? ? sym", "incomplete"),
        ("? succ refl", "incomplete"),
        ("? ? zero sym", "hypothesis-mismatch"),
        ("? refl refl", "typecode-mismatch"),
        ("zero zero succ ? sym", "wrong-result"),
        ("? succ", "wrong-result"),
        ("? ?", "stack-left-over"),
        ("ta ta ta ta apart sym", "disjoint-shared"),
        ("ta ? pair ta apart", "disjoint-shared"),
    ],
)
def test_the_known_steps_of_an_incomplete_proof_are_checked(proof, code):
    assert codes(judge(f"{BASE} p $p |- o = o $= {proof} $.")) == [code]


@pytest.mark.parametrize(
    ("proof", "last_code"),
    [
        ("tb=ta ta=zero p=pair", "format-explicit"),
        ("ta=ta tb=zero p=pair", "wrong-result"),
        ("ta=zero ta=ta p=pair", "target-mismatch"),
        ("ta=zero tb=ta q=pair", "target-mismatch"),
        ("zero tb=ta p=pair", "target-mismatch"),
        ("ta=zero p=pair", "stack-underflow"),
        ("ta=zero tb=? p=pair", "incomplete"),
        ("zero:zero ta pair", "name-in-use"),
        ("1:zero 1:ta pair", "name-in-use"),
        ("1 1:ta pair", "label-unknown"),
        (":zero ta pair", "step-malformed"),
    ],
)
def test_explicit_and_packed_steps(proof, last_code):
    assert codes(judge(f"{BASE} p $p t [ o a ] $= {proof} $."))[-1] == last_code


def test_targets_may_move_a_recall_before_the_step_that_it_names():
    proof = "ta=zero 1:tb=succ ta=1 ta=succ p=pair"
    assert judge(f"{BASE} p $p t [ s s o s o ] $= {proof} $.").status == "verified"


def test_a_departure_is_warned_of_once():
    verdict = judge(BASE + "p $p t o $= 1:zero $. q $p t o $= 1:zero $.")
    assert (verdict.verified, codes(verdict)) == (2, ["format-packed"])


def test_disjointness_holds_past_one_machine_word_of_variables():
    names = [f"v{i}" for i in range(200)]
    floats = " ".join(f"f{name} $f t {name} $." for name in names)
    source = (
        f"{BASE} $v {' '.join(names)} $. {floats} h $e |- {' '.join(names)} $. $d {' '.join(names[1:])} $."
    )
    assert judge(source + " p $p |- v199 # v70 $= fv199 fv70 apart $.").status == "verified"
    assert judge(source + " p $p |- v199 # v0 $= fv199 fv0 apart $.").diagnostics[0].disjoint == (
        "v0",
        "v199",
    )


@pytest.mark.parametrize(
    ("source", "code"),
    [
        ("$c zero $.", "label-is-symbol"),
        ("$v $.", "statement-empty"),
        ("x $a $.", "statement-empty"),
        ("$a t o $.", "label-missing"),
        ("x y $a t o $.", "label-alone"),
        ("x $f t o $.", "floating-shape"),
        ("x $a t $[ y $] $.", "statement-unfinished"),
        ("$( a$) $)", "keyword-glued"),
        ("$)", "comment-not-open"),
        ("$.", "keyword-misplaced"),
        ("$[ a b $]", "include-name"),
        ("x $p t o $= ( zero ) UZ $.", "number-unfinished"),
        ("x $p t o $= ( ) $.", "proof-empty"),
        ("$", "keyword-unknown"),
    ],
)
def test_faults_beyond_the_conformance_cases(source, code):
    assert codes(judge(BASE + source)) == [code]


def test_every_missing_pair_is_given_as_a_line_to_paste():
    text = (FIXTURES / "cases/dv-many.mm").read_text()
    [error] = judge(text).diagnostics
    lines = [line for line in str(error).splitlines() if line.lstrip().startswith("$d")]
    assert error.missing == (("p", "u"), ("q", "u"), ("r", "u"))
    assert judge(text.replace("three $p", "\n".join([*lines, "three $p"]))).status == "verified"


def test_pairs_of_later_steps_are_given_too():
    rules = "${ $d a b $. two $a t [ a # b ] $. $}"
    [error] = judge(f"{BASE} {rules} p $p t [ [ a # b ] # c ] $= ta tb two tc two $.").diagnostics
    assert (error.step, error.missing) == (3, (("a", "b"), ("a", "c"), ("b", "c")))


@pytest.mark.parametrize("proof", ["ta tb pair ta tc pair apart", "ta tc pair tb tc pair apart"])
def test_no_pair_is_advised_where_none_can_help(proof):
    [error] = judge(f"{BASE} p $p |- a b c $= {proof} $.").diagnostics
    assert (error.code, error.missing) == ("disjoint-shared", None)


def test_a_fault_behind_the_missing_pairs_is_reported_with_them():
    assert codes(judge(f"{BASE} p $p |- b # a $= ta tb apart $.")) == ["disjoint-missing", "wrong-result"]


@pytest.mark.parametrize("engine", ["plain", "packed"])
def test_a_selection_names_the_unproved_theorems_that_it_cites(engine):
    lemmas = "hole $p t o $= ? $. bad $p t o $= ta $. via $p t o $= hole $. unused $p t o $= ? $."
    database = parse(f"{BASE} {lemmas} p $p t [ o o ] $= via bad pair $.", engine=engine)
    verdict = verify(database, Selection(begin="p"))
    assert (verdict.status, verdict.proofs) == ("verified", 1)
    assert [(each.theorem, each.message) for each in verdict.diagnostics] == [
        ("via", "cites 'hole', which is unproved: its proof is incomplete"),
        ("p", "cites 'bad', which is unproved: its proof fails"),
    ]
