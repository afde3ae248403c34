"""The font for formulas, so that a reader needs no mathematical font installed.

It is cut from the STIX fonts that come with matplotlib, down to the characters of one database's notation.
"""

import io
import string
from base64 import b64encode
from collections.abc import Iterable
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path

from mmtrace.render.typesetting import Glyph

_UPRIGHT, _ITALIC = "mmtrace formulas", "mmtrace formulas italic"
_FILES = {_UPRIGHT: "STIXGeneral.ttf", _ITALIC: "STIXGeneralItalic.ttf"}
_ALWAYS = string.ascii_letters + string.digits + string.punctuation + " \xa0"  # for symbols without a glyph
_COPYRIGHT, _FAMILY, _FULL_NAME, _POSTSCRIPT_NAME = 0, 1, 4, 6  # entries of a font's table of names


def font_style(glyphs: Iterable[Glyph]) -> str:
    """CSS that holds the fonts for these glyphs, and their licence. Without glyphs it is empty."""
    runs = [run for glyph in glyphs for run in glyph]
    if not runs or not _is_available():
        return ""
    upright = _ALWAYS + "".join(text for text, _ in runs)
    italic = "".join(text for text, styles in runs if "i" in styles.split())
    faces = [_face(_UPRIGHT, frozenset(upright)), _face(_ITALIC, frozenset(italic)) if italic else ""]
    return f"/*\n{_licence()}*/\n{''.join(faces)}"


def licence_files() -> list[tuple[str, bytes]]:
    """The name and content of the licence, for a folder that has a page with the font."""
    return [("FONT-LICENSE.txt", _licence().encode())] if _is_available() else []


def _licence() -> str:
    origin = f'The fonts "{_UPRIGHT}" and "{_ITALIC}" are subsets of STIXGeneral.'
    return f"{origin}\n\n{(_folder() / 'LICENSE_STIX').read_text(encoding='utf-8')}"


def _is_available() -> bool:
    """Some distributions take the fonts out of matplotlib. Pages then use the reader's own."""
    return all((_folder() / name).is_file() for name in ["LICENSE_STIX", *_FILES.values()])


@cache
def _folder() -> Path:
    spec = find_spec("matplotlib")  # importing it would take longer than writing a page
    package = Path(spec.origin).parent if spec and spec.origin else Path()
    return package / "mpl-data" / "fonts" / "ttf"


@lru_cache(maxsize=8)
def _face(family: str, characters: frozenset[str]) -> str:
    from fontTools.subset import Options, Subsetter
    from fontTools.ttLib import TTFont

    data = io.BytesIO((_folder() / _FILES[family]).read_bytes())
    font = TTFont(data, recalcBBoxes=False, recalcTimestamp=False)
    options = Options(hinting=False, name_IDs=[_COPYRIGHT])
    # Kerning and ligatures are slow to subset, and would only blur where one symbol ends.
    options.drop_tables += ["GPOS", "GSUB", "GDEF", "FFTM"]
    subsetter = Subsetter(options)
    subsetter.populate(unicodes=map(ord, characters))
    subsetter.subset(font)
    # The licence reserves the name STIX for the unchanged fonts.
    for entry in (_FAMILY, _FULL_NAME, _POSTSCRIPT_NAME):
        name = family.replace(" ", "-") if entry == _POSTSCRIPT_NAME else family
        font["name"].setName(name, entry, platformID=3, platEncID=1, langID=0x409)
    font.flavor = "woff"
    font.save(subset := io.BytesIO())
    source = f"url(data:font/woff;base64,{b64encode(subset.getvalue()).decode()})"
    style = "italic" if family == _ITALIC else "normal"
    return f'@font-face {{ font-family: "{family}"; font-style: {style}; src: {source}; }}\n'
