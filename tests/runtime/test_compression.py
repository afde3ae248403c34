import bz2
import gzip
import io
import lzma
import zipfile

import pytest
from support import FIXTURES
from zstandard import compress as zstd

from mmtrace.exporter import validate
from mmtrace.runtime.inputs import InputFile
from mmtrace.runtime.outputs import open_output
from mmtrace.verifier import InputError

A, B = b"first " * 400_000, b"second"
SKIPPED = b"\x5b\x2a\x4d\x18\x03\0\0\0abc"


def zipped(*members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for number, member in enumerate(members):
            archive.writestr(str(number), member)
    return stream.getvalue()


def content(path, data=None):
    if data is not None:
        path.write_bytes(data)
    with InputFile(path) as opened:
        return b"".join(opened.chunks())


FORMS = {
    "padded gzip": gzip.compress(A) + gzip.compress(b"") + gzip.compress(B) + bytes(10_000),
    "skippable frames": SKIPPED + zstd(A) + SKIPPED * 500 + zstd(B) + SKIPPED,
    "mixed": zstd(A[:9]) + gzip.compress(A[9:]) + lzma.compress(B),
    "lzma": lzma.compress(A + B, lzma.FORMAT_ALONE),
    "bzip2": bz2.compress(A) + bz2.compress(b"") + bz2.compress(B),
    "zip": zipped(A + B),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_is_read(tmp_path, form):
    assert content(tmp_path / "f", FORMS[form]) == A + B


def test_a_long_window():
    assert validate(FIXTURES / "cases/long-window.jsonl.zst").proofs == 14


@pytest.mark.parametrize("compress", [gzip.compress, zstd, lzma.compress, bz2.compress])
def test_a_cut_or_a_stray_tail_is_refused(tmp_path, compress):
    with pytest.raises(InputError, match="truncated"):
        content(tmp_path / "f", compress(A)[:-3])
    with pytest.raises(InputError, match="damaged"):
        content(tmp_path / "f", compress(A) + b"stray")


def test_an_archive_of_several_files_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"unpack it first \(it holds 2 files"):
        content(tmp_path / "f", zipped(A, B))


@pytest.mark.parametrize(("suffix", "peer"), [("gz", gzip), ("xz", lzma), ("bz2", bz2)])
@pytest.mark.parametrize("parts", [[], [A, A, B]], ids=["empty", "frames"])
def test_a_suffix_gets_its_compression(tmp_path, suffix, peer, parts):
    path = tmp_path / f"out.{suffix}"
    with open_output(path) as output:
        for part in parts:
            output.write(part)
    assert path.read_bytes() and peer.decompress(path.read_bytes()) == content(path) == b"".join(parts)
