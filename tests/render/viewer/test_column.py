"""The reading column, in Chromium."""

import pytest
from playwright.sync_api import expect
from support import FIXTURES

from mmtrace.exporter import Proof, read_proof
from mmtrace.render import viewer, worksheet
from mmtrace.reorder import Dag, claims, reorder
from mmtrace.verifier import load, printable

pytestmark = pytest.mark.slow

REPEATED = "( a + b + c + d + e )"
COPY = """([selector, from, to]) => {
  const element = document.querySelector(selector);
  if (from === null) getSelection().selectAllChildren(element);
  else getSelection().setBaseAndExtent(element, from, element, to);
  const event = new ClipboardEvent("copy", { clipboardData: new DataTransfer(), bubbles: true });
  element.dispatchEvent(event);
  return event.clipboardData.getData("text/plain");
}"""


@pytest.fixture
def page(visit, ladder, demo):
    return visit(viewer(ladder, database=demo))


@pytest.fixture
def long_page(visit):
    """Six chains of twenty steps, and a conclusion from them."""
    chains = [[] if step % 20 == 0 else [step - 1] for step in range(120)]
    exprs = [f"|- ( {REPEATED} = {step} )" for step in range(121)]
    dag = Dag([*chains, list(range(19, 120, 20))], theorem="long", exprs=exprs)
    return visit(viewer(Proof(dag), policy="original", effort="quick"))


def vertices(page, selector=".step"):
    return page.eval_on_selector_all(selector, "all => all.map(each => Number(each.dataset.vertex))")


def texts(page, selector):
    return [" ".join(text.split()) for text in page.locator(selector).all_text_contents()]


def press(page, keys):
    for key in keys.split():
        page.keyboard.press(key)


def test_the_original_and_the_comparison_are_a_key_away_and_keep_the_step(page, ladder):
    order = reorder(ladder.dag).order
    assert vertices(page) == order
    press(page, "j j j j o")
    assert vertices(page) == ladder.dag.original and vertices(page, ".chosen") == [order[3]]
    assert page.url.endswith(f"#ladder/{order[3] + 1}?order=original")
    press(page, "c")
    assert vertices(page, "#after .row") == order and vertices(page, ".node.pointed") == [order[3]]
    press(page, "a c")
    assert vertices(page) == order and vertices(page, ".chosen") == [order[3]]
    assert texts(page, ".step.last .formula") == ["|- ( ph -> ~ th )"]


def test_a_step_is_explained(visit, demo):
    page = visit(viewer(read_proof(demo, "chain3"), policy="original", database=demo), "#chain3/4")
    assert texts(page, ".about") == ["chain Two implications in a row make one."]
    assert texts(page, ".inference .formula") == [
        *("⊢ (φ → ψ)", "⊢ (ψ → χ)"),
        *("⊢ (ψ → χ)", "⊢ (χ → θ)"),
        *("⊢ (φ → χ)", "⊢ (ψ → θ)"),
    ]
    assert texts(page, ".substitution li") == ["φ := ψ", "ψ := χ", "χ := θ"]
    assert vertices(page, ".needed") == [1, 2]
    press(page, "Enter")
    expect(page.locator("h1")).to_have_text("chain")
    page.go_back()
    expect(page.locator(".chosen > .line .number")).to_have_text("4")


def test_descriptions_are_shown(visit, demo):
    assert texts(visit(viewer(read_proof(demo, "explode"))), ".prose") == [
        "A contradiction implies anything."
    ]
    page = visit(viewer(read_proof(demo, "ladder"), policy="original", database=demo))
    page.click(".step:has(a[href='#explode']) .body")
    expect(page.locator(".about")).to_have_text("explode A contradiction implies anything.")


def test_back_and_forward_go_from_step_to_step(page):
    number = page.locator(".chosen > .line .number")
    page.click(".step.last .body")
    expect(number).to_have_text("12")
    premise = page.locator(".inference a.number").first
    step = premise.text_content()
    premise.click()
    expect(number).to_have_text(step)
    page.go_back()
    expect(number).to_have_text("12")
    page.go_forward()
    page.reload()
    expect(number).to_have_text(step)


def test_a_long_proof_opens_as_an_outline(long_page):
    outline = [*range(19, 120, 20), 120]
    assert vertices(long_page) == outline
    press(long_page, "j j ArrowRight")
    assert vertices(long_page) == [19, *range(20, 39), *outline[1:]]
    press(long_page, "k ArrowLeft")
    assert vertices(long_page) == outline and vertices(long_page, ".chosen") == [39]
    long_page.evaluate("location.hash = 'long/105'")
    expect(long_page.locator(".chosen .explanation")).to_be_in_viewport(ratio=1)
    press(long_page, "f")
    assert vertices(long_page) == list(range(121))
    expect(long_page.locator(".chosen .explanation")).to_be_in_viewport(ratio=1)


def test_back_finds_the_folds_as_they_were_left(long_page):
    long_page.click(".fold")
    rows = vertices(long_page)
    long_page.evaluate("location.hash = 'elsewhere'")
    expect(long_page.locator("h1")).to_have_text("elsewhere")
    long_page.go_back()
    expect(long_page.locator("h1")).to_have_text("long")
    assert vertices(long_page) == rows and len(rows) == 26


def test_a_minor_fact_is_folded_with_all_that_share_it(visit):
    chains = [[0] if step % 20 == 1 else [step - 1] for step in range(1, 121)]
    page = visit(
        viewer(Proof(Dag([[], *chains, list(range(20, 121, 20))])), policy="original", effort="quick")
    )
    assert vertices(page) == [*range(20, 121, 20), 121]
    page.evaluate("location.hash = 'proof/1'")
    expect(page.locator(".chosen")).to_have_attribute("data-vertex", "0")
    assert vertices(page) == [*range(21), *range(40, 121, 20), 121]


def test_a_name_is_written_out_on_demand(long_page):
    last = long_page.locator(".step.last .formula")
    assert texts(long_page, ".names dt, .names dd") == ["$A", REPEATED]
    last.locator(".name").click()
    expect(last).to_have_text(f"|- ( {REPEATED} = 120 )")
    last.locator(".opened").click()
    expect(last).to_have_text("|- ( $A = 120 )")
    press(long_page, "n")
    assert texts(long_page, ".step .formula")[0] == f"|- ( {REPEATED} = 19 )"


def test_copying_writes_names_out(long_page):
    assert long_page.evaluate(COPY, [".step.last .formula", None, None]) == f"|- ( {REPEATED} = 120 )"


def test_copying_gives_ascii(page):
    assert page.evaluate(COPY, [".conclusion dd", None, None]) == "|- ( ph -> ~ th )"
    assert page.evaluate(COPY, [".conclusion dd", 2, 9]) == "ph -> ~ th"
    assert page.evaluate(COPY, [".assertion", None, None]).splitlines()[:2] == [
        "ladder.1 |- ( ph -> ps )",
        "ladder.2 |- ( ps -> ~ ch )",
    ]


def test_a_claim_stands_before_its_first_user(visit, backward):
    page = visit(viewer(backward, policy="black-white"))
    order = reorder(backward.dag, "black-white").order
    rows, owed = vertices(page), claims(backward.dag, order)
    assert owed and vertices(page, ".step:not(.claim)") == order
    for vertex, user in owed.items():
        remark = page.text_content(f".step.claim[data-vertex='{vertex}'] .reason")
        assert remark == f"to be shown, at step {order.index(vertex) + 1}"
        assert rows.index(vertex) < len(rows) - rows[::-1].index(order[user])


def test_an_incomplete_proof_is_marked(visit):
    page = visit(viewer(read_proof(FIXTURES / "site.mm", "hole"), policy="original"), "#hole/1")
    assert texts(page, ".title .badge") == ["incomplete"] and vertices(page, ".unknown") == [0]
    assert texts(page, ".about") == ["? this step is not proved."]


def test_a_proof_that_rests_on_a_gap_is_marked(visit):
    database = load(FIXTURES / "site.mm")
    page = visit(viewer(read_proof(database, "far"), database=database))
    assert texts(page, ".title .badge") == ["rests on a gap"] and texts(page, ".warning .label") == ["hole"]
    assert texts(page, ".step .gap") == ["on-hole"]


def test_a_worksheet_is_not_called_verified(visit, mp2, tmp_path):
    (tmp_path / "mp2.mmp").write_text(worksheet(mp2, reorder(mp2.dag)))
    page = visit(viewer(read_proof(tmp_path / "mp2.mmp", "mp2")), "#mp2/5")
    assert texts(page, ".title .badge") == ["not checked"]
    assert texts(page, ".inference .formula") == ["|- ps", "|- ( ps -> ch )"]


def test_hostile_names_stay_text(visit, hostile_texts):
    chain = [[], *([vertex] for vertex in range(len(hostile_texts) - 1))]
    dag = Dag(chain, theorem="a/b?c%", labels=hostile_texts, exprs=hostile_texts)
    page = visit(viewer(Proof(dag)), width=360)
    for cells in (".reason .label", ".body .formula"):
        assert page.locator(cells).all_text_contents() == list(map(printable, hostile_texts))
    page.click(".step.last .number")
    expect(page.locator(".explanation")).to_contain_text("The conclusion.")
    assert page.locator("img").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_the_names_of_a_real_proof_expand_to_its_formulas(visit, set_mm):
    proof = read_proof(set_mm, "fourierdlem103")
    page = visit(viewer(proof, policy="original", effort="quick", database=set_mm))
    expect(page.locator(".conclusion")).to_be_in_viewport(ratio=1)
    assert page.locator(".step").count() < len(proof.dag) / 3
    press(page, "f a n")
    assert page.locator(".step .body > .formula").all_text_contents() == proof.dag.exprs
