"""The index of a `.zst` trace, which says in which frame each record is.

A frame is a piece of the file that can be decompressed on its own. The index is one skippable frame at the
end, so every Zstandard reader passes over it. It holds MARK, and then a line for each data frame with the
labels of its records.

The index is not trusted. A look-up must give the very record that `replay` sees when it reads the file from
its start, and these rules ensure that:

- The index holds no offsets. They come from walking the real frames, so it cannot point at skipped bytes.
- A frame is decompressed to the same bytes in both cases, even if it breaks the format's rules.
- Only whole lines of the trace are taken, although a frame may start or end in the middle of one.
- The caller reads each label from the record itself, and `replay` refuses a file that has a label twice.
"""

import io
import re
import struct
from collections.abc import Iterable
from functools import lru_cache, partial
from itertools import groupby
from operator import itemgetter
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO, NamedTuple

from mmtrace.runtime.compression import decompress
from mmtrace.runtime.diagnostics import Fault
from mmtrace.runtime.limits import Limits

if TYPE_CHECKING:
    from zstandard import ZstdDecompressor

FRAME_SIZE = 1 << 18  # a frame ends after the record that takes it past this; it is the cost of one look-up
MARK = b"mmtrace index 1\n"
_DATA = 0xFD2FB528
_SKIPPABLE = 0x184D2A50  # and any value in the last four bits
_RUN_LENGTH_BLOCK = 1
_LABEL = re.compile(rb'"label":"([^"]*)')


class Index(NamedTuple):
    frames: list[tuple[int, int]]
    """The offset and size of each data frame."""
    places: dict[bytes, tuple[int, int, int]]
    """Where each record is said to be: its frame, its place in that frame, and its line in the trace."""


def index_frame(contents: list[list[str]]) -> bytes:
    """`contents` has the labels of each data frame of the file."""
    payload = MARK + "".join(" ".join(labels) + "\n" for labels in contents).encode()
    return struct.pack("<II", _SKIPPABLE, len(payload)) + payload


def indexed_excerpt(path: Path, theorems: Iterable[str], limits: Limits) -> dict[int, bytes] | None:
    """The header, these records and those that they seem to cite, by line number. None if that fails."""
    import zstandard

    if not path.is_file():
        return None
    status = path.stat()
    index = _read_index(
        path.absolute(), status.st_size, (status.st_ino, status.st_mtime_ns, status.st_ctime_ns)
    )
    if index is None:
        return None
    with path.open("rb") as file:
        try:
            lines = _lines(
                file, index, [(0, 0, 1), *(index.places[each.encode()] for each in theorems)], limits
            )
            cited = {label for line in lines.values() for label in _LABEL.findall(line)}
            return lines | _lines(
                file, index, [index.places[each] for each in cited & index.places.keys()], limits
            )
        except (LookupError, Fault, zstandard.ZstdError):
            return None


def _lines(
    file: BinaryIO, index: Index, places: list[tuple[int, int, int]], limits: Limits
) -> dict[int, bytes]:
    """Raises LookupError if one of the places does not hold a whole line."""
    import zstandard

    content = partial(_content, file, zstandard.ZstdDecompressor(), limits)
    found: dict[int, bytes] = {}
    for frame, wanted in groupby(sorted(places), itemgetter(0)):
        lines = io.BytesIO(content(index.frames[frame])).readlines()
        for _, place, number in wanted:
            starts_a_line = place > 0 or frame == 0 or content(index.frames[frame - 1]).endswith(b"\n")
            if not (starts_a_line and lines[place].endswith(b"\n")):
                raise LookupError(number)
            found[number] = lines[place]
    return found


def _content(
    file: BinaryIO, decompressor: "ZstdDecompressor", limits: Limits, frame: tuple[int, int]
) -> bytes:
    import zstandard

    offset, size = frame
    file.seek(offset)
    compressed = file.read(size)
    header = zstandard.get_frame_parameters(compressed)
    # One call is three times as quick as a stream. The two can differ only if content leaves the window.
    if 0 < header.content_size <= min(header.window_size, limits.line_length):
        return decompressor.decompress(compressed)
    content = io.BytesIO()
    for piece in decompress(iter([compressed])):
        if content.write(piece) and content.tell() > limits.line_length:
            raise LookupError(offset)
    return content.getvalue()


@lru_cache(maxsize=4)
def _read_index(path: Path, size: int, identity: tuple[int, ...]) -> Index | None:
    """None unless the file is data frames followed by an index with a line for each.

    `identity` is not read: it makes the cache miss once the file has changed.
    """
    frames = []
    offset = 0
    with open(path, "rb", buffering=0) as file:
        while (magic := _number(file, offset, 4)) == _DATA:
            end = _frame_end(file, offset, size)
            frames.append((offset, end - offset))
            offset = end
        if magic != _SKIPPABLE or offset + 8 + _number(file, offset + 4, 4) != size:
            return None
        mark, labels = file.read(len(MARK)), file.readall()
    rows = [row.split() for row in labels.splitlines()]
    if mark != MARK or len(rows) != len(frames):
        return None
    places = ((label, frame, place) for frame, row in enumerate(rows) for place, label in enumerate(row))
    return Index(
        frames, {label: (frame, place, line) for line, (label, frame, place) in enumerate(places, 2)}
    )


def _frame_end(file: BinaryIO, offset: int, size: int) -> int:
    """Where the frame at `offset` ends, by its header and those of its blocks (RFC 8878, section 3.1.1)."""
    flags = _number(file, offset + 4, 1)
    is_single_segment = flags >> 5 & 1
    offset += 6 - is_single_segment + (0, 1, 2, 4)[flags & 3] + (is_single_segment, 2, 4, 8)[flags >> 6]
    block = 0
    while not block & 1 and offset < size:
        block = _number(file, offset, 3)
        offset += 3 + (1 if block >> 1 & 3 == _RUN_LENGTH_BLOCK else block >> 3)
    return offset + (flags & 4)  # the checksum


def _number(file: BinaryIO, offset: int, length: int) -> int:
    file.seek(offset)
    return int.from_bytes(file.read(length), "little")
