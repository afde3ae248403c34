"""Comments and the font, as Chromium shows them."""

import pytest
from support import FIXTURES

import mmtrace

pytestmark = pytest.mark.slow


def test_a_comment_keeps_its_layout_and_formulas_have_their_font(browse, tmp_path):
    mmtrace.site(FIXTURES / "cases/markup.mm", tmp_path / "site")
    page = browse((tmp_path / "site").as_uri(), "#m3")
    assert page.inner_text(".prose pre") == " row1    a   b\n row2    c   p"
    assert page.inner_text(".prose td[colspan='2']") == "wide"
    assert page.inner_text(".prose a[href='https://example.org/x']") == "link text"
    statuses = "document.fonts.ready.then((fonts) => [...fonts].map((font) => font.status))"
    assert page.evaluate(statuses) == ["loaded", "loaded"]
    assert "Open Font License" in (tmp_path / "site/FONT-LICENSE.txt").read_text()
