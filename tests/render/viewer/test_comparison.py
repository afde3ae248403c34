"""The two orders side by side, in Chromium."""

import pytest
from playwright.sync_api import expect
from support import DEMO

from mmtrace.exporter import Proof, open_source, read_proof
from mmtrace.render import report, viewer
from mmtrace.reorder import Dag, board_sizes, claims, configurations, reorder
from mmtrace.verifier import printable

pytestmark = pytest.mark.slow

COMPARE = "#?view=compare"


@pytest.fixture
def page(visit, ladder, demo):
    return visit(viewer(ladder, database=demo), COMPARE)


def vertices(page, selector):
    return page.eval_on_selector_all(selector, "all => all.map(each => Number(each.dataset.vertex))")


def fits_its_width(page):
    return page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_the_boards_play_the_pebbling_game(page, ladder):
    order = reorder(ladder.dag).order
    assert vertices(page, "#before .row") == ladder.dag.original and vertices(page, "#after .row") == order
    page.keyboard.press("Home")
    for before, after in zip(configurations(ladder.dag), configurations(ladder.dag, order), strict=True):
        assert (vertices(page, "#before .board li"), vertices(page, "#after .board li")) == (before, after)
        assert (
            set(vertices(page, "#after .lifetimes .live")) == set(vertices(page, ".node.live")) == set(after)
        )
        page.keyboard.press("ArrowRight")
    expect(page.locator("#position")).to_have_text("Step 12 of 12")


def test_buttons_slider_and_chart_move_in_time(page):
    position = page.locator("#position")
    page.locator("#time").fill("7")
    page.keyboard.press("ArrowRight")
    expect(position).to_have_text("Step 8 of 12")
    page.click("#back")
    page.click("#back")
    page.click("#forward")
    expect(position).to_have_text("Step 7 of 12")
    page.click("#chart", position={"x": 1, "y": 30})
    expect(position).to_have_text("Step 1 of 12")


def test_playing_stops_at_the_end_and_starts_again(page):
    page.clock.install()
    page.keyboard.press("Space")
    page.clock.run_for(60_000)
    expect(page.locator("#position")).to_have_text("Step 12 of 12")
    expect(page.locator("#play")).to_have_attribute("aria-pressed", "false")
    page.clock.pause_at(page.evaluate("Date.now()") / 1000 + 3600)
    page.click("#play")
    page.keyboard.press("Space")
    page.clock.run_for(60_000)
    expect(page.locator("#position")).to_have_text("Step 1 of 12")


@pytest.mark.parametrize("place", ["#before .row", "#after .row", ".node"])
def test_pointing_marks_premises_and_users_everywhere(page, place):
    page.hover(f"{place}[data-vertex='3']")
    for marked in ("#before .row", "#after .row", "#after .lifetimes path", ".node"):
        found = [sorted(vertices(page, f"{marked}.{role}")) for role in ("pointed", "premise", "user")]
        assert found == [[3], [1, 2], [5, 10]]
    assert page.locator(".edge.premise").count() == page.locator(".edge.user").count() == 2
    assert page.locator("#chart .spot").count() == 10
    page.hover("h1")
    assert page.locator(".comparison :is(.pointed, .premise, .user)").count() == 0


def test_a_click_goes_to_a_step_and_the_arrows_go_on(page):
    page.click("#before-8")
    expect(page.locator("#position")).to_have_text("Step 9 of 12")
    page.keyboard.press("ArrowUp")
    assert vertices(page, ".row.pointed") == [7, 7]
    expect(page.locator("#detail")).to_contain_text("was 8")
    page.keyboard.press("Escape")
    assert vertices(page, ".row.pointed") == []


def test_a_bar_runs_from_a_step_to_its_last_use(page):
    bar = page.locator("#before .lifetimes [data-vertex='3']").bounding_box()
    for row, end in (("#before-3", bar["y"] + 3), ("#before-10", bar["y"] + bar["height"] - 3)):
        box = page.locator(row).bounding_box()
        assert box["y"] <= end <= box["y"] + box["height"]


def test_switching_policy(page, ladder):
    page.select_option("#policy", "random")
    assert vertices(page, "#after .row") == reorder(ladder.dag, "random").order
    page.keyboard.press("p")
    result = reorder(ladder.dag, "su")
    assert vertices(page, "#after .row") == result.order
    expect(page.locator("#metrics .after").nth(1)).to_have_text(str(result.reordered.cumulative_cost))


def test_the_stack_replay(page, ladder):
    page.keyboard.press("s")
    page.keyboard.press("Home")
    stack = []
    for state in ladder.stack_states():
        rest = len(stack) - state.popped
        assert vertices(page, "#after .spent") == stack[rest:]
        stack[rest:] = [state.step - 1]
        assert vertices(page, "#before .board li") == stack
        page.keyboard.press("ArrowRight")
    expect(page.locator("#position")).to_have_text("Move 13 of 13")
    page.click("#stack")
    expect(page.locator("#position")).to_have_text("Step 12 of 12")


def test_ascii_is_a_click_away(page):
    places = page.locator(".conclusion dd, #after-11 .formula")
    expect(places).to_have_text(["⊢ (φ → ¬ θ)"] * 2)
    page.click("#ascii")
    expect(places).to_have_text(["|- ( ph -> ~ th )"] * 2)


def test_hiding_the_boards_and_zooming(page):
    sizes = [
        page.locator(selector).bounding_box()["height"] for selector in ("#after .listing", ".canvas svg")
    ]
    page.keyboard.press("b")
    page.keyboard.press("+")
    assert page.locator("#after .listing").bounding_box()["height"] > sizes[0]
    assert page.locator(".canvas svg").bounding_box()["height"] > sizes[1]


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_a_phone_in_light_and_dark(visit, ladder, demo, scheme):
    page = visit(viewer(ladder, database=demo), COMPARE, width=360, color_scheme=scheme, has_touch=True)
    is_dark = "getComputedStyle(document.body).backgroundColor.match(/\\d+/)[0] < 128"
    assert fits_its_width(page) and page.evaluate(is_dark) == (scheme == "dark")
    page.tap("#dark")
    assert page.evaluate(is_dark) != (scheme == "dark")
    page.tap("#after-3")
    assert vertices(page, ".node.pointed") == [3]


@pytest.mark.parametrize("premises", [[[]], [[2, 1], [], [1]]])
def test_a_bare_dag(visit, premises):
    dag = Dag(premises, weights=[5] * len(premises))
    page = visit(viewer(Proof(dag)), COMPARE)
    for key in ("s", "a", "End"):
        page.keyboard.press(key)
    assert vertices(page, "#before .row") == dag.original and vertices(page, "#after .board li") == [0]
    expect(page.locator("#after .caption")).to_contain_text("weight 5 live")
    expect(page.locator("#stack")).to_be_hidden()


def test_hostile_names_stay_text(visit, hostile_texts):
    chain = [[], *([vertex] for vertex in range(len(hostile_texts) - 1))]
    dag = Dag(chain, theorem=hostile_texts[0], labels=hostile_texts, exprs=hostile_texts)
    page = visit(viewer(Proof(dag)), COMPARE, width=360)
    shown = list(map(printable, hostile_texts))
    assert page.title() == f"{shown[0]} · mmtrace" and page.text_content("h1") == shown[0]
    for cells in ("#after .row .label", "#after .row .formula"):
        assert page.locator(cells).all_text_contents() == shown
    assert page.locator(".node .label").all_text_contents()[2] == "<img src…"
    assert page.locator("img").count() == 0 and fits_its_width(page)


def test_hostile_typesetting_stays_text(visit, hostile_database):
    page = visit(viewer(read_proof(hostile_database, ".."), database=hostile_database))
    expect(page.locator(".conclusion dd")).to_have_text("|- <i>a b")
    assert page.locator("img, i").count() == 0


def test_the_largest_proof_of_set_mm(visit, set_mm):
    proof = read_proof(set_mm, "fouriersw")
    page = visit(viewer(proof, effort="quick", database=set_mm), COMPARE)
    page.keyboard.press("End")
    assert page.locator("#after .row").count() == len(proof.dag) == 1770
    expect(page.locator("#after .row.current")).to_be_in_viewport()
    expect(page.locator(".node.current")).to_be_in_viewport()


@pytest.mark.parametrize("width", [360, 1200])
def test_the_report_shows_its_plots_and_leads_to_a_viewer(visit, width):
    with open_source(DEMO) as source:
        page = visit(report(source, search=True), width=width)
    assert page.eval_on_selector_all("img", "all => all.map(each => each.naturalWidth > 0)") == [True] * 3
    assert fits_its_width(page)
    page.click("#leaders [href^='proofs/mp2.html']")
    expect(page.locator("h1")).to_have_text("mp2")


def test_a_claim_has_its_own_mark_on_the_board(visit, backward):
    page = visit(viewer(backward, policy="black-white"), COMPARE)
    order = reorder(backward.dag, "black-white").order
    owed = claims(backward.dag, order)
    assert owed and set(vertices(page, "#after .lifetimes .claim")) == set(owed)
    page.keyboard.press("Home")
    for time, size in enumerate(board_sizes(backward.dag, order)):
        assert page.locator("#after .board li").count() == size
        steps = [step for step, vertex in enumerate(order, 1) if owed.get(vertex, step) <= time + 1 < step]
        marks = page.locator("#after .board .claim .owed").all_text_contents()
        assert marks == [f"to be shown, at step {step}" for step in steps]
        page.keyboard.press("ArrowRight")
