"""The comments of a database. The parser skips them; they are found here, and only when asked for."""

import re
from collections.abc import Iterator

from mmtrace.verifier.source.files import SourceFile
from mmtrace.verifier.source.parser import Parser

RULES = ("####", "#*#*", "=-=-", "-.-.")
"""How the line above a heading's title starts, for each level from a major part down."""
_RULE = "|".join(map(re.escape, RULES))
HEADING_START = re.compile(rf" ?\n(?:{_RULE}).*\n")
"""`metamath` takes a comment for a heading only if it starts exactly so."""
# A heading, a banner whose first line is nothing but a rule, or a comment for programs.
_NO_DESCRIPTION = re.compile(rf"{HEADING_START.pattern}|\s*+(?:(?:{_RULE})[#*=. \t-]*+(?:\n|\Z)|\$[tj]\s)")
_COMMENT = re.compile(r"(?s)\$\((.*?)\$\)")


def description(file: SourceFile, keyword: int, label: str) -> str | None:
    """The comment just before the label of the statement whose keyword is at `keyword`, tidied."""
    return tidied(written_description(file, keyword, label)) or None


def written_description(file: SourceFile, keyword: int, label: str) -> str:
    """The same comment with its spaces and line breaks. It is empty if the statement has none."""
    _, label_end = _comments_ending_at(file.text, keyword)
    comments, _ = _comments_ending_at(file.text, label_end - len(label))
    comment = _with_newlines(comments[0]) if comments else ""
    return "" if _NO_DESCRIPTION.match(comment) else comment


def tidied(comment: str) -> str:
    """Each paragraph on one line, with single spaces, and a blank line between two paragraphs."""
    paragraphs = (" ".join(part.split()) for part in re.split(r"\n\s*\n", comment))
    return "\n\n".join(filter(None, paragraphs))


def _with_newlines(comment: str) -> str:
    return comment.replace("\r\n", "\n").replace("\r", "\n")


def _comments_ending_at(text: str, end: int) -> tuple[list[str], int]:
    """The comments in a row before `end`, the last first, and where the word before them ends."""
    comments: list[str] = []
    while True:
        while end > 0 and text[end - 1].isspace():
            end -= 1
        opener = text.rfind("$(", 0, end) if text.endswith("$)", 0, end) else -1
        if opener < 0:
            return comments, end
        comments.append(text[opener + 2 : end - 2])
        end = opener


def placed_comments(parsed: Parser) -> Iterator[tuple[int, str]]:
    """Every comment, in the order of reading, with the number of the next statement."""
    statements = parsed.statements
    index = 0
    for file, start, end, after in parsed.stretches:
        for comment in _COMMENT.finditer(file.text, start, end):
            while index < after and statements[index].keyword < comment.start():
                index += 1
            yield index, _with_newlines(comment[1])
        index = after
