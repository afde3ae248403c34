"""What checking drafts keeps for each database, so that only the first draft waits for it."""

import gc
import re
from bisect import bisect_right
from collections.abc import Iterator
from contextlib import contextmanager
from threading import RLock

from mmtrace.importer.drafts.search.bridges import Bridges
from mmtrace.importer.drafts.search.library import Library
from mmtrace.verifier.database import Database, catalogue
from mmtrace.verifier.source.files import SourceFile
from mmtrace.verifier.source.statements import Statement

_KEPT_AS = "_draft_indexes"
# The rule above the title of a section, and the title by which set.mm and its kin mark a mathbox.
_SECTION_RULE = "\n#*#*"
_MATHBOX = re.compile(r"[#*]*+\s++Mathbox for ([^\r\n]*)")


class Indexes:
    """They grow as they are used, so hold `lock` meanwhile. What they hold never changes a result."""

    def __init__(self, database: Database) -> None:
        with collector_paused():
            self.library = Library(catalogue(database))
        self.lock = RLock()
        self._bridges: Bridges | None = None
        self._sections: dict[SourceFile, tuple[list[int], list[str | None]]] = {}

    def bridges(self) -> Bridges:
        if self._bridges is None:
            self._bridges = Bridges(self.library)
        return self._bridges

    def mathbox(self, statement: Statement) -> str | None:
        """The owner of the mathbox that holds the statement: a section for one contributor's own work."""
        if statement.file not in self._sections:
            self._sections[statement.file] = _sections(statement.file.text)
        starts, owners = self._sections[statement.file]
        return owners[bisect_right(starts, statement.keyword) - 1]


def _sections(text: str) -> tuple[list[int], list[str | None]]:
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


def indexes_of(database: Database) -> Indexes:
    kept: Indexes | None = vars(database).get(_KEPT_AS)
    return kept or vars(database).setdefault(_KEPT_AS, Indexes(database))


@contextmanager
def collector_paused() -> Iterator[None]:
    """The indexes are millions of objects and no garbage; the collector would walk them again and again."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()
