"""Build the tree of a comment from its text and its tags, in the way that a browser would.

A node is text, or a list of a name and the children. The names are the values of `ELEMENTS`, and:

    ["math", symbols]   ["ref", label]   ["credit", text]   ["url", address, *children]

The first child of an element may be a dict of attributes, such as `{"colspan": "2"}`.
"""

import re
from html import unescape
from html.entities import html5
from typing import Any

from mmtrace.runtime.diagnostics import printable

Node = str | list[Any]

_LISTS = {"ul", "ol", "dl"}
_CELLS = {"td", "th"}
_BLOCKS = {"p", "div", "h3", "hr", "pre", "blockquote", "center", "table", *_LISTS}
_PARTS = {"li", "dt", "dd", "caption", "tr", *_CELLS}
_INLINE = {"br", "b", "i", "em", "strong", "u", "s", "q", "sub", "sup", "small", "code"}
ELEMENTS = (
    {name: name for name in _BLOCKS | _PARTS | _INLINE}
    | dict.fromkeys(["h1", "h2", "h4", "h5", "h6"], "h3")  # the page has its own h1 and h2
    | dict.fromkeys(["tt", "kbd", "samp"], "code")
    | dict.fromkeys(["it", "var", "cite", "dfn"], "i")
    | {"strike": "s", "del": "s", "ins": "u", "a": "url"}
)
"""The HTML tags that a comment may use, each with the name of the node that it becomes."""

# In HTML some end tags are optional: `<li>` ends an open `li`, but not one outside the current list.
_ENDED_BY = (
    {name: {"p"} for name in _BLOCKS}
    | dict.fromkeys(_CELLS, _CELLS)
    | {"li": {"li"}, "dt": {"dt", "dd"}, "dd": {"dt", "dd"}, "tr": {"tr", "caption"}, "url": {"url"}}
)
_CONTAINERS = {"table", *_LISTS}
_DEEPEST = 20
_SPACES = re.compile(r"[ \t\n\f]{2,}|[\t\n\f]")
# A formula or a label must be written between spaces, which are not wanted next to punctuation.
_SPACE_BEFORE = re.compile(r"""(?:[(\[]|(?:^|[ (])") \Z""")
_SPACE_AFTER = re.compile(r"""\A (?=[.,;:!?)\]']|[_-]\S|"(?!\w))""")
# Browsers know a few old entities without their semicolon too. In an address, `&copy=1` is not one.
_OLD_ENTITIES = "|".join(name for name in html5 if not name.endswith(";"))
_ENTITY = re.compile(rf"&(?:#?\w{{1,32}};|(?:{_OLD_ENTITIES})(?![\w=]))")


def decoded(text: str) -> str:
    """`text` with its entities, such as `&ouml;`, replaced."""
    return _ENTITY.sub(lambda entity: unescape(entity[0]), text) if "&" in text else text


def _visible(text: str) -> str:
    """Control characters become escapes. Line ends, tabs and no-break spaces stay."""
    if text.isprintable():
        return text
    return re.sub(r"\S+", lambda word: printable(word[0]), re.sub(r"[^\S\n\t\xa0]", " ", text))


class Tree:
    def __init__(self) -> None:
        self._root: list[Any] = [""]
        self._opened = [self._root]  # the elements that are not closed yet, the innermost last
        self._pending: list[str] = []  # text is joined only once, to keep the time linear
        self._after_atom = False

    def blocks(self) -> list[Node]:
        """The finished tree: its paragraphs, lists, tables and so on."""
        self._close_from(1)
        return [block for block in self._root[1:] if block != ["p"]]

    def text(self, text: str) -> None:
        self._pending.append(text)

    def atom(self, name: str, text: str) -> None:
        """Add a node that holds no markup: a formula, a label or a credit."""
        hugged = name != "credit"
        self._flush(hugged)
        self._inline_parent().append([name, _visible(" ".join(text.split()))])
        self._after_atom = hugged

    def begin(self, name: str, *first: object, hugged: bool = False) -> None:
        """Open an element. If it is `hugged`, an opening bracket before it loses its space."""
        self._flush(hugged)
        self._end_implied(_ENDED_BY.get(name, set()))
        element = [name, *first]
        (self._opened[-1] if name in _BLOCKS else self._inline_parent()).append(element)
        if name not in ("br", "hr") and len(self._opened) < _DEEPEST:
            self._opened.append(element)

    def end(self, name: str, hugged: bool = False) -> None:
        """Close the innermost element of this name, if any. If `hugged`, punctuation follows it closely."""
        depths = [depth for depth, element in enumerate(self._opened) if element[0] == name]
        if depths:
            self._close_from(depths[-1])
        self._after_atom = self._after_atom or hugged

    def end_paragraph(self) -> None:
        self._close_from(1)

    def end_html(self) -> None:
        """Close all that is open, except the paragraph, which may go on."""
        self._close_from(2 if self._opened[1:] and self._opened[1][0] == "p" else 1)

    def _end_implied(self, names: set[str]) -> None:
        for depth in range(len(self._opened) - 1, 0, -1):
            if self._opened[depth][0] in names:
                self._close_from(depth)
            elif self._opened[depth][0] in _CONTAINERS:
                return

    def _close_from(self, depth: int) -> None:
        self._flush()
        for element in self._opened[depth:]:
            if (
                (element[0] in _BLOCKS or element[0] in _PARTS)
                and len(element) > 1
                and isinstance(element[-1], str)
            ):
                element[-1:] = filter(None, [element[-1].rstrip(" \n")])
        del self._opened[depth:]

    def _inline_parent(self) -> list[Any]:
        if len(self._opened) == 1:
            self._opened.append(["p"])
            self._root.append(self._opened[1])
        return self._opened[-1]

    def _flush(self, hugged: bool = False) -> None:
        text, after_atom = "".join(self._pending), self._after_atom
        self._pending, self._after_atom = [], False
        if not text:
            return
        parent = self._opened[-1]
        if any(element[0] == "pre" for element in self._opened):
            text = re.sub(r"\A *\n", "", text) if parent == ["pre"] else text
        else:
            text = _SPACES.sub(" ", text)
            text = _SPACE_AFTER.sub("", text) if after_atom else text
            text = text[:-1] if hugged and _SPACE_BEFORE.search(text[-3:]) else text
            starts_block = len(parent) == 1 and parent[0] not in _INLINE
            if starts_block or parent is self._root or parent[0] in _CONTAINERS or parent[0] == "tr":
                text = text.lstrip(" ")
        if text:
            self._inline_parent().append(_visible(decoded(text)))
