"""The directives in a database's `$j` comments, such as `$( $j usage 'dry' avoids 'ax-luck'; $)`.

They tell tools what the language cannot say; set.mm lists them in its page mm-j-commands.html. A comment
that starts with `$j` holds any number of directives. Each is a keyword, then more keywords and quoted
strings, then a semicolon. As in a `$t` comment, a string has single or double quotes and doubles its own
quote to hold it, `+` joins two strings, and `/* ... */` is a remark.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from mmtrace.verifier.database import Database, source_files
from mmtrace.verifier.source.files import SourceFile

_COMMENT = re.compile(rb"\$\(\s+\$j(?=\s)")
_TOKEN = re.compile(
    r"""(?P<remark> /\*.*?\*/ )
      | (?P<string> '(?:[^']|'')*+' | "(?:[^"]|"")*+" )
      | (?P<unclosed> (?:['"]|/\*).* )
      | (?P<end> ; )
      | (?P<keyword> (?:(?!/\*)[^\s;'"])+ )""",
    re.DOTALL | re.VERBOSE,
)


class Word(NamedTuple):
    text: str
    quoted: bool
    offset: int
    """Where it starts in its file."""

    def is_keyword(self, text: str) -> bool:
        return self.text == text and not self.quoted


class Directive(NamedTuple):
    file: SourceFile
    words: list[Word]
    fault: str | None = None
    """Why it could not be read to its end. It then has the words before the fault."""

    @property
    def keyword(self) -> str:
        return self.words[0].text

    @property
    def arguments(self) -> list[str]:
        """For `definition 'dfbi1' for 'wb';` these are "dfbi1", "for" and "wb"."""
        return [word.text for word in self.words[1:]]


def directives(database: Database) -> list[Directive]:
    """Those of the top file in order, and then those of each included file."""
    found: list[Directive] = []
    for file in source_files(database):
        characters = file.characters()
        for comment in _COMMENT.finditer(characters):
            end = characters.find(b"$)", comment.end())
            if end >= 0:
                found += _read(file, comment.end(), end)
    return found


def _read(file: SourceFile, start: int, end: int) -> Iterator[Directive]:
    words: list[Word] = []
    for token in _TOKEN.finditer(file.part(start, end)):
        text, offset = token[0], start + token.start()
        if token.lastgroup == "keyword":
            words.append(Word(text, False, offset))
        elif token.lastgroup == "string":
            _add_string(words, Word(text[1:-1].replace(text[0] * 2, text[0]), True, offset))
        elif token.lastgroup == "unclosed":
            what = "a /* remark" if text[0] == "/" else "a quoted string"
            yield Directive(file, words or [Word("", False, offset)], f"{what} is never closed")
            return
        elif token.lastgroup == "end" and words:
            yield Directive(file, words)
            words = []
    if words:
        yield Directive(file, words, "the closing ';' is missing")


def _add_string(words: list[Word], string: Word) -> None:
    if len(words) >= 2 and words[-2].quoted and words[-1].is_keyword("+"):
        words[-2:] = [words[-2]._replace(text=words[-2].text + string.text)]
    else:
        words.append(string)
