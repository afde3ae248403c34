"""The trace: a header, a record for each statement, and a footer."""

import os
from collections import Counter
from collections.abc import Generator, Iterable
from contextlib import closing
from copy import copy
from itertools import chain, islice
from typing import NamedTuple

from mmtrace.exporter import trace_lines
from mmtrace.exporter.files import FileWriter
from mmtrace.exporter.packed.records import Records
from mmtrace.exporter.trace_lines import assertion, footer, header
from mmtrace.importer.databases import DatabaseReader
from mmtrace.importer.readers import Reader
from mmtrace.importer.trace.index import FRAME_SIZE, index_frame
from mmtrace.reconstruction.logical_steps import essential_log, logical_roots
from mmtrace.reconstruction.proofs import Details
from mmtrace.reconstruction.writers import Logged, Stated, StatementWriter, Writer, engine_tool
from mmtrace.runtime.batches import batches
from mmtrace.runtime.compression import Compress
from mmtrace.runtime.diagnostics import Diagnostic
from mmtrace.runtime.outputs import Output
from mmtrace.runtime.spool import Spool, squeezed
from mmtrace.verifier.log import UNKNOWN_LABEL, Log
from mmtrace.verifier.packed.engine import Engine

_BATCH = 2_000_000  # bytes of records that are compressed together, if there is no index


class _Record(NamedTuple):
    label: str
    status: str | None  # None for an assertion
    line: bytes


class _Frame(NamedTuple):
    """Some records, compressed together."""

    data: bytes
    labels: list[str]
    statuses: list[str | None]


class TraceWriter(FileWriter[_Record], StatementWriter[_Record]):
    takes_failed = True
    takes_packed = True

    def __init__(self, compress: Compress, descriptions: bool, level: str, indexed: bool) -> None:
        super().__init__(compress, descriptions)
        self.level = level
        self.needs_syntax = level == "full"
        self.indexed = indexed

    def logged(self, proof: Logged) -> _Record:
        frame, status, log, description, fault = proof
        if self.level == "essential":
            log = essential_log(log, logical_roots(log, frame.expr, status == "failed"), True)
        return _Record(
            frame.label, status, trace_lines.proof(frame, status, log, fault, self.described(description))
        )

    def packed(self, engine: Engine, details: Details) -> _Record:
        line = engine_tool(engine, Records).proof(self.level == "essential", self.description_key(details))
        return _Record(engine.tables.label(engine.program.theorem), "verified", line)

    def stated(self, statement: Stated) -> _Record:
        frame, kind, description = statement
        return _Record(frame.label, None, assertion(frame, kind, self.described(description)))

    def packed_statement(self, engine: Engine, number: int, details: Details) -> _Record | None:
        line = engine_tool(engine, Records).assertion(number, self.description_key(details))
        return None if line is None else _Record(engine.tables.label(number), None, line)

    def join(self, results: list[_Record]) -> list[_Frame]:
        groups = batches(results, _size, FRAME_SIZE) if self.indexed else [results]
        return [self._frame(records) for records in groups if records]

    def _frame(self, records: list[_Record]) -> _Frame:
        labels, statuses, lines = zip(*records, strict=True)
        return _Frame(self.compress(b"".join(lines)), list(labels), list(statuses))

    def write(self, reader: Reader, output: Output) -> None:
        name, digest = reader.origin()
        with closing(
            reader.run(self) if isinstance(reader, DatabaseReader) else self._later(reader)
        ) as parts:
            self._write_frames(header(self.level, os.path.basename(name), digest), parts, output)

    def _later(self, reader: Reader) -> Generator[list[_Frame], None, None]:
        """Write a trace when the cited statements are known only after the proofs have been read.

        So the proofs wait in a temporary file until all of them have been read.
        """
        cited: set[str] = set()
        with Spool() as spool, closing(reader.run(_Waiting(self, reader.checks))) as parts:
            statuses = {}
            for (label, status, line), labels in chain.from_iterable(parts):
                spool.put(label, line)
                statuses[label] = status
                cited.update(labels)
            errors = [each for each in reader.verdict.diagnostics if each.severity == "error"]
            faults = {each.theorem: each for each in reversed(errors) if each.theorem}
            records = (
                _Record(each, statuses[each], spool.get(each))
                if isinstance(each, str)
                else self._without_events(each, faults.get(each.frame.label))
                for each in reader.outline(set(statuses), cited | faults.keys())
            )
            yield from map(self.join, batches(records, _size, _BATCH))

    def _without_events(self, statement: Stated, fault: Diagnostic | None) -> _Record:
        """A reader that checks hands over no failed proof. Left out, it would make the trace look sound."""
        frame, kind, description = statement
        if fault is None or kind == "axiom":
            return self.stated(statement)
        line = trace_lines.proof(frame, "failed", Log(), fault, self.described(description))
        return _Record(frame.label, "failed", line)

    def _write_frames(self, first_line: bytes, parts: Iterable[list[_Frame]], output: Output) -> None:
        # An input that is refused at once should leave nothing on standard output.
        frames = chain.from_iterable(parts)
        first = list(islice(frames, 1))
        output.write_compressed(self.compress(first_line))
        contents: list[list[str]] = [[]]
        counts: Counter[str | None] = Counter()
        for frame in chain(first, frames):
            output.write_compressed(frame.data)
            contents.append(frame.labels)
            counts.update(frame.statuses)
        output.write_compressed(
            self.compress(footer(counts["verified"], counts["incomplete"], counts["failed"]))
        )
        if self.indexed:
            output.write_compressed(index_frame([*contents, []]))


class _Waiting(Writer[tuple[_Record, list[str]]]):
    """Gives each proof's record, compressed for the temporary file, with the labels that the proof cites."""

    stands_alone = takes_failed = takes_packed = True

    def __init__(self, writer: TraceWriter, is_checked: bool) -> None:
        self.writer = writer
        self.is_checked = is_checked
        self.needs_syntax = writer.needs_syntax
        self.takes_descriptions = writer.takes_descriptions

    def logged(self, proof: Logged) -> tuple[_Record, list[str]]:
        cited = {rule.label for rule in proof.log.rules if rule is not None}
        if self.is_checked and self.needs_syntax and proof.status == "incomplete":
            proof = proof._replace(log=_without_assumptions(proof.log))
        return _small(self.writer.logged(proof)), list(cited)

    def packed(self, engine: Engine, details: Details) -> tuple[_Record, list[str]]:
        return _small(self.writer.packed(engine, details)), engine_tool(engine, Records).cited()


def _without_assumptions(log: Log) -> Log:
    """A syntax step that could not be rebuilt is a `?` whose formula was assumed.

    In a full trace a `?` has no formula, and neither has a step whose formula is made from one.
    """
    blanked = copy(log)
    exprs = blanked.exprs = list(log.exprs)
    for step, rule in enumerate(log.rules):
        slots = () if rule is None else rule.conclusion.slots
        parts = [exprs[log.argument(step, slot.position)] for slot in slots]
        if log.labels[step] == UNKNOWN_LABEL or None in parts:
            exprs[step] = None
    return blanked


def _small(record: _Record) -> _Record:
    return record._replace(line=squeezed(record.line))


def _size(record: _Record) -> int:
    return len(record.line)
