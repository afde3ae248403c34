"""The lines of an input do not depend on where its chunks are cut."""

import pytest

from mmtrace.runtime.compression import compressor_for
from mmtrace.runtime.inputs import InputFile

LINES = [b"{" * 100_000 + b"\n", b"\n", b"short\r\n", b"x" * 70_000 + b"\n", b"\n", b"no end"]


def in_frames(path, size):
    """Each frame is decompressed to a chunk of its own."""
    text, compress = b"".join(LINES), compressor_for(path.name)
    path.write_bytes(b"".join(compress(text[at : at + size]) for at in range(0, len(text), size)))
    return InputFile(path)


@pytest.mark.parametrize("size", [777, 100_000, 100_001, 100_002, 100_008, 1_000_000])
def test_long_lines_are_whole(tmp_path, size):
    with in_frames(tmp_path / "a.gz", size) as file:
        assert list(file.long_lines(100_001)) == LINES


def test_a_line_over_the_limit_is_not_read_to_its_end(tmp_path):
    with in_frames(tmp_path / "a.gz", 1000) as file:
        [start] = file.long_lines(80_000)
    assert 80_000 < len(start) <= 81_000


@pytest.mark.parametrize("data", ["é\nb\n".encode("utf-16"), "é\nb\n".encode("utf-8-sig"), "é\rb\r".encode()])
def test_long_lines_are_utf8_and_end_in_a_newline(tmp_path, data):
    (tmp_path / "a").write_bytes(data)
    with InputFile(tmp_path / "a") as file:
        assert list(file.long_lines(10)) == ["é\n".encode(), b"b\n"]
