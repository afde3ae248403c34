"""Mathboxes: the sections of set.mm and its kin that each hold one contributor's own work."""

import re
from bisect import bisect_right

from mmtrace.verifier.database import Database
from mmtrace.verifier.source.files import SourceFile
from mmtrace.verifier.source.statements import Statement

_KEPT_AS = "_sections"
_SECTION_RULE = "\n#*#*"  # the line above the title of a section
_MATHBOX = re.compile(r"[#*]*+\s++Mathbox for ([^\r\n]*)")

Sections = tuple[list[int], list[str | None]]
"""Where each starts in a file, and its owner if it is a mathbox."""


def mathbox_of(database: Database, statement: Statement) -> str | None:
    """The owner of the mathbox that holds the statement, if one does."""
    sections: dict[SourceFile, Sections] = vars(database).setdefault(_KEPT_AS, {})
    if statement.file not in sections:
        sections[statement.file] = _sections(statement.file.text)
    starts, owners = sections[statement.file]
    return owners[bisect_right(starts, statement.keyword) - 1]


def _sections(text: str) -> Sections:
    starts = [0]
    owners: list[str | None] = [None]
    opening = text.find(_SECTION_RULE)
    while opening >= 0:
        title = _MATHBOX.match(text, opening + 1)
        starts.append(opening)
        owners.append(title[1].strip() if title else None)
        end = text.find("$)", opening)  # the same rule stands below the title too
        opening = text.find(_SECTION_RULE, end) if end >= 0 else -1
    return starts, owners
