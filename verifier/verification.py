"""Verify a whole database, in batches that workers can share."""

from collections.abc import Callable, Generator
from contextlib import closing
from functools import cached_property
from itertools import count
from typing import TypeVar

from mmtrace.runtime.arguments import expect
from mmtrace.runtime.batches import batches
from mmtrace.runtime.diagnostics import UsageError
from mmtrace.runtime.options import Options, checked_options
from mmtrace.runtime.workers import Processes, Progress
from mmtrace.verifier.checker import Checker, Outcome
from mmtrace.verifier.database import Database, catalogue, faultless, packed_engine
from mmtrace.verifier.dependencies.selections import unproved_citations
from mmtrace.verifier.log import Log
from mmtrace.verifier.packed.engine import Engine
from mmtrace.verifier.selection import EVERYTHING, Selection, Selector
from mmtrace.verifier.source.statements import ALL_KINDS, THEOREM
from mmtrace.verifier.verdicts import Verdict, count_proof, count_unchecked, merge, note

Result = TypeVar("Result")

# Characters of proof text in a batch. Its full trace is some fifty times as long; where there is no output,
# a longer batch saves workers from preparing the same lemmas.
_BATCH = 40_000
_SILENT_BATCH = 250_000


class BatchJob:
    """Checks the theorems in a batch of statement numbers. Subclasses also produce output from them."""

    def __init__(self, database: Database) -> None:
        self.database = database

    @cached_property
    def checker(self) -> Checker:
        return Checker(self.database)

    @property
    def engine(self) -> Engine | None:
        return packed_engine(self.database)

    def check(self, index: int, verdict: Verdict, log: Log | None = None) -> Outcome:
        """Check one theorem on the plain machine."""
        outcome = self.checker.check(index, log)
        count_proof(verdict, outcome.status, outcome.diagnostics)
        return outcome

    def verify(self, batch: list[int]) -> tuple[Verdict, None]:
        verdict = Verdict()
        rest = batch if self.engine is None else self.engine.unproved(batch)
        verdict.verified += len(batch) - len(rest)
        for index in rest:
            self.check(index, verdict)
        return verdict, None


def select(database: Database, selection: Selection) -> list[int]:
    """The numbers of the selected theorems, faulty ones too."""
    statements = catalogue(expect("database", database, Database))
    selection = Selection(*expect("selection", selection, Selection))
    if selection == EVERYTHING:
        return statements.numbers(THEOREM)
    named = [statements.find(label) for label in selection.theorems]
    if (selection.begin, selection.stop) == (None, None) and all(
        each and each.kind == THEOREM for each in named
    ):
        return sorted({each.index for each in named if each})
    selector = Selector(selection)
    theorems = set(statements.numbers(THEOREM))
    everything = statements.numbers(ALL_KINDS)
    chosen = [each for each in everything if selector.wants(statements.label(each), each in theorems)]
    try:
        selector.finish(database.name)
    except UsageError:
        faultless(database)  # a fault may be why the label is missing
        raise
    return chosen


def run_batches(
    job: Callable[[list[int]], tuple[Verdict, Result]],
    database: Database,
    numbers: list[int],
    verdict: Verdict,
    options: Options,
    size: int = _BATCH,
) -> Generator[Result, None, None]:
    """The job's result for each batch of sound statements, with the counts of all added to `verdict`."""
    statements = catalogue(database)
    if database.errors:
        faulty = [each for each in map(statements.at, numbers) if each.faulty]
        count_unchecked(verdict, [each.label for each in faulty if each.kind == THEOREM])
        numbers = [number for number in numbers if not statements.at(number).faulty]
    tasks = list(batches(numbers, lambda number: statements.proof_size(number) + 20, size))
    shares = (done / len(tasks) for done in count(1))
    return gather(Processes(options.jobs).map(job, tasks), verdict, options.progress, shares.__next__)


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


def verify(
    database: Database,
    selection: Selection = EVERYTHING,
    *,
    jobs: int | None = 1,
    progress: Progress | None = None,
) -> Verdict:
    """Check every selected proof, going on after a bad one. `jobs=None` uses all cores.

    If the selection leaves out a cited theorem whose proof is incomplete or fails, a warning names it.
    """
    return verify_selection(database, selection, checked_options(jobs=jobs, progress=progress))


def verify_selection(database: Database, selection: Selection, options: Options) -> Verdict:
    theorems = select(database, selection)
    verdict = Verdict(database.diagnostics())
    job = BatchJob(database)
    for _ in run_batches(job.verify, database, theorems, verdict, options, _SILENT_BATCH):
        pass
    if selection != EVERYTHING:
        note(verdict, unproved_citations(database, theorems))
    return verdict
