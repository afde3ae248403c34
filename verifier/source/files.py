"""One file of a database as text, and the way from an offset in it to a line and column."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from functools import cached_property

from mmtrace.runtime.diagnostics import Diagnostic, InputError
from mmtrace.runtime.encoding import HEAD, marked_encoding, mistaken_for

FORBIDDEN = "which the Metamath book does not allow"
_PLAIN = bytes(range(32, 127)) + b"\t\n\f\r"
_LONGEST_LINE = 400
_CHUNK = 1 << 16


class SourceFile:
    """Decoded text. `departures` lists, with their offsets, the forms that only the book forbids."""

    def __init__(self, name: str, data: bytes | bytearray, included: bool = False) -> None:
        self.name = name
        self.included = included
        self.departures: list[tuple[int, Diagnostic]] = []
        codec = marked_encoding(bytes(data[:HEAD]))
        self.text = self._decode(data, codec)
        self._original = bytes(data) if codec or not self.text.isascii() else None
        if codec:
            data = self.text.encode()
            self._depart(0, "byte-order-mark", f"the file starts with a byte-order mark ({codec})")
        if what := mistaken_for(bytes(data[:HEAD])):
            raise InputError(Diagnostic("not-a-database", f"this is {what}", file=name))
        if data.translate(None, _PLAIN):
            self._check_characters()

    def _decode(self, data: bytes | bytearray, codec: str | None) -> str:
        try:
            return data.decode(codec or "utf-8")
        except UnicodeDecodeError as error:
            if codec in ("utf-16", "utf-32"):
                message = f"byte {error.start} is not {codec}, which the byte-order mark promises"
                raise InputError(Diagnostic("encoding", message, file=self.name)) from None
            # Only comments may hold such bytes, so a wrong guess of the code page changes no verdict.
            return data[3 if codec else 0 :].decode("cp1252", "replace")

    def _check_characters(self) -> None:
        if control := re.search(r"[\0-\x08\x0e-\x1f\x7f]", self.text):
            message = f"control character U+{ord(control[0]):04X} is not allowed, even in a comment"
            raise self.error(control.start(), Diagnostic("control-character", message))
        if (offset := self.text.find("\v")) >= 0:
            self._depart(offset, "vertical-tab", "a vertical tab is used as white space")
        if foreign := re.search(r"[^\0-\x7f]", self.text):
            self._depart(foreign.start(), "non-ascii-comment", "a comment holds a non-ASCII character")

    def _depart(self, offset: int, code: str, message: str) -> None:
        self.departures.append((offset, departure(code, message)))

    def chunks(self) -> Iterator[bytes]:
        """The bytes as they were read."""
        if self._original is not None:
            return iter([self._original])
        return (self.text[start : start + _CHUNK].encode() for start in range(0, len(self.text), _CHUNK))

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(end.end() for end in re.finditer(r"\r\n?|\n", self.text))]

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
        # A database may name any file. What the reader's own files hold must not reach its author.
        if self.included and not re.search(r"\s\$[.)\]}](\s|$)", self.text):
            message = "this included file is not Metamath source"
            located = Diagnostic("not-a-database", message, "error", self.name, located.line, located.column)
        return InputError(located)


def departure(code: str, what: str) -> Diagnostic:
    """The cause for a form that we read but the book forbids: an error under --strict, else a warning."""
    return Diagnostic(code, f"{what}, {FORBIDDEN}")


def foreign_character(text: str, start: int) -> tuple[int, Diagnostic]:
    """The offset and the name of the first non-ASCII character from `start` on."""
    import unicodedata

    offset = next(i for i in range(start, len(text)) if not text[i].isascii())
    name = f"U+{ord(text[offset]):04X} {unicodedata.name(text[offset], '')}".strip()
    return offset, Diagnostic("non-ascii", f"{name} is not ASCII, as symbols, labels and white space must be")


def without_comments(text: str) -> str:
    """Scanned text with spaces in place of its comments, so that every offset stays true."""
    return re.sub(r"(?s)\$\(.*?\$\)", lambda comment: " " * len(comment[0]), text)


def word_offsets(text: str) -> list[int]:
    return [word.start() for word in re.finditer(r"\S+", text)]
