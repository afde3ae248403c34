"""Pick the strings out of a line of JSON, and ignore what stands between them."""

from typing import Final, final

from librt.strings import read_i64_le
from mypy_extensions import i64

from mmtrace.verifier.packed.names import NONE, Handover

_QUOTE: Final = 34
_BACKSLASH: Final = 92
_ONES: Final = 0x01010101010101  # one in each of seven bytes; an eighth could overflow


@final
class Strings:
    """After `advance`, the string is json[start:end], with its escapes as they stand."""

    def __init__(self, json: bytes) -> None:
        self.json = json
        self.start: i64 = 0
        self.end: i64 = NONE

    def advance(self) -> None:
        """Move to the next string."""
        self.start = next_quote(self.json, self.end + 1) + 1
        self.end = string_end(self.json, self.start)

    def value(self) -> None:
        """Advance past a key to its value."""
        self.advance()
        self.advance()

    def is_followed_by(self, text: bytes) -> bool:
        json, after = self.json, self.end + 1
        for at in range(i64(len(text))):
            if after + at >= len(json) or i64(json[after + at]) != i64(text[at]):
                return False
        return True

    def text(self) -> bytes:
        return unescaped(self.json[self.start : self.end])


def unescaped(text: bytes) -> bytes:
    """The text without its JSON escapes. A math symbol can hold only two characters that need one."""
    if _BACKSLASH not in text:
        return text
    return text.replace(b'\\"', b'"').replace(b"\\\\", b"\\")


def string_end(data: bytes, at: i64) -> i64:
    """The first quote from `at` on that is not escaped. `at` must be inside a string."""
    while True:
        quote = before = next_quote(data, at)
        while i64(data[before - 1]) == _BACKSLASH:
            before -= 1
        if (quote - before) & 1 == 0:
            return quote
        at = quote + 1


def next_quote(data: bytes, at: i64) -> i64:
    size: i64 = len(data)
    while at + 8 <= size:  # seven bytes at a time, which is most of the time that reading events takes
        others = (read_i64_le(data, at) & 255 * _ONES) ^ _QUOTE * _ONES
        quotes = (others - _ONES) & ~others & 128 * _ONES  # its lowest bit is in the first quote
        if quotes:
            return at + ((quotes - 1 & ~quotes) >> 7 & _ONES) % 255  # this counts the bytes below that bit
        at += 7
    while at < size:
        if i64(data[at]) == _QUOTE:
            return at
        at += 1
    raise Handover
