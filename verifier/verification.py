"""Verify a whole database, in batches that workers can share."""

from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from functools import cached_property
from itertools import count
from typing import TypeVar

from mmtrace.runtime.workers import Processes, Progress
from mmtrace.verifier.checker import Checker, Outcome
from mmtrace.verifier.database import Database, declarations
from mmtrace.verifier.log import Log
from mmtrace.verifier.selection import EVERYTHING, Selection, Selector
from mmtrace.verifier.source.statements import THEOREM, Statement
from mmtrace.verifier.verdicts import Verdict, count_proof, merge

Result = TypeVar("Result")

# Characters of proof text in a batch. Its full trace is some fifty times as long; where there is no output,
# a longer batch saves workers from preparing the same lemmas.
_BATCH = 40_000
_SILENT_BATCH = 250_000


class BatchJob:
    """Checks the theorems in a batch of statement numbers. Subclasses make more of them than a verdict."""

    def __init__(self, database: Database) -> None:
        self.database = database

    @cached_property
    def checker(self) -> Checker:
        return Checker(self.database)

    def check(self, index: int, verdict: Verdict, log: Log | None = None) -> Outcome:
        outcome = self.checker.check(index, log)
        count_proof(verdict, outcome.status, outcome.diagnostics)
        return outcome

    def logs(self, batch: list[int], verdict: Verdict) -> Iterator[tuple[Outcome, Log]]:
        """The proofs that did not fail, with their events."""
        for index in batch:
            log = Log()
            outcome = self.check(index, verdict, log)
            if outcome.status != "failed":
                yield outcome, log

    def verify(self, batch: list[int]) -> tuple[Verdict, None]:
        verdict = Verdict()
        for index in batch:
            self.check(index, verdict)
        return verdict, None


def select(database: Database, selection: Selection) -> list[Statement]:
    statements = declarations(database).statements
    if selection == EVERYTHING:
        return [statement for statement in statements if statement.kind == THEOREM]
    selector = Selector(selection)
    chosen = [each for each in statements if selector.wants(each.label, each.kind == THEOREM)]
    selector.finish(database.name)
    return chosen


def run_batches(
    job: Callable[[list[int]], tuple[Verdict, Result]],
    statements: list[Statement],
    verdict: Verdict,
    jobs: int | None,
    progress: Progress | None,
    size: int = _BATCH,
) -> Generator[Result, None, None]:
    """The job's result for each batch, with its counts added to `verdict`."""
    batches = list(_batches(statements, size))
    shares = (done / len(batches) for done in count(1))
    return gather(Processes(jobs).map(job, batches), verdict, progress, shares.__next__)


def gather(
    results: Generator[tuple[Verdict, Result], None, None],
    verdict: Verdict,
    progress: Progress | None,
    share_done: Callable[[], float],
) -> Generator[Result, None, None]:
    with closing(results):
        for counts, result in results:
            merge(verdict, counts)
            if progress:
                progress(share_done())
            yield result


def _batches(statements: list[Statement], least: int) -> Iterator[list[int]]:
    """Cut by content alone, so that no output depends on the number of workers."""
    batch: list[int] = []
    size = 0
    for statement in statements:
        batch.append(statement.index)
        size += statement.proof_end - statement.proof_start + 20
        if size >= least:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def verify(
    database: Database,
    selection: Selection = EVERYTHING,
    *,
    jobs: int | None = 1,
    progress: Progress | None = None,
) -> Verdict:
    """Check every selected proof, going on after a bad one. `jobs=None` uses all cores."""
    verdict = Verdict(database.diagnostics())
    theorems = select(database, selection)
    for _ in run_batches(BatchJob(database).verify, theorems, verdict, jobs, progress, _SILENT_BATCH):
        pass
    return verdict
