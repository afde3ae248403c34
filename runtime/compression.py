"""Compress and decompress gzip, Zstandard, xz and bzip2.

A frame is a piece that is compressed on its own. All four formats allow one frame after another in a file, so
each worker can compress its own part of the output.
"""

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
_BITE = 2048  # bytes decompressed at a time; they can grow 32,768-fold, so this bounds the memory used
_PIECE = 1 << 20
_WINDOW = 1 << 31  # that of `zstd --long=31`, the longest there is; only the part in use takes memory
_MAGIC = re.compile(
    rb"(?s)(?P<gzip>\x1f\x8b)|(?P<zstd>\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18)"
    rb"|(?P<xz>\xfd7zXZ\0|\x5d\0\0)|(?P<bzip2>BZh[1-9](1AY&SY|\x17rE8P\x90))|(?P<zip>PK\x03\x04)"
)
_ZSTD_DATA = b"\x28\xb5\x2f\xfd"
_HEADER_LENGTH = 18  # the longest header of a Zstandard frame; every other magic number is shorter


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
    """Decompress frames of any mix of formats. The libraries' own readers miss a truncated frame."""
    bites = (chunk[start : start + _BITE] for chunk in chunks for start in range(0, len(chunk), _BITE))
    rest = b""
    while rest := _next_frame(rest, bites):
        magic = _MAGIC.match(rest)
        if magic is None:
            raise _damaged("what follows its last whole frame is no frame")
        if magic.lastgroup == "zip":
            yield from _only_member(b"".join([rest, *bites]))
            return
        rest = yield from _frame(str(magic.lastgroup), rest, bites)


def _next_frame(rest: bytes, bites: Iterator[bytes]) -> bytes:
    """The start of the next frame, with all of its header. Tapes and `dd` pad a file with zeros."""
    while len(rest := rest.lstrip(b"\0")) < _HEADER_LENGTH and (bite := next(bites, b"")):
        rest += bite
    return rest


def _frame(format: str, start: bytes, bites: Iterator[bytes]) -> Generator[bytes, None, bytes]:
    """Yields the content of one frame, and returns what was read beyond it."""
    frame, failure = _decompressor(format)
    # A dictionary need not be named in the header. Then its lack shows only as a first block that fails.
    may_lack_dictionary = start.startswith(_ZSTD_DATA)
    try:
        if may_lack_dictionary:
            start = _after_zstd_header(frame, start)
        for bite in chain([start], bites):
            if format in ("gzip", "zstd"):
                yield (content := frame.decompress(bite))
                may_lack_dictionary = may_lack_dictionary and not content
            else:  # these two can expand far more
                yield frame.decompress(bite, _PIECE)
                while not (frame.eof or frame.needs_input):
                    yield frame.decompress(b"", _PIECE)
            if frame.eof:
                return bytes(frame.unused_data)
    except failure as error:
        if may_lack_dictionary:
            message = (
                "either the file was compressed with a dictionary or --patch-from, which zstd must be given "
                f"again to decompress it, or its data is damaged ({error})"
            )
            raise Fault("compression", message) from None
        raise _damaged(str(error)) from None
    raise Fault("truncated", "the file is truncated: its compressed data breaks off")


def _after_zstd_header(frame: Any, start: bytes) -> bytes:
    """Give the decompressor the header alone, and return the rest of `start`.

    The library has one exception for all faults. But it sets up its memory when it has the header, so if a
    sound header fails, memory is the cause. This also stops it from decoding a short frame by another route,
    which accepts more: a frame's content must not depend on where our reads happen to be cut.
    """
    import zstandard

    try:
        header = zstandard.get_frame_parameters(start)
    except zstandard.ZstdError as error:
        if len(start) < _HEADER_LENGTH:
            return start  # the file ends here
        raise _damaged(str(error)) from None
    if header.dict_id:
        message = (
            f"the file was compressed with a Zstandard dictionary (ID {header.dict_id}); "
            "decompress it first, with 'zstd -d -D DICTIONARY'"
        )
        raise Fault("compression", message)
    if header.window_size > _WINDOW:
        raise _damaged(f"its header asks for a window of {header.window_size:,} bytes")
    length = zstandard.frame_header_size(start)
    try:
        frame.decompress(start[:length])
    except zstandard.ZstdError:
        shortage = MemoryError()
        shortage.add_note(
            f"The file was compressed with a window of {header.window_size >> 20:,} MiB, which must fit in "
            "memory. Where it does, 'zstd -d --long=31' decompresses the file."
        )
        raise shortage from None
    return start[length:]


def _decompressor(format: str) -> tuple[Any, type[Exception]]:
    """A decompressor for one frame, and the exception that it raises for bad data."""
    if format == "zstd":
        import zstandard

        return zstandard.ZstdDecompressor(max_window_size=_WINDOW).decompressobj(), zstandard.ZstdError
    if format == "xz":
        import lzma

        return lzma.LZMADecompressor(), lzma.LZMAError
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
    except MemoryError:
        raise
    except Exception as error:  # zipfile passes on whatever its parts raise
        cause = str(error) or "it breaks off"
    raise Fault("wrong-file", f"this is an archive; unpack it first ({cause})")


def _damaged(cause: str) -> Fault:
    return Fault("compression", f"the compressed data is damaged ({cause})")
