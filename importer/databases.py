"""The proofs of a database, verified as they are read."""

from collections.abc import Callable, Generator
from typing import Generic, TypeVar

from mmtrace.importer.proofs import Proof, logged_proof
from mmtrace.runtime.workers import Progress
from mmtrace.verifier import Database, Selection, Verdict
from mmtrace.verifier.verification import BatchJob, run_batches, select

Result = TypeVar("Result")


def map_database(
    database: Database,
    selection: Selection,
    function: Callable[[Proof], Result],
    verdict: Verdict,
    jobs: int | None,
    progress: Progress | None,
) -> Generator[list[Result], None, None]:
    """`function` of each selected proof that did not fail, batch by batch."""
    return run_batches(_Job(database, function).run, select(database, selection), verdict, jobs, progress)


class _Job(BatchJob, Generic[Result]):
    def __init__(self, database: Database, function: Callable[[Proof], Result]) -> None:
        super().__init__(database)
        self.function = function

    def run(self, batch: list[int]) -> tuple[Verdict, list[Result]]:
        verdict = Verdict()
        logs = self.logs(batch, verdict)
        proofs = (logged_proof(each.frame, each.status, log, self.database) for each, log in logs)
        return verdict, list(map(self.function, proofs))
