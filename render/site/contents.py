"""The sections of a database, chosen and numbered as by `write theorem_list` in `metamath`."""

import re
from itertools import groupby
from typing import NamedTuple

from mmtrace.verifier import Database
from mmtrace.verifier.database import declarations
from mmtrace.verifier.source.comments import HEADING_START, RULES, placed_comments

_RULE = "|".join(map(re.escape, RULES))
_RULE_LINES = rf"(?:[ \t]*(?:{_RULE}).*\n?)++"
# A rule, a title of a few lines, another rule and any text. Without the second rule, the title is one line.
_HEADING = re.compile(rf"\s*(?=({_RULE})){_RULE_LINES}(?:((?:.*\n){{1,6}}?){_RULE_LINES}|(.*\w.*))((?s:.*))")


class Section(NamedTuple):
    level: int
    """From 0, for a major part, to 3."""
    title: str
    text: str
    start: int
    """How many axioms and theorems come before it."""
    number: str
    """Such as "5.2.1". A level that has had no heading yet counts as 0."""
    label: str
    """Of its first axiom or theorem."""


class _Heading(NamedTuple):
    level: int
    title: str
    text: str
    start: int
    exact: bool
    """Whether it is laid out in the one way that `metamath` accepts."""


def sections(database: Database) -> list[Section]:
    labels = [each.label for each in declarations(database).statements if not each.is_hypothesis]
    headings = [each for each in _headings(database) if each.start < len(labels)]
    # If `metamath` finds no heading at all, we have no numbers to agree with, and can accept any layout.
    headings = [each for each in headings if each.exact] or headings
    found = []
    counts = [0] * len(RULES)
    for start, adjacent in groupby(headings, key=lambda each: each.start):
        kept: list[_Heading] = []
        for heading in adjacent:  # a section that ends before it has a statement is left out
            kept = [*(each for each in kept if each.level < heading.level), heading]
        for level, title, text, _, _ in kept:
            counts[level:] = [counts[level] + 1] + [0] * (len(RULES) - level - 1)
            number = ".".join(map(str, counts[: level + 1]))
            found.append(Section(level, title, text, start, number, labels[start]))
    return found


def _headings(database: Database) -> list[_Heading]:
    parsed = declarations(database)
    before = [0]
    for statement in parsed.statements:
        before.append(before[-1] if statement.is_hypothesis else before[-1] + 1)
    found = []
    for index, comment in placed_comments(parsed):
        if heading := _HEADING.match(comment):
            title = " ".join((heading[2] or heading[3]).split())
            exact = bool(HEADING_START.match(comment) and comment.split("\n", 3)[2].strip())
            found.append(_Heading(RULES.index(heading[1]), title, heading[4], before[index], exact))
    return found
