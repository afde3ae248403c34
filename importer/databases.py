"""The proofs of a database, verified as they are read."""

from collections.abc import Callable, Generator
from typing import Generic, TypeVar
from weakref import WeakKeyDictionary

from mmtrace.reconstruction.logical_steps import build_dag
from mmtrace.reconstruction.packed.dags import Dags
from mmtrace.reconstruction.proofs import Deferred, Proof, both_logs, proof_with_events
from mmtrace.runtime.workers import Progress
from mmtrace.verifier import Database, Selection, Verdict
from mmtrace.verifier.checker import Checker
from mmtrace.verifier.database import catalogue
from mmtrace.verifier.log import Log
from mmtrace.verifier.verification import BatchJob, run_batches, select

Result = TypeVar("Result")

# Making one costs more than a proof does, and a caller may ask for one proof at a time.
_DAGS: WeakKeyDictionary[Database, Dags] = WeakKeyDictionary()


def map_database(
    database: Database,
    selection: Selection,
    function: Callable[[Proof], Result],
    verdict: Verdict,
    jobs: int | None,
    progress: Progress | None,
) -> Generator[list[Result], None, None]:
    """`function` of each selected proof that did not fail, batch by batch."""
    return run_batches(
        _Job(database, function).run, database, select(database, selection), verdict, jobs, progress
    )


class _Job(BatchJob, Generic[Result]):
    def __init__(self, database: Database, function: Callable[[Proof], Result]) -> None:
        super().__init__(database)
        self.function = function

    def run(self, batch: list[int]) -> tuple[Verdict, list[Result]]:
        verdict = Verdict()
        proofs = (
            self._packed_proof(number, verdict) or self._plain_proof(number, verdict) for number in batch
        )
        return verdict, [self.function(proof) for proof in proofs if proof is not None]

    def _packed_proof(self, number: int, verdict: Verdict) -> Proof | None:
        engine = self.engine
        if engine is None:
            return None
        with engine.lock:
            if not engine.proves(number):
                return None
            if self.database not in _DAGS:
                _DAGS[self.database] = Dags(engine)
            dag = _DAGS[self.database].dag()
            dummies = list(engine.program.hypotheses)[engine.program.mandatory :]
        verdict.verified += 1
        return proof_with_events(dag, "verified", _FromDatabase(self.database, number, dummies))

    def _plain_proof(self, number: int, verdict: Verdict) -> Proof | None:
        for outcome, log in self.logs([number], verdict):
            details = _FromDatabase(self.database, number, [])
            details.frame, details.logs = outcome.frame, both_logs(log)
            dag = build_dag(outcome.frame.label, details.logs[0], outcome.frame.expr)
            return proof_with_events(dag, outcome.status, details)
        return None


class _FromDatabase(Deferred):
    def __init__(self, database: Database, number: int, dummies: list[int]) -> None:
        self.database = database
        self.number = number
        self.dummies = dummies

    def fetch(self, name: str) -> None:
        statements = catalogue(self.database)
        if name == "frame":
            self.frame = statements.at(self.number).frame(list(map(statements.at, self.dummies)))
        elif name == "description":
            self.description = self.database.description(statements.label(self.number))
        else:
            log = Log()
            Checker(self.database).check(self.number, log)
            self.logs = both_logs(log)
