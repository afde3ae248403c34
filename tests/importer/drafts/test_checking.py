import random
import re

import pytest
from support import DEMO, FIXTURES, ROOT, debian

import mmtrace
from mmtrace.verifier import parse

OUTLINE = (FIXTURES / "drafts/outline.txt").read_text()
POLICY = mmtrace.load(FIXTURES / "drafts/policy.mm")


def codes(attempt):
    return [each.code for each in attempt.diagnostics]


def formulas(database, theorem):
    dag = mmtrace.read_proof(database, theorem).dag
    return [{"theorem": theorem, "step": at, "expr": dag.exprs[v]} for at, v in enumerate(dag.original, 1)]


def test_every_proof_comes_back_from_its_formulas(demo, attempt):
    for theorem in demo.theorems():
        result = attempt(formulas(demo, theorem))
        assert result.status == "verified" and not any(step.added for step in result.steps), theorem


def test_an_outline_is_finished_and_ready_to_paste(attempt, metamath_accepts):
    result = attempt(OUTLINE)
    assert result.status == "verified" and [step.step for step in result.steps if not step.added] == [
        1,
        2,
        3,
        4,
    ]
    assert len(result.steps) == 6
    assert "draft $p |- ( ch -> ( ph -> th ) ) $=" in result.text
    assert metamath_accepts(DEMO.read_text() + result.text)


def test_the_restrictions_of_a_new_theorem_are_worked_out(attempt, metamath_accepts):
    result = attempt("|- ( ( ph -> ps ) -> all x ( ph -> ps ) )\n")
    assert result.disjoint == [("ph", "x"), ("ps", "x")] and "$d ph x $. $d ps x $." in result.text
    assert metamath_accepts(DEMO.read_text() + result.text)


def test_a_restriction_that_cannot_hold_is_never_granted(attempt):
    result = attempt("|- ( all x ph -> all x all x ph )\n")
    assert result.status == "incomplete" and "$d would be broken" in result.diagnostics[0].message


def test_a_stated_theorem_is_told_the_restriction_that_it_lacks(attempt):
    result = attempt("|- ( p -> A. x p )\n", "nodv", mmtrace.load(FIXTURES / "drafts/goals.mm"))
    assert (result.status, result.diagnostics[0].missing) == ("failed", (("p", "x"),))


def test_later_steps_are_judged_as_if_the_earlier_held(attempt):
    result = attempt("|- ~ ph\n|- ( ph -> ps )\n|- ch\n|- ( th -> ch )\n")
    own = [step.status for step in result.steps if not step.added]
    assert own == ["incomplete", "verified", "incomplete", "verified"]
    assert (result.status, result.proof, result.text) == ("incomplete", None, None)
    assert {each.severity for each in result.diagnostics} == {"warning"}


def test_a_step_that_is_not_found_has_hints(attempt):
    result = attempt("$e |- ( ph -> ps )\n|- ( ph -> ch )\n")
    assert ("chain", ["|- ( ps -> ch )"]) in result.steps[-1].nearest


def test_a_line_that_is_not_found_is_done_without_if_it_can_be(attempt):
    result = attempt("$e |- ( ph -> ps )\n$e |- ( ps -> ch )\n|- ( th -> ch )\n|- ( th -> ( ph -> ch ) )\n")
    assert result.status == "verified" and result.steps[2].status == "incomplete"


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ({"label": "ax-mp", "premises": [1, 2]}, []),
        ({"label": "ax-mp"}, []),
        ({"premises": [2, 1]}, []),
        ({"label": "ax-mp", "premises": [2, 1]}, ["premises-replaced"]),
        ({"label": "ax-k"}, ["label-replaced"]),
        ({"label": "modus-ponens", "premises": [1, 99]}, ["label-replaced"]),
        ({"label": "chain", "premises": [3]}, ["label-replaced"]),
    ],
)
def test_what_is_given_is_tried_first(attempt, given, expected):
    exprs = ["|- ph", "|- ( ph -> ( ps -> ph ) )", "|- ( ps -> ph )"]
    rows = [{"step": step, "expr": expr} for step, expr in enumerate(exprs, 1)]
    result = attempt([*rows[:2], rows[2] | given], "weaken")
    assert (result.status, codes(result)) == ("verified", expected)
    assert result.steps[-1][3:5] == ("ax-mp", (1, 2))


def test_restating_a_theorem_is_warned_of(attempt):
    assert codes(attempt("$e |- ch\n|- ( th -> ch )\n")) == ["restates"]
    assert codes(attempt("$e |- ~ ch\n|- ( th -> ~ ch )\n")) == []


@pytest.mark.parametrize(
    ("draft", "options", "status", "labels", "code"),
    [
        ("|- B", {}, "verified", ["chosen"], "restates"),
        ("|- B", {"forbid": "ax-cho*"}, "incomplete", [None], "not-found"),
        ("|- D", {}, "incomplete", [None], "not-found"),
        ("resting |- D", {}, "incomplete", ["resting"], "cites-unproved"),
        ("|- E", {}, "verified", ["chosen", "ax-be", "mp"], None),
        ("|- E", {"forbid": ["ax-be"]}, "verified", ["ax-old"], "cites-discouraged"),
        ("ax-old |- E", {}, "verified", ["ax-old"], "cites-discouraged"),
        ("ax-old |- E", {"forbid": "ax-be", "forbid_discouraged": True}, "incomplete", [None], "not-found"),
        ("|- F", {}, "verified", ["ax-mine"], "cites-mathbox"),
        ("|- F", {"theorem": "own"}, "verified", ["ax-mine"], "restates"),
        ("ax-mine |- F", {"theorem": "early"}, "incomplete", [None], "not-found"),
    ],
)
def test_the_policy_of_citations(attempt, draft, options, status, labels, code):
    result = attempt(draft, database=POLICY, **options)
    assert (result.status, [step.label for step in result.steps]) == (status, labels)
    assert next(iter(codes(result)), None) == code
    assert result.gaps == (["open"] if labels == ["resting"] else [])


def test_a_glob_that_forbids_nothing_is_warned_of():
    assert mmtrace.check(POLICY, "|- A", forbid="ax-chioce").diagnostics[0].code == "forbid-unmatched"


AMBIGUOUS = """$c w |- a b $. $v x y $. wx $f w x $. wy $f w y $.
none $a w $. wa $a w a $. wb $a w b $. both $a w x y $. start $a |- a b $.
${ double.1 $e |- a x $. double $a |- a x x $. $}
${ drop.1 $e |- x b b b y $. drop $a |- x a y $. $}
"""
LEFT_RECURSIVE = """$c n |- 0 ' even $. $v x $. nx $f n x $. zero $a n 0 $. next $a n x ' $.
base $a |- even 0 $. ${ skip.1 $e |- even x $. skip $a |- even x ' ' $. $}
"""


@pytest.mark.parametrize(
    ("source", "draft"),
    [(AMBIGUOUS, "|- a b b\n|- a b a\n"), (LEFT_RECURSIVE, "|- even 0 ' ' ' ' ' '\n")],
    ids=["ambiguous", "left-recursive"],
)
def test_other_grammars(attempt, metamath_accepts, source, draft):
    result = attempt(draft, database=parse(source))
    assert any(step.added for step in result.steps) and metamath_accepts(source + result.text)


def test_a_formula_too_deep_for_a_tree(attempt):
    deep = "~ " * 400 + "ph"
    assert attempt(f"$e |- {deep}\n|- ( ps -> {deep} )\n", effort="default").status == "verified"


def test_nothing_carries_over_between_calls(attempt):
    drafts = [OUTLINE, "|- ( ch -> ( ph -> th ) )\n", "|- ( ph -> all x ph )\n", "$e |- ph\n|- ~ ~ ph\n"]
    alone = [attempt(each, database=mmtrace.load(DEMO)) for each in drafts]
    assert [attempt(each) for each in reversed(drafts)] == alone[::-1]
    assert alone[1].status == "incomplete"


@pytest.mark.slow
def test_a_damaged_draft_is_verified_only_if_metamath_accepts_it(attempt, metamath_accepts):
    rng = random.Random(1)
    verified = []
    for number in range(30):
        words = re.findall(r"\S+|\n", OUTLINE + "|- ( ch -> all x ( ph -> th ) )\n" * (number % 2))
        words[rng.randrange(len(words))] = rng.choice(["ph", "ps", "ch", "th", "~ ph", "all x ph", ""])
        result = attempt(" ".join(words))
        assert (result.text is not None) == (result.status == "verified")
        verified += [result.text.replace("draft", f"draft{number}")] if result.text else []
    assert 0 < len(verified) < 30 and metamath_accepts(DEMO.read_text() + "".join(verified))


def test_only_the_machine_says_verified(attempt, monkeypatch):
    from mmtrace.importer.drafts.filling import Filling

    monkeypatch.setattr(Filling, "number", lambda self, premise: 1)
    result = attempt(OUTLINE)
    assert (result.status, result.proof) == ("failed", None)


def test_progress_only_rises(demo):
    shares = []
    mmtrace.check(demo, "$e |- ( ps -> ch )\n|- ( ph -> ch )\n", effort="quick", progress=shares.append)
    assert len(shares) > 3 and shares == sorted(shares) and shares[-1] == 1


@pytest.mark.slow
@pytest.mark.parametrize("name", ["hol.mm", "miu.mm", "ql.mm"])
def test_other_logics(attempt, name):
    database = mmtrace.load(debian(name))
    for theorem in database.theorems()[::60]:
        assert attempt(formulas(database, theorem), database=database, effort="default").status == "verified"


@pytest.mark.slow
def test_drafts_that_a_model_wrote_for_set_mm(set_mm, attempt):
    def drafts(name):
        return re.split(r"(?m)^# \S+\n", (ROOT / f"benchmarks/drafts/{name}.txt").read_text())[1:]

    for text in drafts("careful") + drafts("outlines")[:2]:
        assert attempt(text, database=set_mm, effort="default").status == "verified"
    for text in drafts("false"):
        assert attempt(text, database=set_mm).status == "incomplete"
