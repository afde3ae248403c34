"""Cut a file at its keywords.

Every keyword starts with a dollar sign and nothing else holds one, so the scanner jumps from dollar to
dollar. The words between two keywords are split in bulk, and only when the parser asks for them.
"""

import re
from itertools import islice
from typing import Final, final

from mmtrace.runtime.diagnostics import Diagnostic, quote
from mmtrace.verifier.source.faults import Faults
from mmtrace.verifier.source.files import (
    UNREADABLE,
    SourceFile,
    foreign_character,
    without_comments,
    word_offsets,
)

END: Final = ""
_KEYWORDS: Final = "cvdfeap=.{}[]()"
_SPACE: Final = 32  # SourceFile leaves no character below this that is not white space
_FOREIGN: Final = re.compile(r"[^\0-\x7f]")
_FOREIGN_WORD: Final = re.compile(r"[^\0-\x7f][^\0- ]*")
_COMMENT_MARK: Final = re.compile(r"\$[()]")
_MARKS_AHEAD: Final = 200


@final
class Scanner:
    """After `advance`, the words are text[start:end], and the keyword after them stands at `end`."""

    def __init__(self, file: SourceFile, faults: Faults) -> None:
        self.file = file
        self.faults = faults
        self.text: str = file.text
        self.ascii = self.text.isascii()
        self.start = 0
        self.end = 0
        self.resume = 0
        self.stretch = 0  # where reading went on after the last inclusion
        self.commented = False
        self.inside = False  # whether reading is inside a statement, and not between two
        self.garbled = False  # whether a fault was found in the tokens of this statement
        self.offsets: list[int] | None = None
        self.typesetting: list[str] = []

    def advance(self, inside: bool) -> str:
        """Move to the next keyword and return the character after its dollar sign, or END."""
        text = self.text
        self.start = position = self.resume
        self.commented = False
        self.offsets = None
        self.inside = inside
        self.garbled = self.garbled and inside
        while True:
            dollar = text.find("$", position)
            self.end = len(text) if dollar < 0 else dollar
            if not self.ascii and not text[position : self.end].isascii():
                self.foreign(position)
            if dollar < 0:
                self.resume = len(text)
                return END
            keyword = text[dollar + 1 : dollar + 2]
            if not keyword or keyword not in _KEYWORDS:
                self.stray_dollar(dollar)
                position = dollar + 1
                continue
            if not self.stands_alone(dollar):
                self.glued(dollar)
            if keyword == ")":
                self.comment_fault(dollar, "comment-not-open", "'$)' closes no comment")
                position = dollar + 2
                if not inside:  # the words before it were meant as a comment
                    self.start, self.garbled = position, False
            elif keyword == "(":
                position = self.skip_comment(dollar)
                if not self.commented and (self.start == dollar or text[self.start : dollar].isspace()):
                    self.start = position
                else:
                    self.commented = True
            else:
                self.resume = dollar + 2
                return keyword

    def give_back(self, with_label: bool) -> None:
        """Go back, so that the current keyword, and perhaps the word before it, starts the next statement."""
        if with_label and self.words():
            self.end = self.word_offset(-1)
        self.resume = self.end

    def stands_alone(self, dollar: int) -> bool:
        """Whether the two characters at `dollar` are a whole token."""
        text = self.text
        return (
            (dollar == 0 or ord(text[dollar - 1]) <= _SPACE)
            and dollar + 2 <= len(text)
            and (dollar + 2 == len(text) or ord(text[dollar + 2]) <= _SPACE)
        )

    def skip_comment(self, opener: int) -> int:
        text = self.text
        typesetting = False
        dollar = text.find("$", opener + 2)
        while 0 <= dollar < len(text) - 1:
            follower = text[dollar + 1]
            if follower == "(":
                return self.skip_nested(opener, dollar)
            if follower == ")":
                if not self.stands_alone(dollar):
                    self.glued(dollar)
                    if text.startswith("$)", text.find("$", dollar + 1)):  # the true end
                        dollar = text.find("$", dollar + 1)
                if typesetting:
                    self.typesetting.append(text[opener + 2 : dollar])
                return dollar + 2
            if follower == "t" and self.stands_alone(dollar) and text[opener + 2 : dollar].isspace():
                typesetting = True
            dollar = text.find("$", dollar + 1)
        self.faults.stop(
            self.file, opener, Diagnostic("comment-unclosed", "this comment is never closed by '$)'")
        )
        return len(text)

    def skip_nested(self, opener: int, inner: int) -> int:
        """Where the comment was meant to end: at the `$)` that balances it, or else at the first."""
        code, message = "comment-nested", "'$(' inside a comment; comments do not nest"
        depth = 1
        end = self.text.find("$)", inner) + 2
        for mark in islice(_COMMENT_MARK.finditer(self.text, inner), _MARKS_AHEAD):
            depth += 1 if mark[0] == "$(" else -1
            if depth == 0:
                end = mark.end()
                break
        if depth and (end < inner or "$." in self.text[opener:inner]):  # statements were swallowed
            self.faults.stop(self.file, inner, Diagnostic(code, message))
            return len(self.text)
        self.comment_fault(inner, code, message)
        return end

    def words(self) -> list[str]:
        text = self.text[self.start : self.end]
        return (without_comments(text) if self.commented else text).split()

    def word_offset(self, index: int) -> int:
        offsets = self.offsets
        if offsets is None:
            offsets = self.offsets = word_offsets(without_comments(self.text[self.start : self.end]))
        return self.start + offsets[index]

    def foreign(self, start: int) -> None:
        self.garbled = True
        for found in _FOREIGN_WORD.finditer(self.text, start, self.end):
            self.foreign_at(found.start())

    def foreign_at(self, offset: int) -> None:
        character = self.text[offset]
        if not (character == UNREADABLE and self.file.faults) and not self.faults.is_repeat(character, ""):
            self.faults.first_of(character, self.file, offset, foreign_character(character))

    def word_at(self, dollar: int) -> str:
        before = self.text[max(0, dollar - 40) : dollar + 1].split()[-1]
        return before[:-1] + self.text[dollar : dollar + 40].split()[0]

    def glued(self, dollar: int) -> None:
        """A keyword with no white space on one side is reported, and then read as that keyword."""
        keyword = self.text[dollar : dollar + 2]
        foreign = _FOREIGN.search(self.text, max(0, dollar - 1), dollar + 3)
        if foreign:
            self.foreign_at(foreign.start())
        else:
            message = f"'{keyword}' in {quote(self.word_at(dollar))} needs white space on both sides"
            self.faults.error(self.file, dollar, Diagnostic("keyword-glued", message))
        self.garbled = self.garbled or keyword not in ("$(", "$)")

    def stray_dollar(self, dollar: int) -> None:
        word = self.word_at(dollar)
        self.garbled = True
        if word.startswith("$") and len(word) <= 2:
            self.faults.error(
                self.file, dollar, Diagnostic("keyword-unknown", f"{quote(word)} is not a keyword")
            )
        elif not self.faults.is_repeat(word, ""):
            message = f"{quote(word)} holds a '$', which only keywords may"
            self.faults.first_of(word, self.file, dollar, Diagnostic("dollar-in-token", message))

    def comment_fault(self, offset: int, code: str, message: str) -> None:
        self.faults.error(self.file, offset, Diagnostic(code, message))
        self.garbled = self.garbled or self.inside
