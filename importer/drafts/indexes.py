"""What checking drafts keeps for each database, so that only the first draft waits for it."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from threading import RLock

from mmtrace.importer.drafts.search.bridges import Bridges
from mmtrace.importer.drafts.search.library import Library
from mmtrace.verifier.database import Database, catalogue

_KEPT_AS = "_draft_indexes"
_MOST_TERMS = 1_500_000  # past this, which is about a gigabyte, the indexes are dropped and built again


class Indexes:
    """The indexes of one database.

    They grow as they are used, so hold `lock` while using them. What they hold never changes a result.
    """

    def __init__(self, database: Database) -> None:
        with collector_paused():
            self.library = Library(catalogue(database))
        self.first_size = self.library.terms.count
        self.lock = RLock()
        self._bridges: Bridges | None = None

    def bridges(self) -> Bridges:
        if self._bridges is None:
            self._bridges = Bridges(self.library)
        return self._bridges


def indexes_of(database: Database) -> Indexes:
    kept: Indexes | None = vars(database).get(_KEPT_AS)
    if kept is None or kept.library.terms.count > max(_MOST_TERMS, 2 * kept.first_size):
        kept = vars(database)[_KEPT_AS] = Indexes(database)
    return kept


@contextmanager
def collector_paused() -> Iterator[None]:
    """Pause the garbage collector, which would walk the indexes' millions of objects and free none."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()
