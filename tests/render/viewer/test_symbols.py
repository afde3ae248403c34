"""What a page says of its symbols, in Chromium."""

import pytest
from playwright.sync_api import expect
from support import FIXTURES

import mmtrace
from mmtrace.exporter import Proof
from mmtrace.render import viewer
from mmtrace.reorder import Dag

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("symbols")
    mmtrace.site(FIXTURES / "notation.mm", folder)
    return folder.as_uri()


def test_a_symbol_belongs_to_the_syntax_that_it_stands_in(browse, site):
    page = browse(site, "#within")
    for place, label in enumerate(["every", "member"]):
        page.locator(".assertion .symbol", has_text="∈").nth(place).click()
        expect(page.locator("#meaning .head")).to_have_text(f"∈in{label}")
        page.keyboard.press("Escape")
        expect(page.locator("#meaning")).to_be_hidden()


def test_by_mouse_and_by_keyboard_in_the_viewer(visit):
    database = mmtrace.load(FIXTURES / "notation.mm")
    page = visit(viewer(mmtrace.read_proof(database, "goal"), database=database))
    card = page.locator("#meaning")
    expect(page.locator(".verdict")).to_have_text("verified")
    page.locator(".conclusion .symbol", has_text="+").hover()
    expect(card).to_contain_text("The sum of two numbers.Primitive")
    page.mouse.move(0, 0)
    expect(card).to_be_hidden()
    page.keyboard.press("w")
    expect(card).to_contain_text("provable")
    page.keyboard.press("ArrowRight")
    expect(card).to_contain_text("The number one.Defined by one-is.⊢ 1 = S 0")
    page.keyboard.press("Enter")
    expect(page.locator(".title")).to_have_text("one-isdefinition")
    page.click(".origin a")
    expect(page.locator(".title")).to_have_text("onesyntax")
    expect(page.locator(".origin a")).to_have_text("one-is")


def test_by_touch_on_a_phone(browse, site):
    page = browse(site, "#goal", width=360, has_touch=True)
    page.locator(".step .symbol", has_text="0").last.tap()
    expect(page.locator("#meaning")).to_contain_text("Zero.")
    assert page.url.endswith("#goal") and page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    page.locator(".step .number").first.tap()
    expect(page.locator(".chosen")).to_have_count(1)
    expect(page.locator("#meaning")).to_be_hidden()


def test_a_theorem_lists_its_notation_its_key_steps_and_its_users(browse, site):
    page = browse(site, "#goal")
    page.click(".glossary summary b")
    stated, later = page.locator(".glossary ul").first, page.locator(".glossary ul").last
    expect(stated.locator("code")).to_have_text(["a = b", "( a + b )", "1", "0"])
    expect(later.locator("li")).to_have_text(["(P → Q)( P -> Q )impImplication."])
    expect(page.locator(".pivotal .key-gist")).to_have_text("Lemma for goal. Zero is neutral.")
    page.evaluate("location.hash = 'old'")
    expect(page.locator(".title .badge")).to_have_text("discouraged")
    expect(page.locator(".relations .says")).to_have_text("⊢ 1 = (1 + 0)")


def test_a_hand_written_dag_does_not_look_verified(visit):
    page = visit(viewer(Proof(Dag([[], [0]], theorem="false", exprs=["|- 0 = 0", "|- 0 = 1"]))))
    expect(page.locator(".title .badge")).to_have_text("not checked")
    assert page.locator(".verdict").count() == 0 and "not checked" in page.inner_text(".warning")
