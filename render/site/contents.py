"""The sections of a database, from its heading comments (section 4.4.1 of the book)."""

import re
from typing import NamedTuple

from mmtrace.verifier import Database
from mmtrace.verifier.database import declarations
from mmtrace.verifier.source.comments import placed_comments

_MARKERS = ("####", "#*#*", "=-=-", "-.-.")
_MARKER = "|".join(map(re.escape, _MARKERS))
_RULES = rf"(?:[ \t]*(?:{_MARKER}).*\n?)++"
# A rule, a title of a few lines, another rule and any text. Without the second rule, the title is one line.
_HEADING = re.compile(rf"\s*(?=({_MARKER})){_RULES}(?:((?:.*\n){{1,6}}?){_RULES}|(.*\w.*))((?s:.*))")


class Section(NamedTuple):
    level: int
    """From 0, for a major part, to 3."""
    title: str
    text: str
    start: int
    """How many axioms and theorems come before it."""


def sections(database: Database) -> list[Section]:
    parsed = declarations(database)
    before = [0]
    for statement in parsed.statements:
        before.append(before[-1] + (not statement.is_hypothesis))
    found = []
    for index, comment in placed_comments(parsed):
        if heading := _HEADING.match(re.sub(r"\r\n?", "\n", comment)):
            paragraphs = (" ".join(part.split()) for part in re.split(r"\n\s*\n", heading[4]))
            title, text = " ".join((heading[2] or heading[3]).split()), "\n\n".join(filter(None, paragraphs))
            found.append(Section(_MARKERS.index(heading[1]), title, text, before[index]))
    return found
