"""Read step rows, as JSON or Parquet, and gather those of each theorem from wherever they stand."""

import io
import re
from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

import orjson

from mmtrace.importer.formats.json_values import JsonValues
from mmtrace.importer.formats.modelling import not_json
from mmtrace.importer.inputs import Input
from mmtrace.runtime.diagnostics import Diagnostic, InputError, clip, missing_extra
from mmtrace.runtime.limits import Limits, exceeded

_NEEDED = ("theorem", "step", "expr")  # a draft may lack the other columns
_OPTIONAL = ("label", "premises", "substitution", "attempt")
_MOST_STRAYS = 100
_RUN = 1 << 20  # bytes


class Run(NamedTuple):
    """Consecutive rows of one theorem, with their line numbers. Compressed, since all are kept in memory."""

    lines: list[int]
    size: int
    compressed: bytes

    def rows(self) -> Iterator[tuple[int, bytes]]:
        import zstandard

        return zip(self.lines, zstandard.decompress(self.compressed).split(b"\n"), strict=True)


class StepRows:
    """The rows of a file, by theorem.

    `strays` are the errors in rows whose theorem is not known. In Parquet, a row's number stands for its
    line.
    """

    def __init__(self, source: Input, limits: Limits) -> None:
        import zstandard

        self.source = source
        self.limits = limits
        self.runs: dict[str, list[Run]] = {}
        self.strays: list[Diagnostic] = []
        self._compressor = zstandard.ZstdCompressor(1)
        self._sizes: dict[str, int] = {}

    def read(self) -> None:
        """Raises InputError if the file cannot be read to its end: no proof is then known to be whole."""
        theorem, size = "", 0
        lines: list[int] = []
        texts: list[bytes] = []
        for line, row, text in self._rows():
            name = row.get("theorem") if isinstance(row, dict) else None
            if name != theorem or size > _RUN:
                if not isinstance(name, str):
                    found = f"'theorem': should be a label (found {clip(repr(name), 60)})"
                    self._stray(
                        line, "schema", found if isinstance(row, dict) else "a row must be a JSON object"
                    )
                    continue
                self._store(theorem, lines, texts)
                theorem, size, lines, texts = name, 0, [], []
            lines.append(line)
            texts.append(text)
            size += len(text)
        self._store(theorem, lines, texts)

    def _store(self, theorem: str, lines: list[int], texts: list[bytes]) -> None:
        if lines:
            text = b"\n".join(texts)
            self._sizes[theorem] = self._sizes.get(theorem, 0) + len(text)
            if self._sizes[theorem] > self.limits.line_length:
                raise self._too_long(lines[-1])
            self.runs.setdefault(theorem, []).append(Run(lines, len(text), self._compressor.compress(text)))

    def _too_long(self, line: int) -> InputError:
        return self.source.error(exceeded("line-length", self.limits.line_length).cause._replace(line=line))

    def _stray(self, line: int, code: str, message: str) -> None:
        if len(self.strays) == _MOST_STRAYS:
            raise self._error(line, code, f"{message}; after {_MOST_STRAYS} such rows, the rest is not read")
        self.strays.append(self._error(line, code, message).diagnostic)

    def _error(self, line: int | None, code: str, message: str) -> InputError:
        return self.source.error(Diagnostic(code, message, line=line))

    def _rows(self) -> Iterator[tuple[int, Any, bytes]]:
        if self.source.kind == "parquet":
            return self._written(enumerate(self._table_rows(), 1))
        if re.match(r"\s*(\[|\{[^\r\n]*[^}\s]\s*[\r\n]\s+\"|\{\s*[\r\n])", self.source.head):
            values = JsonValues(self.source, self.limits.line_length)
            return self._written((values.line, value) for value in values.values())
        return self._lines()

    def _lines(self) -> Iterator[tuple[int, Any, bytes]]:
        limit = self.limits.line_length
        for number, line in enumerate(iter(partial(self.source.utf8().readline, limit + 1), b""), 1):
            if len(line) > limit:
                raise self._too_long(number)
            try:
                yield number, orjson.loads(line), line.rstrip()
            except orjson.JSONDecodeError as error:
                if line.isspace():
                    continue
                if line.endswith(b"\n"):
                    self._stray(number, "json", not_json(error))
                else:
                    self._stray(number, "truncated", "the file is truncated: this line breaks off")

    def _written(self, rows: Iterator[tuple[int, Any]]) -> Iterator[tuple[int, Any, bytes]]:
        for line, row in rows:
            try:
                yield line, row, orjson.dumps(row)
            except orjson.JSONEncodeError as error:
                self._stray(line, "schema", f"the row holds a value that is not text or a number: {error}")

    def _table_rows(self) -> Iterator[Any]:
        try:
            from pyarrow import ArrowException
            from pyarrow.parquet import ParquetFile
        except ImportError:
            raise missing_extra("Parquet input", "parquet") from None
        data = io.BytesIO()  # a table is read from its end, and may come through a pipe
        for chunk in self.source.chunks():
            if data.write(chunk) and data.tell() > self.limits.database_size:
                raise self.source.error(exceeded("database-size", self.limits.database_size).cause)
        try:
            table = ParquetFile(data)
            names = table.schema_arrow.names
            if lacking := [name for name in _NEEDED if name not in names]:
                message = f"this table is not step rows: it has no column {' or '.join(map(repr, lacking))}"
                raise self._error(None, "schema", message)
            columns = [name for name in (*_NEEDED, *_OPTIONAL) if name in names]
            for batch in table.iter_batches(1024, columns=columns, use_threads=False):
                yield from batch.to_pylist()
        except (InputError, MemoryError):  # Arrow's own MemoryError is an ArrowException too
            raise
        except (ArrowException, OSError, ValueError, OverflowError) as error:
            message = f"this Parquet table is damaged or truncated: {clip(str(error).strip())}"
            raise self._error(None, "parquet", message) from None
