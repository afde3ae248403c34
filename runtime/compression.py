"""gzip, Zstandard, xz and bzip2. Frames may follow one another, so each worker can compress its own."""

import io
import re
import zlib
from collections.abc import Callable, Generator, Iterator
from functools import partial
from itertools import chain
from typing import Any

from mmtrace.runtime.diagnostics import Fault

Compress = Callable[[bytes], bytes]

_GZIP = 16 + zlib.MAX_WBITS
_BITE = 2048  # Zstandard can expand 32,768-fold, so this bounds what one call can make
_PIECE = 1 << 20
_WINDOW = 1 << 31  # that of `zstd --long=31`, the longest there is; only the part in use takes memory
_MAGIC = re.compile(
    rb"(?s)(?P<gzip>\x1f\x8b)|(?P<zstd>\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18)"
    rb"|(?P<xz>\xfd7zXZ\0|\x5d\0\0)|(?P<bzip2>BZh[1-9](1AY&SY|\x17rE8P\x90))|(?P<zip>PK\x03\x04)"
)
_MAGIC_LENGTH = 10


def compressor_for(name: str) -> Compress:
    """The function that makes one frame of the format that the suffix of `name` asks for."""
    _, dot, suffix = name.lower().rpartition(".")
    return COMPRESSORS.get(dot + suffix, plain)


def plain(data: bytes) -> bytes:
    return data


def _gzip(data: bytes) -> bytes:
    return zlib.compress(data, 3, _GZIP)


def _zstandard(data: bytes) -> bytes:
    import zstandard

    return zstandard.ZstdCompressor(level=1, write_checksum=True).compress(data)


def _xz(data: bytes) -> bytes:
    import lzma

    return lzma.compress(data, preset=1)


def _bzip2(data: bytes) -> bytes:
    import bz2

    return bz2.compress(data)


COMPRESSORS: dict[str, Compress] = {
    ".gz": _gzip,
    ".gzip": _gzip,
    ".zst": _zstandard,
    ".zstd": _zstandard,
    ".xz": _xz,
    ".bz2": _bzip2,
}


def is_compressed(head: bytes) -> bool:
    return _MAGIC.match(head) is not None


def decompress(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """Decompress frames of any mix of formats. The libraries' own readers let a cut frame pass."""
    bites = (chunk[start : start + _BITE] for chunk in chunks for start in range(0, len(chunk), _BITE))
    rest = b""
    while rest := _next_frame(rest, bites):
        magic = _MAGIC.match(rest)
        if magic is None:
            raise _damaged("what follows its last whole frame is no frame")
        if magic.lastgroup == "zip":
            yield from _only_member(b"".join([rest, *bites]))
            return
        rest = yield from _frame(str(magic.lastgroup), chain([rest], bites))


def _next_frame(rest: bytes, bites: Iterator[bytes]) -> bytes:
    """Enough of it to tell its format. Tapes and `dd` pad a file with zeros."""
    while len(rest := rest.lstrip(b"\0")) < _MAGIC_LENGTH and (bite := next(bites, b"")):
        rest += bite
    return rest


def _frame(format: str, bites: Iterator[bytes]) -> Generator[bytes, None, bytes]:
    """Yields the content of one frame, and returns what was read beyond it."""
    frame, failure = _decompressor(format)
    try:
        for bite in bites:
            if format in ("gzip", "zstd"):
                yield frame.decompress(bite)
            else:  # these two can expand far more
                yield frame.decompress(bite, _PIECE)
                while not (frame.eof or frame.needs_input):
                    yield frame.decompress(b"", _PIECE)
            if frame.eof:
                return bytes(frame.unused_data)
    except failure as error:
        if "memory" in str(error).lower():
            message = (
                f"the compression window does not fit in memory; decompress the file with '{format} -d' first"
            )
            raise Fault("compression", message) from None
        raise _damaged(str(error)) from None
    raise Fault("truncated", "the file is truncated: its compressed data breaks off")


def _decompressor(format: str) -> tuple[Any, type[Exception]]:
    """For one frame, with the error that it raises."""
    if format == "zstd":
        import zstandard

        return zstandard.ZstdDecompressor(max_window_size=_WINDOW).decompressobj(), zstandard.ZstdError
    if format == "xz":
        import lzma

        return lzma.LZMADecompressor(memlimit=_WINDOW), lzma.LZMAError
    if format == "bzip2":
        import bz2

        return bz2.BZ2Decompressor(), OSError
    return zlib.decompressobj(_GZIP), zlib.error


def _only_member(archive: bytes) -> Iterator[bytes]:
    """gzip and pandas take a zip archive of one file for that file."""
    import zipfile

    try:
        with zipfile.ZipFile(io.BytesIO(archive)) as opened:
            if len(members := opened.infolist()) == 1:
                with opened.open(members[0]) as member:
                    yield from iter(partial(member.read, _PIECE), b"")
                return
        cause = f"it holds {len(members):,} files"
    except Exception as error:  # zipfile passes on whatever its parts raise
        cause = str(error) or "it breaks off"
    raise Fault("wrong-file", f"this is an archive; unpack it first ({cause})")


def _damaged(cause: str) -> Fault:
    return Fault("compression", f"the compressed data is damaged ({cause})")
