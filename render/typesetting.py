"""A database's own Unicode notation: the `althtmldef`s of its `$t` comments, reduced to plain text."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from html.parser import HTMLParser
from itertools import pairwise

# A comment, a string in which a doubled quote stands for one, a word, or the end of a definition.
_TOKEN = re.compile(r"""/\*.*?(?:\*/|\Z)|"(?:[^"]|"")*+"|'(?:[^']|'')*+'|\w+|;""", re.DOTALL)
_SCRIPTS = {
    "sub": (
        "_",
        dict(zip("0123456789+-\u2212aehijklmnoprstuvx", "₀₁₂₃₄₅₆₇₈₉₊₋₋ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ", strict=True)),
    ),
    "sup": ("^", dict(zip("0123456789+-\u2212in", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻ⁱⁿ", strict=True))),
}
_BRACKETS = frozenset("()[]{}")
_ENDS_TERM = frozenset(")]}⟩")
_STARTS_TERM = frozenset("([{⟨∀∃¬")


def definitions(comments: Iterable[str]) -> dict[str, str]:
    """The HTML for each symbol. What is malformed is passed over, since notation decides nothing.

    >>> definitions(['althtmldef "->" as " &rarr;" + " "; /* althtmldef "x" as "y"; */'])
    {'->': ' &rarr; '}
    """
    found = {}
    for comment in comments:
        for words, strings in _statements(comment):
            if words[-2:] == ["althtmldef", "as"] and len(strings) > 1:
                found[strings[0]] = "".join(strings[1:])
    return found


def _statements(comment: str) -> Iterator[tuple[list[str], list[str]]]:
    words: list[str] = []
    strings: list[str] = []
    for token in _TOKEN.findall(comment):
        if token == ";":
            yield words, strings
            words, strings = [], []
        elif (quote := token[0]) in "\"'":
            strings.append(token[1:-1].replace(quote * 2, quote))
        elif not token.startswith("/*"):
            words.append(token)


class _PlainText(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.levels = [""]  # the text so far, then that of each open subscript or superscript

    def handle_starttag(self, tag: str, attrs: object) -> None:
        if tag in _SCRIPTS:
            self.levels.append("")

    def handle_endtag(self, tag: str) -> None:
        if tag in _SCRIPTS and len(self.levels) > 1:
            text = self.levels.pop().strip()
            self.levels[-1] += _script(text, *_SCRIPTS[tag])

    def handle_data(self, data: str) -> None:
        self.levels[-1] += data


def _script(text: str, mark: str, small: dict[str, str]) -> str:
    """Unicode's small forms if it has them all. Otherwise letters get TeX's mark, and signs need none."""
    if small.keys() >= set(text):
        return "".join(small[char] for char in text)
    return mark + text if text[0].isalnum() else text


def plain_text(html: str) -> str:
    """The text without its markup, and with its spacing.

    >>> plain_text("&#8469;<SUB>0</SUB>"), plain_text(" +<I><SUB>Q</SUB></I> ")
    ('\u2115₀', ' +_Q ')
    """
    parser = _PlainText()
    # Some Python versions fail an assertion on a malformed `<![`, which no notation needs.
    parser.feed(html.replace("<![", "&lt;!["))
    parser.close()
    return re.sub(r"\s+", " ", "".join(parser.levels))


def typeset(formulas: list[str], html: dict[str, str], variables: set[str]) -> list[str]:
    """The formulas in the notation `html`.

    A variable that only markup tells from another symbol, as set.mm's `.+` from `+`, keeps its ASCII.
    """
    symbols = {symbol for formula in formulas for symbol in formula.split()}
    texts = {symbol: plain_text(html.get(symbol, "")) for symbol in symbols}
    uses = Counter(text.strip() or symbol for symbol, text in texts.items())
    for symbol, text in texts.items():
        if not text.strip() or (symbol in variables and uses[text.strip()] > 1):
            texts[symbol] = symbol if symbol.isalnum() or symbol in _BRACKETS else f" {symbol} "
    return [_join([texts[symbol] for symbol in formula.split()]) for formula in formulas]


def _join(texts: list[str]) -> str:
    """A definition brings its own spacing, but two terms in a row must not run together."""
    pieces = texts[:1]
    for left, right in pairwise(texts):
        ends = left[-1].isalnum() or left[-1] in _ENDS_TERM
        starts = right[0].isalnum() or right[0] in _STARTS_TERM
        pieces.append(" " + right if ends and starts else right)
    return " ".join("".join(pieces).split())
