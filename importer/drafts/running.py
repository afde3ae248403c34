"""Check many drafts, in worker processes if there are enough of them."""

from collections.abc import Callable, Generator
from contextlib import closing
from functools import cached_property
from itertools import chain, islice
from typing import Generic, TypeVar

from mmtrace.importer.drafts.checking import Outcome, Settings, check_draft
from mmtrace.importer.drafts.drafts import Draft
from mmtrace.importer.drafts.indexes import indexes_of
from mmtrace.importer.drafts.policy import Policy
from mmtrace.importer.drafts.reading import Drafts
from mmtrace.runtime.options import Options
from mmtrace.runtime.workers import Processes, Progress
from mmtrace.verifier import Database

Result = TypeVar("Result")


def check_drafts(
    database: Database,
    drafts: Drafts,
    settings: Settings,
    finish: Callable[[Outcome], Result],
    options: Options,
) -> Generator[Result, None, None]:
    """`finish` of each outcome, in order. It runs in the workers, so it must pickle."""
    rest = iter(drafts.each)
    first = list(islice(rest, 2))
    meter = _Meter(options.progress, drafts.size)
    is_alone = options.jobs == 1 or len(first) < 2
    job = _Job(database, settings, finish, meter if is_alone else _Meter(None, 0))
    indexes_of(database)  # once, before any worker is forked
    with closing(Processes(1 if is_alone else options.jobs).map(job.run, chain(first, rest))) as results:
        for lines, result in results:
            meter.done += lines
            meter.show(0)
            yield result
    if options.progress:
        options.progress(1)


class _Meter:
    """Counts lines for the progress bar. It never goes back, though a draft may be gone through twice."""

    def __init__(self, progress: Progress | None, size: int) -> None:
        self.progress = progress
        self.size = size + 1
        self.done = 0
        self.shown = 0.0

    def show(self, more: float) -> None:
        share = (self.done + more) / self.size
        if self.progress and self.shown < share < 1:
            self.shown = share
            self.progress(share)


class _Job(Generic[Result]):
    def __init__(
        self, database: Database, settings: Settings, finish: Callable[[Outcome], Result], meter: _Meter
    ) -> None:
        self.database = database
        self.settings = settings
        self.finish = finish
        self.meter = meter

    @cached_property
    def policy(self) -> Policy:
        return Policy(self.database, self.settings.forbid, self.settings.forbid_discouraged)

    def run(self, draft: Draft) -> tuple[int, Result]:
        lines = len(draft.lines)
        outcome = check_draft(
            self.database, draft, self.settings, self.policy, lambda share: self.meter.show(share * lines)
        )
        return lines, self.finish(outcome)
