"""Stream the values of a JSON text that is too large to hold, however it is laid out in lines."""

import codecs
import json
import re
from collections.abc import Iterator
from typing import Any

from mmtrace.importer.inputs import Input
from mmtrace.runtime.diagnostics import Diagnostic, InputError
from mmtrace.runtime.limits import exceeded

_CHUNK = 1 << 22
_SPACE = re.compile(r"[ \t\r\n]*")
_OPEN_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+\\?\Z')


class JsonValues:
    """Reads one value at a time. `line` is where the last value began.

    This uses `json`, since orjson cannot stop after one value.
    """

    def __init__(self, source: Input, limit: int) -> None:
        self.line = 1
        self._source = source
        self._limit = limit
        self._stream = source.utf8()
        self._utf8 = codecs.getincrementaldecoder("utf-8")()
        self._decoder = json.JSONDecoder()
        self._text = ""
        self._at = 0
        self._counted = 0  # the offset up to which `line` has been counted

    def values(self) -> Iterator[Any]:
        """Each top-level value, with the items of a top-level array in its place."""
        while self._next_character():
            if self._take("["):
                for _ in self._items("]"):
                    yield self._value()
            else:
                yield self._value()

    def members(self) -> Iterator[tuple[str, Any]]:
        """The members of the object that comes next."""
        self._expect("{")
        for _ in self._items("}"):
            key = self._value()
            if not isinstance(key, str):
                raise self._error("json", "a key must be a string")
            self._expect(":")
            yield key, self._value()

    def peek(self, length: int) -> str:
        """The next characters after any white space; fewer than `length` only at the end of the text."""
        self._next_character()
        while len(self._text) - self._at < length and self._read_more():
            pass
        return self._text[self._at : self._at + length]

    def skip_line(self, stop: str) -> None:
        """Pass over text that is not JSON, to the end of its line or to the next `stop` on that line."""
        end = re.compile(f"\n|{re.escape(stop)}")
        while not (found := end.search(self._text, self._at + 1)) and self._read_more():
            pass
        self._at = found.start() if found else len(self._text)

    def _items(self, closer: str) -> Iterator[None]:
        if not self._take(closer):
            yield None
            while not self._take(closer):
                self._expect(",")
                yield None

    def _expect(self, character: str) -> None:
        if not self._take(character):
            if not self._next_character():
                raise self._error("truncated", "the file is truncated: its JSON breaks off")
            raise self._error("json", f"not valid JSON: expected '{character}'")

    def _take(self, character: str) -> bool:
        found = self._next_character() == character
        self._at += found
        return found

    def _next_character(self) -> str:
        while True:
            space = _SPACE.match(self._text, self._at)
            self._at = space.end() if space else self._at
            self._count_lines(self._at)
            if self._at < len(self._text) or not self._read_more():
                return self._text[self._at : self._at + 1]

    def _value(self) -> Any:
        self._next_character()
        while True:
            try:
                value, end = self._decoder.raw_decode(self._text, self._at)
            except json.JSONDecodeError as error:
                unfinished = _OPEN_STRING.match(self._text, error.pos)
                # If the buffer ends inside a word or an escape, `json` reports the error at the start of
                # that.
                if (unfinished or error.pos > len(self._text) - 12) and self._read_more():
                    continue
                self._count_lines(error.pos)
                cut = "; is the file truncated?" if unfinished or error.pos == len(self._text) else ""
                raise self._error("json", f"not valid JSON: {error.msg.removesuffix(' at')}{cut}") from None
            except (RecursionError, ValueError):
                raise self._error("json", "the JSON is nested too deeply, or has an endless number") from None
            self._check_length(end - self._at)
            self._at = end
            return value

    def _read_more(self) -> bool:
        """Double the unread text in the buffer, so that a long value is parsed only a few times."""
        unread = len(self._text) - self._at
        self._check_length(unread)
        data = self._stream.read(max(_CHUNK, min(unread, self._limit - unread + 1)))
        try:
            text = self._utf8.decode(data, not data)
        except UnicodeDecodeError as error:
            self._count_lines(len(self._text))
            self.line += error.object.count(b"\n", 0, error.start)
            message = f"byte 0x{error.object[error.start]:02X} is not UTF-8; save the file as UTF-8"
            raise self._error("encoding", message) from None
        if data:
            self._text = self._text[self._at :] + text
            self._at = self._counted = 0
        return bool(data)

    def _check_length(self, length: int) -> None:
        if length > self._limit:
            raise self._source.error(exceeded("line-length", self._limit).cause._replace(line=self.line))

    def _count_lines(self, offset: int) -> None:
        self.line += self._text.count("\n", self._counted, offset)
        self._counted = offset

    def _error(self, code: str, message: str) -> InputError:
        return self._source.error(Diagnostic(code, message, line=self.line))
