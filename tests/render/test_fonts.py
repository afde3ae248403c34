import io
import re
from base64 import b64decode

import pytest
from fontTools.ttLib import TTFont
from support import debian

from mmtrace.render import fonts
from mmtrace.render.typesetting import definitions, glyph
from mmtrace.verifier import load


def faces(style):
    return [TTFont(io.BytesIO(b64decode(data))) for data in re.findall(r"base64,([^)]*)\)", style)]


def characters(font):
    return set(map(chr, font.getBestCmap()))


def test_a_font_has_only_what_the_notation_needs_and_comes_with_its_licence():
    style = fonts.font_style([[("⦋⦌", "")], [("φ", "sub i")]])
    upright, italic = faces(style)
    assert {each for each in characters(upright) if not each.isascii()} == set("⦋⦌φ\xa0")
    assert characters(italic) == {"φ"}
    [(_, licence)] = fonts.licence_files()
    assert b"SIL OPEN FONT LICENSE" in licence and licence.decode() in style
    assert "STIX" not in upright["name"].getBestFullName()  # the licence reserves that name


def test_without_notation_there_is_no_font():
    assert fonts.font_style([]) == ""


def test_a_matplotlib_without_its_fonts_is_no_error(monkeypatch, tmp_path):
    monkeypatch.setattr(fonts, "_folder", lambda: tmp_path)
    assert fonts.font_style([[("⦋", "")]]) == "" and fonts.licence_files() == []


@pytest.mark.slow
def test_the_font_has_the_notation_of_set_mm():
    glyphs = [glyph(html) for html in definitions(load(debian("set.mm")).typesetting()).values()]
    needed = {character for each in glyphs for text, _ in each for character in text}
    assert needed - characters(faces(fonts.font_style(glyphs))[0]) == {"✚"}  # which DejaVu has
