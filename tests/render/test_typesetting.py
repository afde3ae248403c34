import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import debian

from mmtrace.render.typesetting import definitions, glyph, glyphs
from mmtrace.render.viewer.records import notation_record
from mmtrace.verifier import load
from mmtrace.verifier.database import declarations


def texts(symbols, shown):
    return ["".join(text for text, _ in shown.get(each, [(each, "")])).strip() for each in symbols]


def test_strings_may_hold_quotes_comments_and_semicolons():
    comment = (
        """$t althtmldef "d" as "first"; htmldef "a" as "A"; althtmldef /* why */ '"' as "/*;"""
        + '""'
        + """" + 'it''s';
        latexdef "b" as "no"; althtmldef "broken"; althtmldef "c" as "yes"; /* althtmldef "d" as "no";"""
    )
    assert definitions([comment]) == {"d": "first", "a": "A", '"': "/*;\"it's", "c": "yes"}


def test_htmldef_is_used_only_without_althtmldef_and_without_a_picture():
    comment = """$t althtmldef "a" as "alt"; htmldef "a" as "no"; htmldef "b" as "&beta;";
        htmldef "c" as "<IMG SRC='c.gif'><SUB>1</SUB>";"""
    assert definitions([comment]) == {"a": "alt", "b": "&beta;"}


def test_plus_joins_the_strings_of_a_symbol_too():
    assert definitions(["""$t althtmldef "-" +\n '>' as "&rarr" /* + */ + ";";"""]) == {"->": "&rarr;"}


def test_an_open_string_ends_with_its_line():
    assert definitions(['$t althtmldef "a" as "open;\n althtmldef "b" as "B";']) == {"b": "B"}


@pytest.mark.parametrize(
    ("html", "runs"),
    [
        ('<SPAN STYLE="color:blue">&phi;</SPAN>', [("φ", "")]),
        ("&nbsp;&rarr;\n ", [(" → ", "")]),
        ("f<SUP>-1</SUP>", [("f", ""), ("-1", "sup")]),
        ("<U>lcm</U>", [("l\u0332c\u0332m\u0332", "")]),
        ('<FONT SIZE="+1">&cap;</FONT>', [("⋂", "")]),
        ("&lt;b&gt;", [("<b>", "")]),
        ("<IMG SRC='x.gif'>&#x202e;", []),
    ],
)
def test_a_glyph_is_styled_text(html, runs):
    assert glyph(html) == runs


@pytest.mark.parametrize(
    ("html", "shown"),
    [
        ({"[.": "<b>[</b>", "[": "["}, ["[.", "["]),
        ({"v": "&times;", "X.": " &times; ", "x.": "&#215;"}, ["v", "\u00d7", "x."]),
        ({"c": "b", "b": "a", "a": ""}, ["c", "b", "a"]),
        ({"Alpha": "&Alpha;", "A": "A"}, ["Alpha", "A"]),
        ({"F/": "F", "F/_": "<u>F</u>"}, ["F", "F\u0332"]),
    ],
)
def test_of_symbols_that_would_look_alike_one_keeps_its_glyph(html, shown):
    assert texts(html, glyphs(html, html, {"v"})) == shown


PIECES = ["<", ">", "<![", "<!", "<sub>", "</sup>", "<u>", "&#", "&", "a", "b", " ", "/*", "'"]


@given(st.lists(st.lists(st.sampled_from(PIECES), max_size=4).map("".join), min_size=3, max_size=3))
def test_no_definitions_can_lose_or_merge_symbols(htmls):
    symbols = ["a", "b", "ab"]
    html = definitions(
        [f'althtmldef "{symbol}" as "{html}";' for symbol, html in zip(symbols, htmls, strict=True)]
    )
    assert len(set(texts(symbols, glyphs(symbols, html, set()))) - {""}) == 3


@pytest.mark.slow
@pytest.mark.parametrize("name", ["set.mm", "iset.mm", "nf.mm", "hol.mm", "ql.mm"])
def test_different_symbols_look_different(name):
    database = load(debian(name))
    symbols, shown = declarations(database).symbols, dict(notation_record(database)["glyphs"])
    assert len(set(texts(symbols, shown))) == len(symbols) and len(shown) > 0.9 * len(symbols)
