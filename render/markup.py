"""The markup of a comment (section 4.4.1 of the book), as a tree that a page can show without trusting it.

A node is text, or a list of a name and its children. The names are those of `_ELEMENTS`, and:

    ["math", symbols]   ["ref", label]   ["url", address]   ["credit", text]

Between `<HTML>` and `</HTML>`, the tags of `_ELEMENTS` count and lose their attributes. Any other stays text.
"""

import re
from html import unescape
from typing import Any

from mmtrace.runtime.diagnostics import printable

Node = str | list[Any]

_ELEMENTS = {"p", "br", "b", "i", "em", "strong", "u", "sub", "sup", "code", "pre", "blockquote", "center"}
_ELEMENTS |= {"ul", "ol", "li", "dl", "dt", "dd", "table", "tr", "td", "th"}
_SYNONYMS = {"tt": "code", "it": "i"}
_CELLS = {"td", "th"}
# HTML lets a writer leave these open: a tag ends the innermost element, for as long as that is one of them.
_ENDS = {"li": {"li", "p"}, "p": {"p"}, "tr": {"tr", *_CELLS}, "td": _CELLS, "th": _CELLS}
_DEEPEST = 20
_PIECE = re.compile(
    r"""
    (?P<doubled>``|~~|\[\[)
    | `(?P<math>(?:[^`]|``)*+)`
    | ~\s*(?P<label>(?:(?!</?[A-Za-z]+>)\S)+)
    | (?P<credit>\((?:Contributed\ by|Revised\ by|Proof\ shortened\ by
        |New\ usage\ is|Proof\ modification\ is)\ [^()`~]*+\))
    | (?<![^\s(\["])_(?P<italic>[^\s_`~][^_`~]{0,200}?)(?<!\s)_(?![^\s.,;:!?)\]"'])
    | (?<=[^\W_])_(?P<subscript>[^\W_]+)(?![\w])
    | <(?P<closes>/?)(?P<tag>[A-Za-z]+)(?P<attributes>\s[^<>]*+)?/?>
    | (?P<gap>\n\n)
    """,
    re.VERBOSE,
)
_ADDRESS = re.compile(r"(?i)https?://[^\s\"'<>]+")


def marked_up(comment: str) -> list[Node]:
    """The paragraphs of a comment whose white space is tidied.

    >>> marked_up("If ` ph ` , see ~ ax-1 . <b>")
    [['p', 'If ', ['math', 'ph'], ', see ', ['ref', 'ax-1'], '. <b>']]
    """
    tree = _Tree()
    start = 0
    for piece in _PIECE.finditer(comment):
        tree.text(comment[start : piece.start()])
        tree.piece(piece)
        start = piece.end()
    tree.text(comment[start:])
    return [paragraph for paragraph in tree.paragraphs if len(paragraph) > 1]


class _Tree:
    def __init__(self) -> None:
        self.opened: list[list[Any]] = [["p"]]
        self.paragraphs = self.opened.copy()
        self.in_html = False

    def text(self, text: str) -> None:
        parent = self.opened[-1]
        text = printable(re.sub(r"\s", " ", re.sub(r"&#?\w{1,10};", lambda found: unescape(found[0]), text)))
        if len(parent) > 1 and isinstance(parent[-1], str):
            parent[-1] += text
        elif text:
            # The space that must follow a formula or a label does not belong before punctuation.
            parent.append(re.sub(r"""^ (?=[.,;:!?)\]]|["'-]\S|"$)""", "", text) if len(parent) > 1 else text)

    def add(self, name: str, text: str) -> None:
        parent = self.opened[-1]
        if isinstance(parent[-1], str) and parent[-1].endswith(("( ", "[ ")):
            parent[-1] = parent[-1][:-1]
        parent.append([name, printable(" ".join(text.split()))])

    def piece(self, piece: re.Match[str]) -> None:
        if piece["doubled"]:
            self.text(piece[0][0])
        elif piece["math"] is not None:
            self.add("math", piece["math"].replace("``", "`"))
        elif piece["label"]:
            target = piece["label"].replace("~~", "~")
            self.add("url" if _ADDRESS.fullmatch(target) else "ref", target)
        elif piece["credit"]:
            self.add("credit", unescape(piece[0]))
        elif piece["italic"]:
            self.add("i", unescape(piece["italic"]))
        elif piece["subscript"]:
            self.add("sub", piece["subscript"])
        elif piece["tag"]:
            self.tag(piece)
        elif self.in_html:
            self.text(" ")
        else:
            self.opened = [["p"]]
            self.paragraphs += self.opened

    def tag(self, piece: re.Match[str]) -> None:
        name = _SYNONYMS.get(piece["tag"].lower(), piece["tag"].lower())
        if name == "html":
            self.in_html = not piece["closes"]
            del self.opened[1:]
        elif self.in_html and name == "a" and (address := _ADDRESS.search(piece[0])):
            self.add("url", unescape(address[0]))
            self.text(" ")
        elif not self.in_html or name not in _ELEMENTS:
            self.text("" if self.in_html and name == "a" else piece[0])
        elif piece["closes"]:
            depths = [depth for depth, each in enumerate(self.opened) if depth and each[0] == name]
            del self.opened[depths[-1] if depths else len(self.opened) :]
        else:
            self.begin(name)

    def begin(self, name: str) -> None:
        while len(self.opened) > 1 and self.opened[-1][0] in _ENDS.get(name, ()):
            self.opened.pop()
        element = [name]
        self.opened[-1].append(element)
        if name != "br" and len(self.opened) < _DEEPEST:
            self.opened.append(element)
