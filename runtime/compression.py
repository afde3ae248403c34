"""gzip and Zstandard. Both let frames follow one another, so each worker can compress its own batch."""

import zlib
from collections.abc import Callable, Iterator
from typing import Any

from mmtrace.runtime.diagnostics import Fault

Pack = Callable[[bytes], bytes]

_GZIP = 16 + zlib.MAX_WBITS
_BITE = 2048  # Zstandard can expand 32,768-fold, so this bounds what one call can make


def pack_for(name: str) -> Pack:
    """The function that makes one frame of the format that the suffix of `name` asks for."""
    return {"gz": _gzip, "zst": _zstandard}.get(name.lower().rpartition(".")[2], plain)


def plain(data: bytes) -> bytes:
    return data


def _gzip(data: bytes) -> bytes:
    return zlib.compress(data, 3, _GZIP)


def _zstandard(data: bytes) -> bytes:
    import zstandard

    return zstandard.ZstdCompressor(level=1, write_checksum=True).compress(data)


def is_packed(head: bytes) -> bool:
    return head.startswith((b"\x1f\x8b", b"\x28\xb5\x2f\xfd")) or head[1:4] == b"\x2a\x4d\x18"


def unpack(head: bytes, chunks: Iterator[bytes]) -> Iterator[bytes]:
    """Decompress a file that starts with `head`. The libraries' own readers let a cut frame pass."""
    import zstandard

    context = zstandard.ZstdDecompressor()
    frame: Any = None
    try:
        for chunk in chunks:
            for start in range(0, len(chunk), _BITE):
                bite = chunk[start : start + _BITE]
                while bite:
                    if frame is None:
                        frame = zlib.decompressobj(_GZIP) if head[0] == 0x1F else context.decompressobj()
                    yield frame.decompress(bite)
                    bite, frame = (frame.unused_data, None) if frame.eof else (b"", frame)
    except (zlib.error, zstandard.ZstdError) as error:
        raise Fault("compression", f"the compressed data is damaged ({error})") from None
    if frame is not None:
        raise Fault("truncated", "the file is truncated: its compressed data breaks off")
