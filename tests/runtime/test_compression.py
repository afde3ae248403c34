import bz2
import gzip
import io
import lzma
import random
import resource
import sys
import zipfile

import pytest
import zstandard
from support import FIXTURES, mmtrace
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


def test_a_file_that_needs_a_dictionary_says_so(tmp_path):
    samples = [f"record {number} of {number**3}".encode() * 3 for number in range(200)]
    dictionary = zstandard.train_dictionary(1000, samples)
    named = zstandard.ZstdCompressor(dict_data=dictionary).compress(samples[7])
    with pytest.raises(InputError, match=rf"dictionary \(ID {dictionary.dict_id()}\); .*zstd -d -D"):
        content(tmp_path / "f", zstd(B) + named)
    unnamed = zstandard.ZstdCompressor(dict_data=dictionary, write_dict_id=False).compress(samples[7])
    with pytest.raises(InputError, match="either the file was compressed with a dictionary"):
        content(tmp_path / "f", unnamed)


@pytest.mark.skipif(sys.platform != "linux", reason="needs a limit on address space")
def test_a_lack_of_memory_is_not_blamed_on_the_file():
    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))

    empty_with_2_gib_window = b"\x28\xb5\x2f\xfd\x00\xa8\x01\x00\x00"
    result = mmtrace("validate", "-", input=empty_with_2_gib_window, text=False, preexec_fn=limit)
    assert result.returncode == 2 and b"out of memory" in result.stderr and b"2,048 MiB" in result.stderr


def test_a_frame_that_reaches_beyond_its_window_is_read_alike_wherever_it_lies(tmp_path):
    """Else a look-up through the index could see other content than a reading of the whole file."""
    rng = random.Random(1)
    pieces = [rng.randbytes(200), *(bytes([n]) * 1000 for n in range(8))]
    pieces.append(pieces[0])
    compressor = zstandard.ZstdCompressor().compressobj(sum(map(len, pieces)))
    blocks = [
        compressor.compress(each) + compressor.flush(zstandard.COMPRESSOBJ_FLUSH_BLOCK) for each in pieces
    ]
    frame = b"".join(blocks) + compressor.flush()
    frame = frame[:4] + b"\x40\x00" + frame[5:]  # the same size field, and a window of 1 KiB
    for padding in (0, 1950):
        with pytest.raises(InputError, match="damaged"):
            content(tmp_path / "f", zstd(rng.randbytes(padding)) + frame)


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
