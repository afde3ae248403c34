"""Read the markup of a comment (section 4.4.1 of the Metamath book) into a tree, as `trees.py` defines it.

The rules are those of the `metamath` program. A page can show the tree without trusting the comment:
the tree has only harmless elements, a few checked attributes, and addresses that cannot run a script.
"""

import re
from typing import NamedTuple

from mmtrace.render.trees import ELEMENTS, Node, Tree, decoded


class Links(NamedTuple):
    """Where the links of a comment lead."""

    bibliography: str = ""
    """The page that `[Author]` links to, if any."""
    folder: str = ""
    """What is put before a relative address."""


_NO_LINKS = Links()
# These tags are dropped and their content is kept. Any tag that is not here or in ELEMENTS stays as text.
_DROPPED = ["font", "span", "big", "nobr", "wbr", "abbr", "thead", "tbody", "tfoot", "colgroup", "col"]
_KEPT_ATTRIBUTES = {
    "td": {"colspan": r"\d{1,3}", "rowspan": r"\d{1,3}"},
    "th": {"colspan": r"\d{1,3}", "rowspan": r"\d{1,3}"},
    "ol": {"type": "[1aAiI]", "start": r"\d{1,6}"},
}
_MARKUP = r"""
    (?P<doubled>``|~~|\[\[)
    | `(?P<math>(?:[^`]|``)*+)`
    | ~\s*+(?P<label>[^\s`<]++)
    | (?P<bare_address>\bhttps?://[^\s`<]*+)
    | (?P<credit>\((?:Contributed\s+by|Revised\s+by|Proof\s+shortened\s+by
        |New\s+usage\s+is|Proof\s+modification\s+is)\s[^()`~<]*+\))
    | \[(?P<author>[^\W\d_][\w.'&;-]*+)\]
    | (?P<underscore>_)
    | (?P<blank_line>\n[^\S\n]*+\n\s*+)
"""
_TAGS = rf"""
    | (?P<hidden><!--(?s:.*?)(?:-->|\Z))
    | <(?P<closes>/?)(?P<tag>(?i:{"|".join([*ELEMENTS, *_DROPPED, "img", "html"])}))
        (?P<attributes>[\s/](?:"[^"<]*+"|'[^'<]*+'|[^<>])*+)?>
"""
_START = r"(?=[`~(\[_<\n]|http)"  # saves trying every alternative at every character
_PLAIN_PIECE = re.compile(f"{_START}(?:{_MARKUP})", re.VERBOSE)
_HTML_PIECE = re.compile(f"{_START}(?:{_MARKUP}{_TAGS})", re.VERBOSE)
_ATTRIBUTE = re.compile(r"""([\w-]++)(?:\s*+=\s*+(?:"([^"]*+)"|'([^']*+)'|(\S*+)))?""")
_SUBSCRIPT = re.compile(r"""(?<=[^\s(\['"])_((?:&#?\w{1,32};|[^\s(\['".,;)?!:\]_`~<-])++)""")
_REST_OF_NAME = re.compile(r"(?<=[^\W_])(?:_[^\W_]++){2,}+")  # such as snake_case_name
_WEB_ADDRESS = re.compile(r"(?i)https?://\S+")
_RELATIVE_ADDRESS = re.compile(r"[\w.][\w./~%+-]*+(?:[?#]\S*)?")  # it has no scheme and no host
_EXPLORER_PAGE = re.compile(r"mm[\w-]*+\.(?:html?|txt|pdf)(?:#\S*)?")
_LABEL = re.compile(r"([\w.-]++)([,;:!?)\]'\"].*)")  # with the punctuation that should have had a space


def marked_up(comment: str, links: Links = _NO_LINKS) -> list[Node]:
    """The paragraphs and other blocks of a comment. Tags count only if the comment has `<HTML>`.

    >>> marked_up("If ` ph ` , see ~ ax-1 . <b>")
    [['p', 'If ', ['math', 'ph'], ', see ', ['ref', 'ax-1'], '. <b>']]
    """
    return _Reader(comment, _HTML_PIECE if "<HTML>" in comment else _PLAIN_PIECE, links).read()


def marked_up_title(title: str) -> list[Node]:
    """The content of a section's title, in which tags count even without `<HTML>`.

    >>> marked_up_title("<i>p</i>-adic")
    [['i', 'p'], '-adic']
    """
    blocks = _Reader(title, _HTML_PIECE, _NO_LINKS).read()
    return [node for block in blocks for node in (block[1:] if block[0] == "p" else [block])]


def safe_address(address: str, folder: str = "") -> str | None:
    """The address to link to, or None if it is neither a web address nor a relative one."""
    if not address.isprintable():
        return None
    if _WEB_ADDRESS.fullmatch(address):
        return address
    return folder + address if _RELATIVE_ADDRESS.fullmatch(address) else None


def _undoubled(address: str) -> str:
    return address.replace("~~", "~").replace("[[", "[")


class _Reader:
    def __init__(self, comment: str, pieces: re.Pattern[str], links: Links) -> None:
        self.comment = comment
        self.pieces = pieces
        self.links = links
        self.tree = Tree()
        self.position = 0
        self.in_html = False  # between <HTML> and </HTML>, where underscores and blank lines mean nothing
        self.italics_end = -1  # the position of the underscore that ends the latest italics

    def read(self) -> list[Node]:
        while piece := self.pieces.search(self.comment, self.position):
            self.tree.text(self.comment[self.position : piece.start()])
            self.position = piece.end()
            self.piece(piece)
        self.tree.text(self.comment[self.position :])
        return self.tree.blocks()

    def piece(self, piece: re.Match[str]) -> None:
        tree = self.tree
        match piece.lastgroup:
            case "doubled":
                tree.text(piece[0][0])
            case "math":
                tree.atom("math", piece["math"].replace("``", "`"))
            case "label":
                self.reference(_undoubled(piece["label"]))
            case "bare_address":
                tree.text(_undoubled(piece[0]))
            case "credit":
                tree.atom("credit", decoded(piece[0]))
            case "author" if self.links.bibliography:
                tree.text("[")
                self.link(f"{self.links.bibliography}#{decoded(piece['author'])}", piece["author"])
                tree.text("]")
            case "underscore" if not self.in_html:
                self.underscore(piece.start())
            case "blank_line" if not self.in_html:
                tree.end_paragraph()
                if self.italics_end > piece.start():
                    tree.begin("i")
            case "tag" | "attributes":
                self.tag(piece["tag"].lower(), bool(piece["closes"]), piece["attributes"] or "")
            case "hidden":
                pass
            case _:
                tree.text(piece[0])

    def reference(self, target: str) -> None:
        """What follows a `~`: an address, a page of the Proof Explorer such as `mmset.html`, or a label."""
        if _WEB_ADDRESS.fullmatch(target) or _EXPLORER_PAGE.fullmatch(target):
            self.link(decoded(target), target, hugged=True)
        elif punctuated := _LABEL.fullmatch(target):
            self.tree.atom("ref", punctuated[1])
            self.tree.text(punctuated[2])
        else:
            self.tree.atom("ref", target)

    def link(self, address: str, text: str, hugged: bool = False) -> None:
        if safe := safe_address(address, self.links.folder):
            self.tree.begin("url", safe, hugged=hugged)
            self.tree.text(text)
            self.tree.end("url", hugged)
        else:
            self.tree.text(text)

    def underscore(self, at: int) -> None:
        """`_words_` are italics, `x_1` has a subscript, and `__` is an underscore."""
        if at == self.italics_end:
            self.tree.end("i")
        elif self.comment.startswith("__", at):
            self.tree.text("_")
            self.position += 1
        elif rest := _REST_OF_NAME.match(self.comment, at):
            self.tree.text(rest[0])
            self.position = rest.end()
        elif subscript := _SUBSCRIPT.match(self.comment, at):
            self.tree.begin("sub")
            self.tree.text(subscript[1])
            self.tree.end("sub")
            self.position = subscript.end()
        elif self.comment[at + 1 : at + 2].isalnum() and (end := self.closing_underscore()):
            self.italics_end = end
            self.tree.begin("i")
        else:
            self.tree.text("_")

    def closing_underscore(self) -> int | None:
        """The position of the next underscore outside formulas and links, if it stands at a word's end."""
        for piece in self.pieces.finditer(self.comment, self.position):
            if piece.lastgroup == "underscore":
                before, after = self.comment[piece.start() - 1], self.comment[piece.end() : piece.end() + 1]
                return piece.start() if before.isalnum() and not after.isalnum() else None
        return None

    def tag(self, tag: str, closes: bool, written: str) -> None:
        attributes = {name.lower(): "".join(value) for name, *value in _ATTRIBUTE.findall(written)}
        name = ELEMENTS.get(tag)
        if tag == "html":
            self.in_html = not closes
            if closes:
                self.tree.end_html()
        elif tag == "img":  # a page loads nothing from elsewhere, so it only links to the picture
            source = attributes.get("src", "")
            self.link(decoded(_undoubled(source)), attributes.get("alt") or source)
        elif name is None:
            return
        elif closes:
            self.tree.end(name)
        elif name == "url":
            address = decoded(_undoubled(attributes.get("href", ""))).strip()
            if safe := safe_address(address, self.links.folder):
                self.tree.begin(name, safe)
        else:
            allowed = _KEPT_ATTRIBUTES.get(name, {})
            kept = {
                key: attributes[key] for key in allowed if re.fullmatch(allowed[key], attributes.get(key, ""))
            }
            self.tree.begin(name, *([kept] if kept else []))
