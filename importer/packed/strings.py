"""Pick the strings out of a line of JSON, and ignore what stands between them."""

from typing import Final, final

from librt.strings import read_i64_le
from mypy_extensions import i64

from mmtrace.verifier.packed.names import Handover

QUOTE: Final = 34
_BACKSLASH: Final = 92
_COLON: Final = 58
_ONES: Final = 0x01010101010101  # one in each of seven bytes; an eighth could overflow


@final
class Strings:
    """After `advance`, the string is data[start:end], with its escapes undone."""

    def __init__(self, json: bytes) -> None:
        self.json = json
        self.at: i64 = 0
        self.data = json
        self.start: i64 = 0
        self.end: i64 = 0

    def advance(self) -> bool:
        """Move to the next string. Returns whether it is a value, and not a key."""
        json = self.json
        start = next_quote(json, self.at) + 1
        end = start
        escaped = False
        while end < len(json) and i64(json[end]) != QUOTE:
            if i64(json[end]) == _BACKSLASH:
                escaped = True
                end += 1
            end += 1
        self.at = end + 1
        if self.at >= len(json):
            raise Handover
        self.data, self.start, self.end = json, start, end
        if escaped:
            self.data = unescaped(json[start:end])
            self.start, self.end = 0, len(self.data)
        return i64(json[self.at]) != _COLON

    def value(self) -> None:
        """Advance past a key to its value."""
        self.advance()
        self.advance()

    def is_followed_by(self, text: bytes) -> bool:
        at = self.at
        for byte in text:
            if at >= len(self.json) or self.json[at] != byte:
                return False
            at += 1
        return True

    def text(self) -> bytes:
        return self.data[self.start : self.end]


def unescaped(text: bytes) -> bytes:
    """The text without its JSON escapes. A math symbol can hold only two characters that need one."""
    if QUOTE in text:
        text = text.replace(b'\\"', b'"')
    return text.replace(b"\\\\", b"\\") if _BACKSLASH in text else text


def next_quote(data: bytes, at: i64) -> i64:
    size: i64 = len(data)
    while at + 8 <= size:  # seven bytes at a time, which is most of the time that reading events takes
        others = (read_i64_le(data, at) & 255 * _ONES) ^ QUOTE * _ONES
        if (others - _ONES) & ~others & 128 * _ONES:
            break
        at += 7
    while at < size:
        if i64(data[at]) == QUOTE:
            return at
        at += 1
    raise Handover
