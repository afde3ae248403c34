"""The outer structure of a trace: header, one record a line, footer. No events are parsed here."""

from collections import Counter
from collections.abc import Iterator
from sys import intern
from typing import Any, NamedTuple

import orjson

from mmtrace.importer.formats.modelling import checked, not_json
from mmtrace.importer.formats.tabular import plain_record
from mmtrace.importer.inputs import Input
from mmtrace.importer.trace.compact_events import EVENTS_KEY, ends_with_events
from mmtrace.importer.trace.format import FORMAT, VERSION
from mmtrace.runtime.batches import batches
from mmtrace.runtime.diagnostics import Diagnostic, InputError, clip, quote
from mmtrace.runtime.limits import Limits, exceeded
from mmtrace.verifier import Selection
from mmtrace.verifier.selection import Selector
from mmtrace.verifier.source.parser import is_label

_BATCH = 2_000_000  # bytes
_HEAD_KEYS = {"record", "theorem", "status", "expr", "hypotheses", "disjoint", "dummies"}
_KEPT_KEYS = _HEAD_KEYS | {"description"}
KEY_TWICE = Diagnostic("key-twice", "the record gives one key twice, with different values")


class Head(NamedTuple):
    """An assertion record, or a proof record without its events."""

    line: int
    label: str
    is_proof: bool
    json: bytes
    standing: str
    """The `status` of a proof or the `kind` of an assertion, as the record claims it."""
    typecode: str


Batch = list[tuple[str, bytes | None]]
"""The labels of some records, each with its whole line if it is a selected proof."""


class TraceLines:
    """Reads a trace line by line.

    If an `excerpt` is given, it is read in place of the file. It has the header and some records, by line
    number.
    """

    def __init__(
        self, source: Input, selection: Selection, limits: Limits, excerpt: dict[int, bytes] | None = None
    ) -> None:
        from mmtrace.schemas import Header

        if source.kind != "trace":
            raise source.unwanted("a trace")
        if source.head.lstrip().startswith("["):
            message = "this trace is one JSON array; save it with a record a line (in pandas, lines=True)"
            raise source.error(Diagnostic("wrong-file", message))
        self.source = source
        self.heads: list[Head] = []
        self._line = 0
        self._is_whole = excerpt is None
        self._lines = self._read_lines(limits.line_length) if excerpt is None else self._in_order(excerpt)
        self._selector = Selector(selection)
        self._defined: dict[str, int] = {}
        self._statuses: Counter[str] = Counter()
        record = plain_record(self._parse(next(self._lines, b"")))
        if record.get("record") != "header":
            raise self._error("header-missing", "a trace must start with its header record")
        version = record.get("version")
        if record.get("format") == FORMAT and isinstance(version, int) and version > VERSION:
            message = f"this trace has format version {version}; this mmtrace reads up to version {VERSION}"
            raise self._error("version-newer", message)
        self.header = checked(Header.model_validate, record, self._place())

    def batches(self) -> Iterator[Batch]:
        for batch in batches(self._records(), _size, _BATCH):
            yield [(head.label, line) for head, line in batch]
        self._selector.finish(self.source.name)

    def _read_lines(self, limit: int) -> Iterator[bytes]:
        for line in self.source.long_lines(limit):
            self._line += 1
            if len(line) > limit:
                raise self.source.error(exceeded("line-length", limit).cause._replace(line=self._line))
            if not line.isspace():
                yield line

    def _in_order(self, excerpt: dict[int, bytes]) -> Iterator[bytes]:
        for number in sorted(excerpt):
            self._line = number
            yield excerpt[number]

    def _records(self) -> Iterator[tuple[Head, bytes | None]]:
        for line in self._lines:
            record, json = self._without_events(line)
            kind = record.get("record")
            if kind == "footer":
                self._check_footer(plain_record(record))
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
            is_proof = kind == "proof"
            standing = _text(record.get("status" if is_proof else "kind"))
            typecode = _text(record.get("expr")).partition(" ")[0]
            wanted = self._selector.wants(label, is_proof)
            if is_proof:
                self._statuses[standing] += 1
                if not wanted:
                    self._check_tail(line, record, json)
            self.heads.append(Head(self._line, label, is_proof, json, intern(standing), intern(typecode)))
            yield self.heads[-1], line if wanted else None
        if self._is_whole:
            raise self._error("truncated", "the trace is truncated: it has no footer")

    def _without_events(self, line: bytes) -> tuple[dict[str, Any], bytes]:
        """The record without its events. Our own lines can be cut there; other writers' are parsed whole."""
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
        if record.get("record") != "proof":
            return record, line
        try:
            return record, orjson.dumps({key: record[key] for key in record if key in _KEPT_KEYS})
        except orjson.JSONEncodeError:  # nested deeper than orjson writes
            return record, line

    def _check_tail(self, line: bytes, record: dict[str, Any], json: bytes) -> None:
        """Refuse a key after the events that would change the statement.

        A proof that is only cited is read only as far as its events, and must mean the same as when it is
        read whole.
        """
        cut = len(json) - 1
        if line.startswith(EVENTS_KEY, cut) and not ends_with_events(line, cut):
            whole = self._parse(line)
            if any(whole.get(key) != record.get(key) for key in _HEAD_KEYS):
                raise self._error(KEY_TWICE.code, KEY_TWICE.message, record["theorem"])

    def _parse(self, line: bytes) -> dict[str, Any]:
        try:
            record = orjson.loads(line)
        except orjson.JSONDecodeError as error:
            if not line.endswith(b"\n"):
                raise self._error("truncated", "the trace is truncated: this line breaks off") from None
            raise self._error("json", not_json(error)) from None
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


def _size(record: tuple[Head, bytes | None]) -> int:
    head, line = record
    return 20 * len(head.json) if line is None else len(line)


def _text(value: object) -> str:
    """A value of another type is for the record's schema to refuse."""
    return value if isinstance(value, str) else ""
