"""A database's own notation: the HTML that its `$t` comments give each symbol, reduced to styled text.

No two symbols get the same text, whatever their styles, so a formula means one thing even as plain text.
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from html.parser import HTMLParser

Glyph = list[tuple[str, str]]
"""Runs of text, each with its styles: any of "sub", "sup", "small", "i" and "b", with spaces between."""

# A comment, a string in which a doubled quote stands for one, a word, or a sign.
_TOKEN = re.compile(r"""/\*.*?(?:\*/|\Z)|"(?:[^"\n]|"")*+"|'(?:[^'\n]|'')*+'|\w+|[;+]""", re.DOTALL)
_STYLES = ("sub", "sup", "small", "i", "b")
# What markup alone says in a browser is said here by other characters.
_COMBINING = {"u": "\u0332", "overline": "\u0305", "dotted": "\u0323"}
_LARGE = str.maketrans("\u222a\u2229\u2228\u2227", "\u22c3\u22c2\u22c1\u22c0")
_LOOKALIKES = str.maketrans(
    "\u0391\u0392\u0395\u0396\u0397\u0399\u039a\u039c\u039d\u039f\u03a1\u03a4\u03a5\u03a7\u03bf"
    "\u27c2\u2211\u220f\u2223\u00b5\u22c5\u2206\u2216",
    "ABEZHIKMNOPTYXo\u22a5\u03a3\u03a0|\u03bc\u00b7\u0394\\",
)


def definitions(comments: Iterable[str]) -> dict[str, str]:
    """The HTML for each symbol: its `althtmldef`, or else its `htmldef` if that has no picture in it.

    A malformed definition is skipped, since notation has no effect on what is proved.

    >>> definitions(['althtmldef "-" + ">" as " &rarr;" + " "; /* althtmldef "x" as "y"; */'])
    {'->': ' &rarr; '}
    """
    preferred, others = {}, {}
    for comment in comments:
        for statement in _statements(comment):
            match statement[-4:]:
                case ["althtmldef", [symbol], "as", [html]]:
                    preferred[symbol] = html
                case ["htmldef", [symbol], "as", [html]] if "<img" not in html.lower():
                    others[symbol] = html
    return others | preferred


def settings(comments: Iterable[str]) -> dict[str, str]:
    """The value of each setting that is not about one symbol.

    >>> settings(['$t htmlbibliography "refs.html"; htmldef "x" as "y";'])
    {'htmlbibliography': 'refs.html'}
    """
    found = {}
    for comment in comments:
        for statement in _statements(comment):
            match statement[-2:]:
                case [str(keyword), [value]] if keyword != "as":
                    found[keyword] = value
    return found


def _statements(comment: str) -> Iterator[list[str | list[str]]]:
    """The keywords and the data of each definition. A datum, its strings joined, is in a list of its own."""
    parts: list[str | list[str]] = []
    for token in _TOKEN.findall(comment):
        if token == ";":
            yield parts
            parts = []
        elif (quote := token[0]) in "\"'":
            text = token[1:-1].replace(quote * 2, quote)
            match parts[-2:]:
                case [[earlier], "+"]:
                    parts[-2:] = [[earlier + text]]
                case _:
                    parts.append([text])
        elif not token.startswith("/*"):
            parts.append(token)


class _Runs(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.runs: Glyph = []
        self.opened: list[tuple[str, str]] = []  # each tag with its effect

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        style, size = (dict(attrs).get(name) or "" for name in ("style", "size"))
        effects = {
            "dotted": "dotted" in style,
            "overline": "overline" in style,
            "u": "underline" in style,
            "large": size.startswith("+"),
            "small": size.startswith("-"),
        }
        self.opened.append((tag, next((name for name, holds in effects.items() if holds), tag)))

    def handle_endtag(self, tag: str) -> None:
        tags = [each for each, _ in self.opened]
        if tag in tags:
            del self.opened[len(tags) - 1 - tags[::-1].index(tag)]

    def handle_data(self, data: str) -> None:
        effects = {effect for _, effect in self.opened}
        text = "".join(char for char in re.sub(r"\s+", " ", data) if char.isprintable())
        marks = "".join(mark for effect, mark in _COMBINING.items() if effect in effects)
        text = re.sub(r"\S", rf"\g<0>{marks}", text.translate(_LARGE) if "large" in effects else text)
        if text:
            self.runs.append((text, " ".join(style for style in _STYLES if style in effects)))


def glyph(html: str) -> Glyph:
    """The text of a definition, with its spacing and without any other markup.

    >>> glyph(" +<I><SUB>Q</SUB></I>")
    [(' +', ''), ('Q', 'sub i')]
    """
    parser = _Runs()
    # Some Python versions fail an assertion on a malformed `<![`, which no notation needs.
    parser.feed(html.replace("<![", "&lt;!["))
    parser.close()
    return parser.runs


def look(runs: Glyph) -> str:
    """How a glyph looks as plain text. No two symbols may have the same look."""
    text = "".join(text for text, _ in runs).replace(" ", "")
    return unicodedata.normalize("NFC", text).translate(_LOOKALIKES)


def glyphs(symbols: Iterable[str], html: dict[str, str], variables: Collection[str]) -> dict[str, Glyph]:
    """The glyph of each symbol that has one. Any other is to be shown as it is written.

    Of those that would look alike, only one keeps its glyph: the one that is written so, or else the first
    constant.

    >>> glyphs(["[", "[.", "ph"], {"[": "[", "[.": "<b>[</b>", "ph": "&phi;"}, {"ph"})
    {'[': [('[', '')], 'ph': [('φ', '')]}
    """
    ranked = sorted(symbols, key=lambda symbol: symbol in variables)
    found = {symbol: runs for symbol in ranked if look(runs := glyph(html.get(symbol, "")))}
    while True:  # a symbol that falls back on its spelling may now look like yet another
        alike = defaultdict(list)
        for symbol in ranked:
            alike[look(found[symbol]) if symbol in found else symbol].append(symbol)
        losers = [
            symbol
            for text, group in alike.items()
            for symbol in group
            if symbol != (text if text in group else group[0])
        ]
        if not losers:
            return found
        for symbol in losers:
            del found[symbol]
