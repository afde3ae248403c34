"""The outer structure of a trace: header, one record a line, footer. No events are parsed here."""

from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

import orjson

from mmtrace.importer.inputs import Input
from mmtrace.importer.modelling import checked
from mmtrace.importer.trace.compact_events import EVENTS_KEY
from mmtrace.importer.trace.format import FORMAT, VERSION
from mmtrace.runtime.diagnostics import Diagnostic, InputError, clip, quote
from mmtrace.runtime.limits import Limits, exceeded
from mmtrace.verifier import Selection
from mmtrace.verifier.selection import Selector
from mmtrace.verifier.source.parser import is_label

_BATCH = 2_000_000  # bytes
_HEAD_KEYS = {"record", "theorem", "status", "expr", "hypotheses", "disjoint", "dummies"}


class Head(NamedTuple):
    """An assertion record, or a proof record without its events."""

    line: int
    label: str
    is_proof: bool
    json: bytes


Batch = list[tuple[str, bytes | None]]
"""The labels of some records, each with its whole line if it is a selected proof."""


class TraceLines:
    def __init__(self, source: Input, selection: Selection, limits: Limits) -> None:
        from mmtrace.schemas import Header

        if source.kind != "trace":
            raise source.unwanted("a trace")
        self.source = source
        self.heads: list[Head] = []
        self._line = 0
        self._lines = self._read_lines(limits.line_length)
        self._selector = Selector(selection)
        self._defined: dict[str, int] = {}
        self._statuses: Counter[str] = Counter()
        record = self._parse(next(self._lines, b""))
        if record.get("record") != "header":
            raise self._error("header-missing", "a trace must start with its header record")
        version = record.get("version")
        if record.get("format") == FORMAT and isinstance(version, int) and version > VERSION:
            message = f"this trace has format version {version}; this mmtrace reads up to version {VERSION}"
            raise self._error("version-newer", message)
        self.header = checked(Header.model_validate, record, self._place())

    def batches(self) -> Iterator[Batch]:
        batch: Batch = []
        size = 0
        try:
            for head, line in self._records():
                batch.append((head.label, line))
                size += 20 * len(head.json) if line is None else len(line)
                if size >= _BATCH:
                    yield batch
                    batch, size = [], 0
        except InputError:
            yield batch  # its own faults come earlier in the file
            raise
        yield batch
        self._selector.finish(self.source.name)

    def _read_lines(self, limit: int) -> Iterator[bytes]:
        stream = self.source.utf8()
        while line := stream.readline(limit + 1):
            self._line += 1
            if len(line) > limit:
                raise self.source.error(exceeded("line-length", limit).cause._replace(line=self._line))
            if not line.isspace():
                yield line

    def _records(self) -> Iterator[tuple[Head, bytes | None]]:
        for line in self._lines:
            record, json = self._without_events(line)
            kind = record.get("record")
            if kind == "footer":
                self._check_footer(record)
                return
            if kind not in ("assertion", "proof"):
                raise self._error("schema", f"expected an assertion, proof or footer, not {quote(str(kind))}")
            key = "theorem" if kind == "proof" else "label"
            label = record.get(key)
            if not isinstance(label, str) or not is_label(label):
                raise self._error(
                    "schema", f"'{key}': should be a Metamath label (found {clip(repr(label))})"
                )
            if self._defined.setdefault(label, self._line) != self._line:
                message = f"the label is already defined on line {self._defined[label]}"
                raise self._error("label-twice", message, label)
            if kind == "proof":
                self._statuses[str(record.get("status"))] += 1
            self.heads.append(Head(self._line, label, kind == "proof", json))
            yield self.heads[-1], line if self._selector.wants(label, kind == "proof") else None
        raise self._error("truncated", "the trace is truncated: it has no footer")

    def _without_events(self, line: bytes) -> tuple[dict[str, Any], bytes]:
        """Our own lines can be cut before their events; those of other writers are parsed whole."""
        cut = line.find(EVENTS_KEY)
        if cut > 0 and line.endswith(b"\n"):
            json = line[:cut] + b"}"
            try:
                record = orjson.loads(json)
                if record.keys() >= _HEAD_KEYS and record["record"] == "proof":
                    return record, json
            except orjson.JSONDecodeError:
                pass
        record = self._parse(line)
        if record.pop("events", None) is None:
            return record, line
        return record, orjson.dumps({key: record[key] for key in record if key in _HEAD_KEYS})

    def _parse(self, line: bytes) -> dict[str, Any]:
        try:
            record = orjson.loads(line)
        except orjson.JSONDecodeError as error:
            if not line.endswith(b"\n"):
                raise self._error("truncated", "the trace is truncated: this line breaks off") from None
            message = (
                f"not one whole JSON record, as each line must be: {error.msg} at column {error.pos + 1}"
            )
            raise self._error("json", message) from None
        if not isinstance(record, dict):
            raise self._error("schema", "a record must be a JSON object")
        return record

    def _check_footer(self, record: dict[str, Any]) -> None:
        from mmtrace.schemas import Footer

        footer = checked(Footer.model_validate, record, self._place())
        counts = {status: self._statuses[status] for status in ("verified", "incomplete", "failed")}
        for key, count in {"proofs": self._statuses.total(), **counts}.items():
            if getattr(footer, key) != count:
                message = f"the footer has {key} {getattr(footer, key)}, but the records make it {count}"
                raise self._error("footer-count", message)
        if next(self._lines, None) is not None:
            raise self._error("after-footer", "the trace goes on after its footer")

    def _place(self) -> Diagnostic:
        return Diagnostic("", "", file=self.source.name, line=self._line)

    def _error(self, code: str, message: str, theorem: str | None = None) -> InputError:
        return InputError(self._place()._replace(code=code, message=message, theorem=theorem))
