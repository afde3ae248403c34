"""Open a file or standard input, and undo its compression and encoding."""

import codecs
import io
import os
import sys
from collections.abc import Iterator
from functools import partial
from itertools import chain
from pathlib import Path
from typing import IO, Any, Self

from mmtrace.runtime.arguments import expect_path
from mmtrace.runtime.compression import decompress, is_compressed
from mmtrace.runtime.diagnostics import Diagnostic, Fault, InputError
from mmtrace.runtime.encoding import HEAD, marked_encoding

PathName = str | os.PathLike[str]

_CHUNK = 1 << 20


class InputFile:
    """`-` is standard input. Everything is read once, in order, so pipes serve as well as files.

    `head` is the start of the content, as text.
    """

    def __init__(self, path: PathName) -> None:
        path = expect_path("the input", path)
        self.path = None if path == "-" else Path(path)
        self.name = "<stdin>" if self.path is None else path
        self._file: IO[bytes] = sys.stdin.buffer if self.path is None else self.path.open("rb")
        self._consumed = 0
        try:
            self._size = 0 if self.path is None else os.fstat(self._file.fileno()).st_size
            head, self._chunks = _peek(self._read())
            if is_compressed(head):
                head, self._chunks = _peek(self._placed(decompress(self._chunks)))
            self._ends_lines_with_cr = b"\r" in head and b"\n" not in head
            self._codec = marked_encoding(head)
            self.head = head.decode(self._codec or "latin-1", "replace")
        except BaseException:
            self.close()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        if self.path is not None:
            self._file.close()

    def _read(self) -> Iterator[bytes]:
        for chunk in iter(partial(self._file.read, _CHUNK), b""):
            self._consumed += len(chunk)
            yield chunk

    def _placed(self, chunks: Iterator[bytes]) -> Iterator[bytes]:
        try:
            yield from chunks
        except Fault as fault:
            raise self.error(fault.cause) from None

    def error(self, cause: Diagnostic) -> InputError:
        return InputError(cause._replace(file=self.name))

    def can_reopen(self) -> bool:
        """Whether the input can be read a second time, which a pipe cannot."""
        return self._size > 0 and self.path is not None and self.path.is_file()

    def share_read(self) -> float:
        """The fraction that has been read. It is 0 for a pipe, whose length is not known."""
        return min(1.0, self._consumed / self._size) if self._size else 0.0

    def chunks(self) -> Iterator[bytes]:
        """The content in its own encoding."""
        return self._chunks

    def utf8(self) -> IO[bytes]:
        """The content as UTF-8 with no byte-order mark."""
        return io.BufferedReader(_ChunkStream(self._utf8_chunks()), _CHUNK)

    def long_lines(self, limit: int) -> Iterator[bytes]:
        """The lines of `utf8`, found with fewer copies, which pays if they are long.

        Once it has read more than `limit` bytes of one line, it gives those and stops.
        """
        pieces: list[memoryview] = []
        size = 0
        for chunk in self._utf8_chunks():
            view, start = memoryview(chunk), 0
            while end := chunk.find(b"\n", start) + 1:
                line = b"".join([*pieces, view[start:end]])
                pieces, size, start = [], 0, end
                yield line
            if start < len(chunk):
                pieces.append(view[start:])
                size += len(chunk) - start
            if size > limit:
                break
        if size:
            yield b"".join(pieces)

    def _utf8_chunks(self) -> Iterator[bytes]:
        chunks = self._chunks if self._codec is None else self._placed(_transcode(self._chunks, self._codec))
        return (chunk.replace(b"\r", b"\n") for chunk in chunks) if self._ends_lines_with_cr else chunks


def _peek(chunks: Iterator[bytes]) -> tuple[bytes, Iterator[bytes]]:
    head = b""
    while len(head) < 16 * HEAD and (chunk := next(chunks, None)) is not None:
        head += chunk
    return head[: 16 * HEAD], chain(iter([head]), chunks)


def _transcode(chunks: Iterator[bytes], codec: str) -> Iterator[bytes]:
    try:
        yield from (text.encode() for text in codecs.iterdecode(chunks, codec))
    except UnicodeError:
        raise Fault("encoding", f"the file is not all {codec}, as its byte-order mark promises") from None


class _ChunkStream(io.RawIOBase):
    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks = filter(None, chunks)
        self._rest = memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        rest = self._rest or memoryview(next(self._chunks, b""))
        size = min(len(buffer), len(rest))
        buffer[:size] = rest[:size]
        self._rest = rest[size:]
        return size
