"""The words and keywords of one file, without its comments."""

from typing import Final, final

from mypy_extensions import i64

from mmtrace.verifier.packed.names import Handover
from mmtrace.verifier.source.files import SourceFile

WORD: Final = 0
END_OF_FILE: Final = 1
SPACE: Final = 32  # a SourceFile without faults has no byte below this that is not white space
_DOLLAR: Final = 36
_OPEN: Final = 40
_CLOSE: Final = 41
_TYPESETTING: Final = 116


@final
class Tokens:
    """After `advance`, the token is data[start:end]."""

    def __init__(self, file: SourceFile, number: i64) -> None:
        self.file = file
        self.number = number
        self.data: bytes = file.characters()
        self.is_ascii: bool = file.is_ascii
        self.start: i64 = 0
        self.end: i64 = 0
        self.typesetting: list[str] = []

    def advance(self) -> i64:
        """WORD, END_OF_FILE, or the character after the dollar sign of a keyword."""
        data = self.data
        size: i64 = len(data)
        while True:
            at = self.end
            while at < size and i64(data[at]) <= SPACE:
                at += 1
            self.start = start = at
            while at < size and i64(data[at]) > SPACE:
                at += 1
            self.end = at
            if at == start:
                return END_OF_FILE
            if at != start + 2 or i64(data[start]) != _DOLLAR:
                return WORD
            if i64(data[start + 1]) != _OPEN:
                return i64(data[start + 1])
            self.skip_comment()

    def skip_comment(self) -> None:
        data = self.data
        opened = self.end
        first = dollar = self.next_dollar(opened)
        while i64(data[dollar + 1]) != _CLOSE:
            if i64(data[dollar + 1]) == _OPEN:
                raise Handover
            dollar = self.next_dollar(dollar + 1)
        if not self.stands_alone(dollar):
            raise Handover
        if i64(data[first + 1]) == _TYPESETTING and self.stands_alone(first):
            text = self.file.part(opened, dollar)
            if text[: first - opened].isspace():
                self.typesetting.append(text)
        self.end = dollar + 2

    def skip_proof(self) -> i64:
        """Advance to the next keyword, past words that are not looked at."""
        keyword: i64 = _OPEN
        while keyword == _OPEN:
            dollar = self.next_dollar(self.end)
            if not self.stands_alone(dollar) or not (self.is_ascii or self.data[self.end : dollar].isascii()):
                raise Handover
            self.start, self.end = dollar, dollar + 2
            keyword = i64(self.data[dollar + 1])
            if keyword == _OPEN:
                self.skip_comment()
        return keyword

    def next_dollar(self, start: i64) -> i64:
        dollar: i64 = self.data.find(_DOLLAR, start)
        if dollar < 0 or dollar + 1 == len(self.data):
            raise Handover
        return dollar

    def stands_alone(self, dollar: i64) -> bool:
        data = self.data
        return i64(data[dollar - 1]) <= SPACE and (dollar + 2 == len(data) or i64(data[dollar + 2]) <= SPACE)
