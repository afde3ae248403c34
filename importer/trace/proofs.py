"""The proofs of a trace, each with the status that the trace gives it. Checking them is for `replay/`."""

from collections.abc import Generator, Iterator
from functools import cached_property
from typing import Any

from mmtrace.importer.inputs import Input
from mmtrace.importer.packed.replay import Replayer
from mmtrace.importer.readers import Reader
from mmtrace.importer.trace.index import indexed_excerpt
from mmtrace.importer.trace.outline import Batch, TraceLines
from mmtrace.importer.trace.records import TraceRecords
from mmtrace.reconstruction.proofs import Deferred, Details, both_logs
from mmtrace.reconstruction.writers import Stated, Writer
from mmtrace.runtime.diagnostics import InputError, UsageError
from mmtrace.runtime.limits import Limits
from mmtrace.runtime.options import Options
from mmtrace.runtime.workers import Processes
from mmtrace.verifier import Database, Selection, Verdict
from mmtrace.verifier.database import catalogue
from mmtrace.verifier.engines import is_packed
from mmtrace.verifier.selection import EVERYTHING
from mmtrace.verifier.source.parser import is_label
from mmtrace.verifier.verdicts import count_proof
from mmtrace.verifier.verification import gather

_MOST_LOOKED_UP = 100  # for more theorems, reading the whole trace takes less memory and little more time


class TraceReader(Reader):
    checks = False

    def __init__(
        self, source: Input, selection: Selection, database: Database | None, options: Options
    ) -> None:
        super().__init__(source, selection, database, options)
        self.source = source

    @cached_property
    def lines(self) -> TraceLines:
        return TraceLines(self.source, self.selection, self.options.limits)

    @cached_property
    def records(self) -> TraceRecords:
        return TraceRecords(self.lines)

    def run(self, writer: Writer[Any]) -> Generator[Any, None, None]:
        yield from gather(self._results(writer), self.verdict, self.options.progress, self.source.share_read)

    def _results(self, writer: Writer[Any]) -> Generator[tuple[Verdict, Any], None, None]:
        # An output that stands alone may need more statements than the index leads to.
        if not writer.stands_alone and (found := self._by_index(writer)):
            yield found[0], writer.join(found[1])
            return
        packed = (
            self.selection == EVERYTHING
            and is_packed(self.options.engine)
            and self.records.suits_packed(writer)
        )
        job = _Job(self.records, writer, self.options.limits, packed)
        yield from Processes(self.options.jobs, self.lines.heads).map(job.run, self.lines.batches())

    def _by_index(self, writer: Writer[Any]) -> tuple[Verdict, list[Any]] | None:
        """Read the selection through the index.

        Returns None if there is no index or anything is wrong. The caller then reads the whole trace, and
        reports the fault.
        """
        source, selection, limits = self.source, self.selection, self.options.limits
        if source.path is None or (selection.begin, selection.stop) != (None, None):
            return None
        if not 0 < len(selection.theorems) <= _MOST_LOOKED_UP or not all(map(is_label, selection.theorems)):
            return None
        excerpt = indexed_excerpt(source.path, selection.theorems, limits)
        if excerpt is None:
            return None
        try:
            lines = TraceLines(source, selection, limits, excerpt)
            records = [record for batch in lines.batches() for record in batch]
            return _Job(TraceRecords(lines), writer, limits, False).results(records)
        except (InputError, UsageError):
            return None

    def origin(self) -> tuple[str, str]:
        database = self.lines.header.database
        return database.name, database.sha256

    def outline(self, proved: set[str], cited: set[str]) -> Iterator[Stated | str]:
        syntax = self._syntax_typecodes(proved | cited) if self.records.essential else set()
        for head in self.lines.heads:
            if head.label in proved:
                yield head.label
            elif self.selection == EVERYTHING or head.label in cited or head.typecode in syntax:
                frame, record = self.records.statement(head.label)
                description = described(record.description, head.label, self.database)
                yield Stated(frame, "theorem" if head.is_proof else record.kind, description)

    def _syntax_typecodes(self, labels: set[str]) -> set[str]:
        """An essential trace does not say which syntax a proof needs, so all that could serve is kept."""
        typecodes: set[str] = set()
        while labels and self.selection != EVERYTHING:
            frames = [self.records.statement(label)[0] for label in labels]
            hypotheses = (each for frame in frames for each in frame.hypotheses + frame.dummies)
            fresh = {
                each.expr.partition(" ")[0] for each in hypotheses if each.kind == "floating"
            } - typecodes
            typecodes |= fresh
            labels = {head.label for head in self.lines.heads if head.typecode in fresh}
        return typecodes


class _Job:
    def __init__(self, records: TraceRecords, writer: Writer[Any], limits: Limits, packed: bool) -> None:
        self.records = records
        self.writer = writer
        self.limits = limits
        self.packed = packed

    @cached_property
    def replayer(self) -> Replayer | None:
        return self.records.replayer(self.limits) if self.packed else None

    def run(self, batch: Batch) -> tuple[Verdict, Any]:
        verdict, results = self.results(batch)
        return verdict, self.writer.join(results)

    def results(self, batch: Batch) -> tuple[Verdict, list[Any]]:
        verdict, results = Verdict(), []
        for label, line in batch:
            if line is None:
                continue
            # The packed engine does run the inferences, since that is quicker than parsing their events.
            if self.replayer and self.replayer.holds(self.records.head(label), line):
                verdict.verified += 1
                details = FromTrace(self.records, label, line, None)
                results.append(self.writer.packed(self.replayer.engine, details))
                continue
            logged = self.records.proof(label, line)
            count_proof(verdict, logged.status, logged.diagnostics)
            if logged.status != "failed" or self.writer.takes_failed:
                results.append(self.writer.logged(logged.for_writer()))
        return verdict, results


class FromTrace(Deferred):
    """Supplies the details of a proof. A description that the trace lacks is taken from `database`."""

    def __init__(self, records: TraceRecords, label: str, line: bytes, database: Database | None) -> None:
        self.records = records
        self.label = label
        self.line = line
        self.database = database

    def without_logs(self) -> Details:
        return self.changed(logs=None, line=b"")

    def fetch(self, name: str) -> None:
        if name == "logs":
            self.logs = both_logs(self.records.proof(self.label, self.line).log)
            return
        frame, record = self.records.statement(self.label)
        vars(self).setdefault("frame", frame)
        vars(self).setdefault("description", described(record.description, self.label, self.database))


def described(logged: str | None, label: str, database: Database | None) -> str | None:
    """The description that a trace has of a statement, or else the one that the database has."""
    if logged is None and database is not None and catalogue(database).number(label) is not None:
        return database.description(label)
    return logged
