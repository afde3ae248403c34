import re

import pytest
from rich.cells import cell_len
from support import FIXTURES

from mmtrace.exporter import Proof, read_proof
from mmtrace.render import listing
from mmtrace.reorder import Dag, reorder
from mmtrace.reorder.reordering import assess
from mmtrace.verifier import printable


def listed(proof, policy="su,cumul-su", **options):
    return listing(proof, reorder(proof.dag, policy), **options)


def test_the_listing_of_mp2(mp2):
    assert listed(mp2, "min-cost") == """\
mp2: 5 steps, policy min-cost

Modus ponens twice.

$e  mp2.1  |- ph
$e  mp2.2  |- ps
$e  mp2.3  |- ( ph -> ( ps -> ch ) )
$p  mp2    |- ch

step  was  live  premises  label  expression
   1    2  1 ▪             mp2.1  |- ph
   2    3  2 ▪▪            mp2.3  |- ( ph -> ( ps -> ch ) )
   3    4  1 ▪   1,2       ax-mp  |- ( ps -> ch )
   4    1  2 ▪▪            mp2.2  |- ps
   5    5  1 ▪   4,3       ax-mp  |- ch

                     before   after
space                     3       2  -33.3%
cumulative cost           9       7  -22.2%
mean index distance    2.00    1.50  -25.0%
adjacency rate         0.50    0.50

Cumulative cost is proved optimal.
"""  # fmt: skip


def test_a_step_cited_twice_shows_both_citations(demo):
    assert re.search(r" 3,3,4 +mp2 ", listed(read_proof(demo, "twice")))


def test_the_statement_has_its_own_disjoint_variables_but_no_dummies(demo):
    assert re.search(r"(?m)^\$d +x y ph$", listed(read_proof(demo, "vacuous2")))
    assert "$d" not in listed(read_proof(demo, "self"))


def test_optimality_is_claimed_only_when_proved(ladder):
    assert "Not proved optimal" in listed(ladder, "original")
    open_search = reorder(ladder.dag)._replace(lower_bound=12, optimal=False)
    assert "not proved optimal; no order goes below 12" in listing(ladder, open_search)


def test_sorting_is_exact_only_on_an_unweighted_tree(mp2, ladder):
    assert "Cumulative cost is proved optimal" in listed(mp2, "cumul-pred")
    assert "Space is proved optimal: su is exact" in listed(mp2, "su,cumul-su")
    assert "exact" not in listed(ladder, "su") + listed(Proof(mp2.dag.with_weights([1, 2, 3, 4, 5])), "su")


def test_colour_adds_nothing_but_escapes(ladder):
    coloured = listed(ladder, colour=True)
    assert "\x1b[" in coloured
    assert re.sub(r"\x1b\[\d+m", "", coloured) == listed(ladder)


@pytest.mark.parametrize("width", [50, 64, 80, 100])
def test_long_formulas_and_premise_lists_fit_the_width(width):
    formula = "|- " + " -> ".join(["( 定理 /\\ ps )"] * 30)
    dag = Dag([[]] * 30 + [list(range(30))], labels=["rule"] * 31, exprs=[formula] * 31)
    text = listed(Proof(dag), width=width)
    assert max(map(cell_len, text.splitlines())) <= width
    assert text.count("定理") == 30 * 32


def test_a_bare_dag_in_any_numbering():
    text = listed(Proof(Dag([[2, 1], [], [1]], weights=[1, 5, 2])))
    assert text.startswith("proof: 3 steps, policy su,cumul-su, weighted, unchecked\n\nstep  was  live")
    assert re.findall(r"(?m)^ +(\d) +\d +(\d) ▪+ *(\S*)$", text) == [
        ("1", "5", ""),
        ("2", "7", "1"),
        ("3", "1", "2,1"),
    ]


def test_one_step_has_no_distance():
    assert re.search("(?s)mean index distance +n/a +n/a.*no other order", listed(Proof(Dag([[]]))))


def test_hostile_text_stays_text(hostile):
    text = listed(Proof(Dag([[]], theorem=hostile, labels=[hostile], exprs=[hostile])), width=200)
    assert text.replace("\n", "").isprintable()
    assert text.count(printable(hostile)) >= 3


@pytest.mark.slow
def test_prmunb(set_mm):
    text = listed(read_proof(set_mm, "prmunb"))
    assert re.search(r"space +9 +6 .*\ncumulative cost +224 +137 ", text)
    assert re.search(r"(?m)^ +42 +1 +2 ▪▪ +nnnn0 ", text)


def test_a_claim_has_a_row_and_a_mark_of_its_own(mp2):
    text = listing(mp2, assess(mp2.dag, "black-white", [1, 2, 3, 4, 0], 7))
    assert "5 steps, policy black-white, 1 claim\n" in text and "those with claims too" in text
    assert [" ".join(line.split()) for line in text.splitlines() if "▪" in line or "▫" in line][2:] == [
        "3 4 1 ▪ 1,2 ax-mp |- ( ps -> ch )",
        "▫ 2 ▪▫ to be shown, at step 5: |- ps",
        "4 5 1 ▫ 5,3 ax-mp |- ch",
        "5 1 1 ▪ mp2.2 |- ps",
    ]


def test_the_description_follows_the_title():
    proof = read_proof(FIXTURES / "cases/described.mm", "weak")
    assert listing(proof, proof.reorder()).split("\n\n")[1] == "Anything implies a known fact."


def test_abbreviations_are_defined_once_and_used_in_the_steps():
    exprs = [f"|- ( ( a + b + c + d + e ) = {n} )" for n in range(20)]
    proof = Proof(Dag([[]] + [[n] for n in range(19)], exprs=exprs))
    text = listing(proof, proof.reorder(), abbreviate=True)
    assert "let  $A  := ( a + b + c + d + e )\n" in text and text.count("|- ( $A = ") == 20
    assert exprs[-1] in text
