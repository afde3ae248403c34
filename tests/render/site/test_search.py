"""The site's search, in Chromium."""

import pytest
from playwright.sync_api import expect
from support import FIXTURES

import mmtrace

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def search(browser, tmp_path_factory):
    """A function from a query to the labels that it finds, and the page. One page serves all the tests."""
    folder = tmp_path_factory.mktemp("search")
    mmtrace.site(FIXTURES / "notation.mm", folder)
    page, errors = browser.new_page(offline=True), []
    page.on("pageerror", errors.append)
    page.goto(f"{folder.as_uri()}/index.html")
    page.wait_for_selector("h1")

    def found(query):
        page.fill("#search", query)
        expect(page.locator("h1", has_text="statement")).to_contain_text(f"for “{query}”")
        assert errors == []
        return page.locator(".statements li > :first-child a").all_text_contents()

    found.page = page
    return found


@pytest.mark.parametrize(
    ("query", "labels"),
    [
        ("( x + y ) = ( y + x )", ["commute"]),
        ("x+y=y+x", ["commute"]),
        ("x·(y+z)", ["spread"]),
        ("x*(y+z)=x*y+x*z", ["spread"]),
        ("( x + x )", ["doubles"]),  # one name is one variable, and two names are two
        ("x+0=x", ["neutral", "old"]),  # the second has it the other way round
        ("S(0)", ["one-is"]),  # the database has no such brackets
        ("( _ + 0 ) = _", ["goal", "neutral", "step", "old"]),
        ("( ?x + 0 ) = ?x", ["goal", "neutral", "step", "old"]),
        ("( _ * ( _ + _ ) )", ["spread"]),
        ("( _ -> b = _ )", ["sym"]),
        ("p & p -> q => q", ["mp"]),
    ],
)
def test_a_formula(search, query, labels):
    assert search(query) == labels
    assert search.page.locator(".notice").count() == 0


def test_a_wildcard_takes_only_a_subformula(search):
    assert search("all _ in _ _ in S _") == ["within"]
    search("all _ S _")  # `a in b a in` is balanced, but is no subformula
    expect(search.page.locator(".notice")).to_contain_text("No statement has all")


@pytest.mark.parametrize(
    ("query", "first"),
    [
        ("Even", ["even", "doubles"]),  # the symbol, before the label that differs in case
        ("𝔼", ["even", "doubles"]),  # noqa: RUF001
        ("1", ["one", "one-is"]),
        ("commutativity of additions", ["commute"]),
        ("distributive law", ["spread"]),
        ("symetric", ["sym"]),
        ("Bezout", ["old"]),
        ("Bézout's", ["old"]),
        ("sums of 2 numbers", ["plus"]),
        ("zero neutral", ["goal"]),
        ("modus tollens", ["mp"]),  # none has both
        ("product", ["times"]),  # a synonym
        ("+(x,y)=+(y,x)", ["commute"]),  # the same symbols in another order
        ("on", ["one", "one-is"]),
    ],
)
def test_words_and_symbols(search, query, first):
    assert search(query)[: len(first)] == first


def test_a_lemma_and_a_discouraged_statement_rank_lower(search):
    found = search("neutral zero")
    assert found[0] == "goal" and {"step", "old"} <= set(found)
    expect(search.page.locator(".statements .badge")).to_have_text(["discouraged"])


@pytest.mark.parametrize(
    "query", ["_", "_ _", "( )", ") (", "\\", "$", "?a ?a", "__proto__", "(" * 300, "😀"]
)
def test_an_odd_query_gets_an_answer(search, query):
    assert isinstance(search(query), list)
