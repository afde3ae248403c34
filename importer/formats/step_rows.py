"""Read step rows, as JSON or Parquet, and gather those of each theorem from wherever they stand."""

import io
import re
from collections.abc import Generator, Iterable, Iterator
from contextlib import closing
from functools import partial
from itertools import chain, groupby, starmap, takewhile
from typing import Any, NamedTuple

import orjson

from mmtrace.importer.formats.json_values import JsonValues
from mmtrace.importer.formats.modelling import not_json
from mmtrace.importer.inputs import Input
from mmtrace.runtime.batches import batches
from mmtrace.runtime.diagnostics import Diagnostic, InputError, clip, missing_extra
from mmtrace.runtime.limits import Limits, exceeded
from mmtrace.runtime.workers import Processes

_NEEDED = ("theorem", "step", "expr")  # a draft may lack the other columns
_OPTIONAL = ("label", "premises", "substitution", "attempt")
_MOST_STRAYS = 100
_PART = 1 << 20  # bytes


class Run(NamedTuple):
    """Consecutive rows of one theorem, with their line numbers. Compressed, since all are kept in memory."""

    lines: list[int]
    size: int
    compressed: bytes

    def rows(self) -> Iterator[tuple[int, bytes]]:
        import zstandard

        return zip(self.lines, zstandard.decompress(self.compressed).split(b"\n"), strict=True)


class _Stray(NamedTuple):
    """What is wrong with a row whose theorem cannot be told."""

    line: int
    code: str
    message: str


_Row = tuple[str, int, bytes]  # its theorem, its line and its JSON
_Part = list[tuple[str, Run] | _Stray]  # a stretch of the file, in order; each run is with its theorem


class StepRows:
    """The rows of a file, by theorem. `jobs` workers parse them, if they are lines of JSON.

    `strays` are the errors in rows whose theorem is not known. In Parquet, a row's number stands for its
    line.
    """

    def __init__(self, source: Input, limits: Limits, jobs: int | None = 1) -> None:
        self.source = source
        self.limits = limits
        self.jobs = jobs
        self.runs: dict[str, list[Run]] = {}
        self.strays: list[Diagnostic] = []
        self._sizes: dict[str, int] = {}

    def read(self) -> None:
        """Raises InputError if the file cannot be read to its end: no proof is then known to be whole."""
        with closing(self._parts()) as parts:
            for each in chain.from_iterable(parts):
                if isinstance(each, _Stray):
                    self._stray(*each)
                else:
                    self._store(*each)

    def _store(self, theorem: str, run: Run) -> None:
        self._sizes[theorem] = self._sizes.get(theorem, 0) + run.size
        if self._sizes[theorem] > self.limits.line_length:
            raise self._too_long(run.lines[-1])
        self.runs.setdefault(theorem, []).append(run)

    def _too_long(self, line: int) -> InputError:
        return self.source.error(exceeded("line-length", self.limits.line_length).cause._replace(line=line))

    def _stray(self, line: int, code: str, message: str) -> None:
        if len(self.strays) == _MOST_STRAYS:
            raise self._error(line, code, f"{message}; after {_MOST_STRAYS} such rows, the rest is not read")
        self.strays.append(self._error(line, code, message).diagnostic)

    def _error(self, line: int | None, code: str, message: str) -> InputError:
        return self.source.error(Diagnostic(code, message, line=line))

    def _parts(self) -> Generator[_Part, None, None]:
        rows: Iterator[tuple[int, Any]]
        if self.source.kind == "parquet":
            rows = enumerate(self._table_rows(), 1)
        elif re.match(r"\s*(\[|\{[^\r\n]*[^}\s]\s*[\r\n]\s+\"|\{\s*[\r\n])", self.source.head):
            values = JsonValues(self.source, self.limits.line_length)
            rows = ((values.line, value) for value in values.values())
        else:
            return Processes(self.jobs).map(_part_of_lines, self._blocks())
        return (_part(batch) for batch in batches(starmap(_written, rows), _size, _PART))

    def _blocks(self) -> Iterator[tuple[int, list[bytes]]]:
        """The lines in batches, each with the number of its first."""
        limit, first = self.limits.line_length, 1
        for lines in batches(iter(partial(self.source.utf8().readline, limit + 1), b""), len, _PART):
            if max(map(len, lines)) > limit:
                sound = list(takewhile(lambda line: len(line) <= limit, lines))
                yield first, sound
                raise self._too_long(first + len(sound))
            yield first, lines
            first += len(lines)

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


def _part_of_lines(block: tuple[int, list[bytes]]) -> _Part:
    first, lines = block
    return _part(_parsed(number, line) for number, line in enumerate(lines, first) if not line.isspace())


def _part(rows: Iterable[_Row | _Stray]) -> _Part:
    import zstandard

    compressor = zstandard.ZstdCompressor(1)
    part: _Part = []
    for theorem, group in groupby(rows, lambda row: None if isinstance(row, _Stray) else row[0]):
        if isinstance(theorem, str):
            _, lines, texts = zip(*group, strict=True)
            text = b"\n".join(texts)
            part.append((theorem, Run(list(lines), len(text), compressor.compress(text))))
        else:
            part += [row for row in group if isinstance(row, _Stray)]
    return part


def _parsed(line: int, text: bytes) -> _Row | _Stray:
    try:
        return _named(line, orjson.loads(text), text.rstrip())
    except orjson.JSONDecodeError as error:
        if text.endswith(b"\n"):
            return _Stray(line, "json", not_json(error))
        return _Stray(line, "truncated", "the file is truncated: this line breaks off")


def _written(line: int, row: Any) -> _Row | _Stray:
    try:
        return _named(line, row, orjson.dumps(row))
    except orjson.JSONEncodeError as error:
        return _Stray(line, "schema", f"the row holds a value that is not text or a number: {error}")


def _named(line: int, row: Any, text: bytes) -> _Row | _Stray:
    if not isinstance(row, dict):
        return _Stray(line, "schema", "a row must be a JSON object")
    theorem = row.get("theorem")
    if not isinstance(theorem, str):
        return _Stray(line, "schema", f"'theorem': should be a label (found {clip(repr(theorem), 60)})")
    return theorem, line, text


def _size(row: _Row | _Stray) -> int:
    return len(row[2])
