"""Cut a file at its keywords.

Every keyword starts with a dollar sign and nothing else holds one, so the scanner jumps from dollar to
dollar. The words between two keywords are split in bulk, and only when the parser asks for them.
"""

from typing import Final, final

from mmtrace.runtime.diagnostics import Diagnostic, InputError, quote
from mmtrace.verifier.source.files import SourceFile, foreign_character, without_comments, word_offsets

END: Final = ""
_KEYWORDS: Final = "cvdfeap=.{}[]()"
_SPACE: Final = 32  # SourceFile refuses every character below this that is not white space


@final
class Scanner:
    """After `advance`, the words are text[start:end], and the keyword after them stands at `end`."""

    def __init__(self, file: SourceFile) -> None:
        self.file = file
        self.text: str = file.text
        self.ascii = self.text.isascii()
        self.start = 0
        self.end = 0
        self.resume = 0
        self.stretch = 0  # where reading went on after the last inclusion
        self.commented = False
        self.typesetting: list[str] = []

    def advance(self) -> str:
        """Move to the next keyword and return the character after its dollar sign, or END."""
        text = self.text
        self.start = position = self.resume
        self.commented = False
        while True:
            dollar = text.find("$", position)
            self.end = len(text) if dollar < 0 else dollar
            if not self.ascii and not text[position : self.end].isascii():
                raise self.foreign(position)
            if dollar < 0:
                self.resume = len(text)
                return END
            if not self.stands_alone(dollar) or text[dollar + 1] not in _KEYWORDS:
                raise self.stray_dollar(dollar)
            keyword = text[dollar + 1]
            if keyword == ")":
                raise self.error(dollar, "comment-not-open", "'$)' closes no comment")
            if keyword != "(":
                self.resume = dollar + 2
                return keyword
            position = self.skip_comment(dollar)
            if not self.commented and (self.start == dollar or text[self.start : dollar].isspace()):
                self.start = position
            else:
                self.commented = True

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
                raise self.error(dollar, "comment-nested", "'$(' inside a comment; comments do not nest")
            if follower == ")":
                if not self.stands_alone(dollar):
                    raise self.stray_dollar(dollar)
                if typesetting:
                    self.typesetting.append(text[opener + 2 : dollar])
                return dollar + 2
            if follower == "t" and self.stands_alone(dollar) and text[opener + 2 : dollar].isspace():
                typesetting = True
            dollar = text.find("$", dollar + 1)
        raise self.error(opener, "comment-unclosed", "this comment is never closed by '$)'")

    def words(self) -> list[str]:
        text = self.text[self.start : self.end]
        return (without_comments(text) if self.commented else text).split()

    def word_offset(self, index: int) -> int:
        return self.start + word_offsets(without_comments(self.text[self.start : self.end]))[index]

    def foreign(self, start: int) -> InputError:
        offset, cause = foreign_character(self.text, start)
        return self.file.error(offset, cause)

    def stray_dollar(self, dollar: int) -> InputError:
        around = max(0, dollar - 1)
        if not self.text[around : dollar + 3].isascii():
            return self.foreign(around)
        before = self.text[max(0, dollar - 40) : dollar + 1].split()[-1]
        word = before[:-1] + self.text[dollar : dollar + 40].split()[0]
        if word.startswith("$") and len(word) <= 2:
            return self.error(dollar, "keyword-unknown", f"{quote(word)} is not a keyword")
        follower = self.text[dollar + 1 : dollar + 2]
        if follower and follower in _KEYWORDS:
            message = f"'${follower}' in {quote(word)} needs white space on both sides"
            return self.error(dollar, "keyword-glued", message)
        return self.error(dollar, "dollar-in-token", f"{quote(word)} holds a '$', which only keywords may")

    def error(self, offset: int, code: str, message: str) -> InputError:
        return self.file.error(offset, Diagnostic(code, message))

    def word_error(self, index: int, code: str, message: str) -> InputError:
        return self.error(self.word_offset(index), code, message)
