"""The comments of a database. The parser skips them; they are found here, and only when asked for."""

import re
from collections.abc import Iterator

from mmtrace.verifier.source.files import SourceFile
from mmtrace.verifier.source.parser import Parser

# The rule above a section's title (section 4.4.1 of the book), or the mark of a comment for programs.
_NO_DESCRIPTION = re.compile(r"\s*(####|#\*#\*|=-=-|-\.-\.|\$[tj]\s)")
_COMMENT = re.compile(r"(?s)\$\((.*?)\$\)")


def description(file: SourceFile, keyword: int, label: str) -> str | None:
    """The comment just before the label of the statement whose keyword is at `keyword`."""
    _, label_end = _comments_ending_at(file.text, keyword)
    comments, _ = _comments_ending_at(file.text, label_end - len(label))
    if not comments or _NO_DESCRIPTION.match(comments[0]):
        return None
    paragraphs = (
        " ".join(part.split()) for part in re.split(r"\n\s*\n", re.sub(r"\r\n?", "\n", comments[0]))
    )
    return "\n\n".join(filter(None, paragraphs)) or None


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
    """Every comment as it is written, in the order of reading, with the number of the next statement."""
    statements = parsed.statements
    index = 0
    for file, start, end, after in parsed.stretches:
        for comment in _COMMENT.finditer(file.text, start, end):
            while index < after and statements[index].keyword < comment.start():
                index += 1
            yield index, comment[1]
        index = after
