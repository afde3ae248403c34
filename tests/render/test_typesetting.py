import pytest
from hypothesis import given
from hypothesis import strategies as st

from mmtrace.render.typesetting import definitions, plain_text, typeset


def test_strings_may_hold_quotes_comments_and_semicolons():
    comment = (
        """$t htmldef "a" as "no"; althtmldef /* why */ '"' as "/*;"""
        + '""'
        + """" + 'it''s';
        latexdef "b" as "no"; althtmldef "broken"; althtmldef "c" as "yes"; /* althtmldef "d" as "no";"""
    )
    assert definitions([comment]) == {'"': "/*;\"it's", "c": "yes"}


@pytest.mark.parametrize(
    ("html", "text"),
    [
        ('<SPAN STYLE="color:blue">&phi;</SPAN>', "φ"),
        ("&nbsp;&rarr;\n ", " → "),
        ("f<SUP>-1</SUP>", "f⁻¹"),
        ("Z<sub>&ge;</sub>", "Z≥"),
        ("x<sup>op</sup>", "x^op"),
        ("&lt;b&gt;", "<b>"),
        ("<IMG SRC='x.gif'>", ""),
    ],
)
def test_plain_text(html, text):
    assert plain_text(html) == text


def test_terms_do_not_run_together():
    html = {"E.": "&exist;", "e.": " &isin; ", "Prime": "P", "gif": "<img>"}
    assert typeset(["( E. p e. Prime gif < ( p ) )"], html, {"p"}) == ["(∃p ∈ P gif < (p))"]


def test_a_variable_that_would_look_like_a_constant_keeps_its_ascii():
    html = {".+": " <u>+</u> ", "+": " + "}
    assert typeset(["x .+ y"], html, {".+"}) == ["x + y"]
    assert typeset(["x .+ y", "x + y"], html, {".+"}) == ["x .+ y", "x + y"]


@given(st.lists(st.sampled_from(["<", ">", "<![", "<!", "<sub>", "</sup>", "&#", "&", "x", " ", "/*", "'"])))
def test_no_definition_can_lose_a_symbol(pieces):
    html = definitions([f'althtmldef "a" as "{"".join(pieces)}";'])
    assert typeset(["a"], html, set())[0]
