"""One file of a database as text, and the way from an offset in it to a line and column."""

import re
from bisect import bisect_right
from functools import cached_property

from mmtrace.runtime.diagnostics import Diagnostic, InputError
from mmtrace.runtime.encoding import HEAD, marked_encoding, mistaken_for

DEPARTURES = frozenset(
    """byte-order-mark non-ascii-comment vertical-tab variable-retyped save-twice format-explicit
    format-packed include-in-block include-block-open include-block-closed""".split()  # noqa: SIM905
)
"""The codes of the forms that we read but the Metamath book forbids."""
_PLAIN = bytes(range(32, 127)) + b"\t\n\f\r"
UNREADABLE = "\ufffd"  # stands for a control character, so that it is harmless in a comment and nowhere else
_CONTROL = r"[\0-\x08\x0e-\x1f\x7f]"
_LONGEST_LINE = 400
_CHUNK = 1 << 16


class SourceFile:
    """One file.

    `faults` lists its bad characters by offset, and `departures` the forms that we read but the book forbids.
    """

    def __init__(self, name: str, data: bytes, included: bool = False) -> None:
        self.name = name
        self.included = included
        self.data = data
        self.departures: list[tuple[int, Diagnostic]] = []
        self.faults: list[tuple[int, Diagnostic]] = []
        self._codec = marked_encoding(data[:HEAD])
        if self._codec:
            data = self.text.encode()
            self._depart(0, "byte-order-mark", f"the file starts with a byte-order mark ({self._codec})")
        if what := mistaken_for(data[:HEAD]):
            raise InputError(Diagnostic("not-a-database", f"this is {what}", file=name))
        is_plain = _is_plain(data)
        self.is_ascii = is_plain and not self._codec  # if so, an offset in `data` is one in `text`
        if not is_plain:
            self._check_characters()

    @cached_property
    def text(self) -> str:
        """Made only when it is needed, which it is not for the packed engine."""
        return self._decode(self.data, self._codec)

    def part(self, start: int, end: int) -> str:
        return self.data[start:end].decode() if self.is_ascii else self.text[start:end]

    def characters(self) -> bytes:
        """A byte for each character of the text: its own, or 128 for any that is not ASCII."""
        return self.data if self.is_ascii else re.sub(r"[^\0-\x7f]", "\x80", self.text).encode("latin-1")

    def _decode(self, data: bytes, codec: str | None) -> str:
        try:
            return data.decode(codec or "utf-8")
        except UnicodeDecodeError as error:
            if codec in ("utf-16", "utf-32"):
                message = f"byte {error.start} is not {codec}, which the byte-order mark promises"
                raise InputError(Diagnostic("encoding", message, file=self.name)) from None
            # Only comments may hold such bytes, so a wrong guess of the code page changes no verdict.
            return data[3 if codec else 0 :].decode("cp1252", "replace")

    def _check_characters(self) -> None:
        if foreign := re.search(r"[^\0-\x7f]", self.text):
            self._depart(foreign.start(), "non-ascii-comment", "a comment holds a non-ASCII character")
        if (offset := self.text.find("\v")) >= 0:
            self._depart(offset, "vertical-tab", "a vertical tab is used as white space")
        firsts = {found[0]: found.start() for found in reversed(list(re.finditer(_CONTROL, self.text)))}
        for offset in sorted(firsts.values())[: None if self.has_statements else 1]:
            message = f"control character U+{ord(self.text[offset]):04X} is not allowed, even in a comment"
            self.faults.append(
                (offset, self.error(offset, Diagnostic("control-character", message)).diagnostic)
            )
        if firsts:
            self.text = re.sub(_CONTROL, UNREADABLE, self.text)

    def _depart(self, offset: int, code: str, message: str) -> None:
        self.departures.append((offset, departure(code, message)))

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(end.end() for end in re.finditer(r"\r\n?|\n", self.text))]

    @cached_property
    def has_statements(self) -> bool:
        return bool(re.search(r"\s\$[.)\]}](\s|$)", self.text))

    def place(self, offset: int) -> str:
        line = bisect_right(self._line_starts, offset)
        return f"{self.name}:{line}:{offset - self._line_starts[line - 1] + 1}"

    def locate(self, offset: int, cause: Diagnostic) -> Diagnostic:
        """`cause` with the file, line, column and source line of `offset`."""
        line = bisect_right(self._line_starts, offset)
        start = self._line_starts[line - 1]
        shown = start if offset - start < _LONGEST_LINE else offset - 60
        return cause._replace(
            file=self.name,
            line=line,
            column=offset - start + 1,
            source_line=re.split(r"[\r\n]", self.text[shown : shown + _LONGEST_LINE])[0],
            source_start=shown - start + 1,
        )

    def error(self, offset: int, cause: Diagnostic) -> InputError:
        located = self.locate(offset, cause)
        # A database can include any file by name. An error that quoted it could leak a private file to the
        # database's author.
        if self.included and not self.has_statements:
            message = "this included file is not Metamath source"
            located = Diagnostic("not-a-database", message, "error", self.name, located.line, located.column)
        return InputError(located)


def _is_plain(data: bytes) -> bool:
    # In pieces, since `translate` takes fresh memory of the size of its input.
    return not any(data[at : at + _CHUNK].translate(None, _PLAIN) for at in range(0, len(data), _CHUNK))


def departure(code: str, what: str) -> Diagnostic:
    """The cause for a form that we read but the book forbids: an error under --strict, else a warning."""
    assert code in DEPARTURES
    return Diagnostic(code, f"{what}, which the Metamath book does not allow")


def foreign_character(character: str) -> Diagnostic:
    import unicodedata

    name = f"U+{ord(character):04X} {unicodedata.name(character, '')}".strip()
    return Diagnostic("non-ascii", f"{name} is not ASCII, as symbols, labels and white space must be")


def without_comments(text: str) -> str:
    """Scanned text with spaces in place of its comments, so that every offset stays true."""
    return re.sub(r"(?s)\$\(.*?\$\)", lambda comment: " " * len(comment[0]), text)


def word_offsets(text: str) -> list[int]:
    return [word.start() for word in re.finditer(r"\S+", text)]
