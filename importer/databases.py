"""The proofs of a database, verified as they are read."""

from collections.abc import Generator
from typing import Any

from mmtrace.importer.readers import Reader, stated
from mmtrace.reconstruction.proofs import Deferred, both_logs
from mmtrace.reconstruction.writers import Logged, StatementWriter, Writer
from mmtrace.runtime.options import Options
from mmtrace.verifier import Database, Selection, Verdict
from mmtrace.verifier.checker import Checker
from mmtrace.verifier.database import catalogue
from mmtrace.verifier.log import Log
from mmtrace.verifier.selection import EVERYTHING
from mmtrace.verifier.source.statements import AXIOM, THEOREM
from mmtrace.verifier.verification import BatchJob, run_batches, select


class DatabaseReader(Reader):
    """Verifies the proofs as it reads them.

    It knows beforehand what each proof cites, so it can give a StatementWriter those statements in their
    order.
    """

    database: Database

    def __init__(self, database: Database, selection: Selection, options: Options) -> None:
        super().__init__(database, selection, database, options)

    def run(self, writer: Writer[Any]) -> Generator[Any, None, None]:
        numbers = select(self.database, self.selection)
        job = _Job(self.database, writer, set(numbers))
        if isinstance(writer, StatementWriter):
            numbers = self._with_cited(numbers)
        yield from run_batches(job.run, self.database, numbers, self.verdict, self.options)

    def _with_cited(self, theorems: list[int]) -> list[int]:
        checker = Checker(self.database)
        statements = checker.catalogue
        if self.selection == EVERYTHING:
            return statements.numbers(AXIOM + THEOREM)
        sound = [theorem for theorem in map(statements.at, theorems) if not theorem.faulty]
        cited = (each for theorem in sound for each in checker.read(theorem).cited)
        return sorted({each.index for each in cited if not each.is_hypothesis}.union(theorems))


class _Job(BatchJob):
    def __init__(self, database: Database, writer: Writer[Any], proved: set[int]) -> None:
        super().__init__(database)
        self.writer = writer
        self.proved = proved

    def run(self, batch: list[int]) -> tuple[Verdict, Any]:
        verdict, writer = Verdict(), self.writer
        results: list[Any] = []
        for number in batch:
            if isinstance(writer, StatementWriter) and number not in self.proved:
                results.append(self._statement(number, writer))
            elif not self._add_packed(number, verdict, results):
                self._add_plain(number, verdict, results)
        return verdict, writer.join(results)

    def _statement(self, number: int, writer: StatementWriter[Any]) -> Any:
        details = _FromDatabase(self.database, number, [])
        result = self.engine and writer.packed_statement(self.engine, number, details)
        return result or writer.stated(stated(catalogue(self.database).at(number), self._description(number)))

    def _add_packed(self, number: int, verdict: Verdict, results: list[Any]) -> bool:
        engine = self.engine
        if engine is None or not self.writer.takes_packed:
            return False
        with engine.lock:
            if not engine.proves(number):
                return False
            dummies = list(engine.program.hypotheses)[engine.program.mandatory :]
            results.append(self.writer.packed(engine, _FromDatabase(self.database, number, dummies)))
        verdict.verified += 1
        return True

    def _add_plain(self, number: int, verdict: Verdict, results: list[Any]) -> None:
        log = Log()
        outcome = self.check(number, verdict, log)
        fault = outcome.diagnostics[0] if outcome.status == "failed" else None
        if fault is None or self.writer.takes_failed:
            proof = Logged(outcome.frame, outcome.status, log, self._description(number), fault)
            results.append(self.writer.logged(proof))

    def _description(self, number: int) -> str | None:
        label = catalogue(self.database).label(number)
        return self.database.description(label) if self.writer.takes_descriptions else None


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
