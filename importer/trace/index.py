"""The index of a `.zst` trace, which says in which frame each record is.

It is one skippable frame at the end, so every Zstandard reader passes over it. It holds MARK, and then a line
for each data frame with the labels of its records, each between two spaces. It holds no offsets: those come
from walking the real frames, so an index cannot point at bytes that a plain reader would skip.
"""

import os
import struct
from functools import lru_cache
from typing import BinaryIO, NamedTuple

FRAME_SIZE = 1 << 18  # a frame ends after the record that takes it past this; it is the cost of one look-up
MARK = b"mmtrace index 1\n"
_DATA = 0xFD2FB528
_SKIPPABLE = 0x184D2A50  # and any value in the last four bits
_RUN_LENGTH_BLOCK = 1


class Index(NamedTuple):
    frames: list[tuple[int, int]]
    """The offset and size of each data frame."""
    labels: bytes

    def find(self, label: str) -> tuple[int, int] | None:
        """The numbers of the frame, and of the line in it, that are said to hold this record."""
        at = self.labels.find(f" {label} ".encode())
        if at < 0:
            return None
        return self.labels.count(b"\n", 0, at), self.labels.count(
            b" ", self.labels.rfind(b"\n", 0, at) + 1, at
        )


def index_frame(contents: list[list[str]]) -> bytes:
    """`contents` has the labels of each data frame of the file."""
    payload = MARK + "".join(f" {' '.join(labels)} \n" for labels in contents).encode()
    return struct.pack("<II", _SKIPPABLE, len(payload)) + payload


def read_index(path: str | os.PathLike[str]) -> Index | None:
    """None unless this is a regular file of whole frames that ends with an index of as many."""
    status = os.stat(path)
    identity = status.st_dev, status.st_ino, status.st_mtime_ns, status.st_ctime_ns
    return _read_index(os.path.abspath(path), status.st_size, identity) if os.path.isfile(path) else None


@lru_cache(maxsize=4)
def _read_index(path: str, size: int, identity: tuple[int, ...]) -> Index | None:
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
    return Index(frames, labels) if mark == MARK and labels.count(b"\n") == len(frames) else None


def _frame_end(file: BinaryIO, offset: int, size: int) -> int:
    """By the headers of the frame and of its blocks (RFC 8878, section 3.1.1)."""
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
