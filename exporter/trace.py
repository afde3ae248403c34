"""The trace: a header, a record for each statement, and a footer."""

import os
from collections.abc import Iterable
from itertools import chain

from mmtrace.exporter.batches import ExportJob
from mmtrace.exporter.trace_lines import assertion, footer, header, proof
from mmtrace.importer.trace.index import FRAME_SIZE, index_frame
from mmtrace.reconstruction.logical_steps import essential_log, logical_roots
from mmtrace.runtime.compression import Compress
from mmtrace.runtime.outputs import Output
from mmtrace.verifier import Database, Verdict
from mmtrace.verifier.database import catalogue
from mmtrace.verifier.log import Log
from mmtrace.verifier.source.statements import AXIOM


class TraceJob(ExportJob):
    """The statements in `proved` get a proof record, and the others an assertion record."""

    def __init__(
        self,
        database: Database,
        compress: Compress,
        level: str,
        proved: set[int],
        descriptions: bool,
        indexed: bool,
    ) -> None:
        super().__init__(database, compress, descriptions)
        self.level = level
        self.proved = proved
        self.indexed = indexed

    def part(self, batch: list[int]) -> tuple[Verdict, list[tuple[bytes, list[str]]]]:
        """Compressed frames, each with the labels of its records."""
        verdict = Verdict()
        frames = []
        lines: list[bytes] = []
        start = size = 0
        for end, number in enumerate(batch, 1):
            lines.append(self._packed_record(number, verdict) or self._plain_record(number, verdict))
            size += len(lines[-1])
            if end == len(batch) or (self.indexed and size >= FRAME_SIZE):
                labels = list(map(catalogue(self.database).label, batch[start:end]))
                frames.append((self.compress(b"".join(lines)), labels))
                lines, start, size = [], end, 0
        return verdict, frames

    def write(self, output: Output, parts: Iterable[list[tuple[bytes, list[str]]]], verdict: Verdict) -> None:
        name = os.path.basename(self.database.name)
        output.write_compressed(self.compress(header(self.level, name, self.database.sha256())))
        contents: list[list[str]] = [[]]
        for frame, labels in chain.from_iterable(parts):
            output.write_compressed(frame)
            contents.append(labels)
        logged_failures = verdict.failed - len(verdict.unchecked)
        output.write_compressed(self.compress(footer(verdict.verified, verdict.incomplete, logged_failures)))
        if self.indexed:
            output.write_compressed(index_frame([*contents, []]))

    def _packed_record(self, number: int, verdict: Verdict) -> bytes | None:
        if self.records is None:
            return None
        if number not in self.proved:
            return self.records.assertion(number, self.description_key(number))
        line = self.records.proof(number, self.level == "essential", self.description_key(number))
        verdict.verified += line is not None
        return line

    def _plain_record(self, number: int, verdict: Verdict) -> bytes:
        text = self.description(number)
        if number not in self.proved:
            statement = catalogue(self.database).at(number)
            return assertion(statement.frame([]), "axiom" if statement.kind == AXIOM else "theorem", text)
        log = Log()
        outcome = self.check(number, verdict, log)
        failed = outcome.status == "failed"
        if self.level == "essential":
            log = essential_log(log, logical_roots(log, outcome.frame.expr, failed), True)
        return proof(outcome.frame, outcome.status, log, outcome.diagnostics[0] if failed else None, text)
