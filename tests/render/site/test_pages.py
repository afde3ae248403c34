"""The site, in Chromium."""

import re
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect
from support import FIXTURES, debian

import mmtrace
from mmtrace.commands.site import site
from mmtrace.reorder import reorder

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pages") / "a site #1"
    site(FIXTURES / "site.mm", folder)
    return folder


@pytest.fixture
def at(browse, folder):
    return partial(browse, folder.as_uri(), offline=True)


def test_the_contents_follow_the_headings(at):
    page = at()
    expect(page.locator(".tree .outline")).to_have_text(["1", "1.1", "2", "2.0.0.1", "2.0.1"])
    expect(page.locator(".tree .size")).to_have_text(["5", "2", "10", "5", "5"])
    expect(page.locator(".warning a")).to_have_text(["hole", "wrong"])
    page.click(".tree a")
    expect(page.locator("h1")).to_have_text("Terms, and (x ⊕ y)")
    expect(page.locator(".statements li > :first-child")).to_have_text(["to", "tf", "tplus"])
    page.click(".prose a")
    expect(page.locator(".trail p").first).to_have_text("Contents › Terms, and (x ⊕ y) › Rules")  # noqa: RUF001


def test_the_page_of_an_axiom_and_of_a_theorem(at):
    page = at("#join")
    expect(page.locator(".prose")).to_have_text("Two theorems make a sum, (x ⊕ y). Compare any.")
    expect(page.locator(".assertion dd")).to_have_text(["⊢ x", "⊢ y", "⊢ (x ⊕ y)", "x y"])
    expect(page.locator(".relations a")).to_have_text(["sum", "hole"])
    page.keyboard.press("]")
    expect(page.locator(".relations h2")).to_have_text("Rests on 2 axioms")
    expect(page.locator(".relations a")).to_have_text(["any", "join"])


def test_no_page_is_lost(at):
    page = at()
    database = mmtrace.load(FIXTURES / "site.mm")
    for label in database.axioms() + database.theorems():
        page.evaluate("label => location.hash = label", label)
        expect(page.locator("h1")).to_have_text(label)
        page.keyboard.press("a")
        page.keyboard.press("a")
        assert page.title() == f"{label} · site.mm"
    page.evaluate("location.hash = 'toString%'")
    expect(page.locator(".notice")).to_contain_text("has no axiom or theorem")


def test_a_comment_stays_text(at):
    page = at("#__proto__")
    expect(page.locator(".prose")).to_contain_text('<script>document.title = "run"</script> javascript:')
    assert (
        page.inner_html(".prose b") == "bold"
        and page.locator(".prose :is(a[href^=javascript], img, [onclick], [onerror])").count() == 0
    )


@pytest.mark.parametrize(
    ("label", "badge", "warning"),
    [
        ("hole", "incomplete", "This proof is incomplete"),
        ("wrong", "failed", "expected: |- f f o"),
        ("far", "rests on a gap", "not proved: hole"),
        ("on-wrong", "rests on a gap", "not proved: wrong"),
    ],
)
def test_a_gap_is_marked_with_all_that_rests_on_it(at, label, badge, warning):
    page = at(f"#{label}")
    expect(page.locator(".title .badge")).to_have_text(badge)
    expect(page.locator(".warning")).to_contain_text(warning)


@pytest.mark.parametrize(
    ("query", "found"),
    [
        ("SUM", ["SUM", "sum", "join"]),
        ("upper ca", ["SUM"]),
        ("nobody", []),
        ("( x ⊕ y )", ["tplus", "join"]),
        ("f wrong", ["wrong", "on-wrong"]),
    ],
)
def test_search(at, query, found):
    page = at("#any")
    page.keyboard.press("/")
    page.keyboard.type(query)
    expect(page.locator("h1")).to_contain_text(re.compile(f"statements? for “{re.escape(query)}”"))
    assert page.locator(".statements li > :first-child a").all_text_contents() == found


def test_from_a_search_to_a_step_and_back_by_keyboard(at):
    page = at()
    page.keyboard.press("/")
    page.keyboard.type("lower")
    page.keyboard.press("Enter")
    expect(page.locator("h1")).to_have_text("sum")
    page.keyboard.press("j")
    expect(page.locator(".about")).to_have_text("any Every term is a theorem.")
    page.keyboard.press("Enter")
    expect(page.locator("h1")).to_have_text("any")
    page.go_back()
    expect(page.locator(".chosen .number").first).to_have_text("1")
    page.go_back()
    expect(page.locator("h1")).to_have_text("1 statement for “lower”")
    page.go_back()
    expect(page.locator("h1")).to_have_text("site.mm")


@pytest.mark.parametrize("scheme", ["light", "dark"])
@pytest.mark.parametrize("address", ["", "#?section=1", "#?q=o", "#sum/3", "#wrong", "#sum?view=compare"])
def test_a_phone_in_light_and_dark(at, scheme, address):
    page = at(address, width=360, color_scheme=scheme, has_touch=True)
    is_dark = "getComputedStyle(document.body).backgroundColor.match(/\\d+/)[0] < 128"
    assert page.evaluate(is_dark) == (scheme == "dark")
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_a_real_database_from_a_static_host(browse, tmp_path):
    site(debian("hol.mm"), tmp_path / "hol")
    dag = mmtrace.read_proof(debian("hol.mm"), "ax11").dag
    handler = partial(SimpleHTTPRequestHandler, directory=tmp_path)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            page = browse(f"http://127.0.0.1:{server.server_port}/hol", "#ax11")
            page.keyboard.press("a")
            page.keyboard.press("n")
            order = reorder(dag, "no-worse", effort="quick").order
            assert page.locator(".step .formula").all_text_contents() == [dag.exprs[each] for each in order]
        finally:
            server.shutdown()
