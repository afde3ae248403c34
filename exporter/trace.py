"""The trace: a header, a record for each statement, and a footer."""

import os
from collections.abc import Iterable

from mmtrace.exporter.batches import ExportJob
from mmtrace.exporter.trace_lines import assertion, footer, header, proof
from mmtrace.importer.logical_steps import essential_log, logical_roots
from mmtrace.runtime.compression import Pack
from mmtrace.runtime.outputs import Output
from mmtrace.verifier import Database, Verdict
from mmtrace.verifier.log import Log
from mmtrace.verifier.source.statements import AXIOM


class TraceJob(ExportJob):
    """The statements in `proved` get a proof record, and the others an assertion record."""

    def __init__(
        self, database: Database, pack: Pack, level: str, proved: set[int], descriptions: bool
    ) -> None:
        super().__init__(database, pack)
        self.level = level
        self.proved = proved
        self.descriptions = descriptions

    def part(self, batch: list[int]) -> tuple[Verdict, bytes]:
        verdict = Verdict()
        return verdict, self.pack(b"".join([self._record(index, verdict) for index in batch]))

    def write(self, output: Output, parts: Iterable[bytes], verdict: Verdict) -> None:
        output.write(header(self.level, os.path.basename(self.database.name), self.database.sha256()))
        super().write(output, parts, verdict)
        output.write(footer(verdict.verified, verdict.incomplete, verdict.failed))

    def _record(self, index: int, verdict: Verdict) -> bytes:
        statement = self.checker.statements[index]
        text = self.database.description(statement.label) if self.descriptions else None
        if index not in self.proved:
            return assertion(statement.frame([]), "axiom" if statement.kind == AXIOM else "theorem", text)
        log = Log()
        outcome = self.check(index, verdict, log)
        failed = outcome.status == "failed"
        if self.level == "essential":
            log = essential_log(log, logical_roots(log, outcome.frame.expr, failed), True)
        return proof(outcome.frame, outcome.status, log, outcome.diagnostics[-1] if failed else None, text)
