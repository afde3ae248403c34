"""Check that an output's suffix fits its format, so that `x.parquet` is never written as CSV."""

import os

from mmtrace.runtime.compression import COMPRESSORS
from mmtrace.runtime.diagnostics import UsageError

# Each format that mmtrace writes: its name in a message, and its suffixes, the usual one first.
_FORMATS = {
    "jsonl": ("JSON Lines", ".jsonl .json .ndjson"),
    "json": ("JSON", ".json .jsonl"),
    "csv": ("CSV", ".csv"),
    "parquet": ("Parquet", ".parquet"),
    "dot": ("DOT", ".dot .gv"),
    "graphml": ("GraphML", ".graphml .xml"),
    "html": ("HTML", ".html .htm"),
    "mm": ("a Metamath database", ".mm"),
    "mmp": ("a worksheet", ".mmp"),
    "tstp": ("TSTP", ".tstp .tptp"),
    "text": ("plain text", ".txt"),
}
_ARCHIVES = ".7z .br .lz .lz4 .lzma .lzo .rar .snappy .sz .tar .tbz2 .tgz .txz .tzst .z .zip"
_FOREIGN = (
    ".arrow .avro .docx .duckdb .feather .gexf .gif .gml .h5 .hdf5 .jpeg .jpg .npy .npz .ods .orc .pdf "
    ".pickle .pkl .png .pq .ps .sqlite .svg .tex .toml .tsv .xls .xlsx .yaml .yml"
)


def check_suffix(name: str, format: str | None) -> None:
    """Refuse a name whose suffix is that of another format.

    With None, refuse only formats that we never write.
    """
    stem, suffix = os.path.splitext(name.lower())
    compressed = suffix in COMPRESSORS
    if compressed:
        suffix = os.path.splitext(stem)[1]
    if suffix in COMPRESSORS or suffix in _ARCHIVES.split():
        raise UsageError(
            f"{name}: mmtrace does not compress as {suffix} here; use one of .gz, .zst, .xz and .bz2"
        )
    if compressed and suffix == ".parquet":
        raise UsageError(f"{name}: Parquet is compressed inside; end the name with .parquet")
    if suffix in _FOREIGN.split():
        wanted = f"; end the name with {_FORMATS[format][1].split()[0]}" if format else ""
        raise UsageError(f"{name}: mmtrace does not write {suffix} files{wanted}")
    if format and suffix not in _FORMATS[format][1].split() and (promised := _promise(suffix)):
        title, suffixes = _FORMATS[format]
        raise UsageError(
            f"{name}: {suffix} promises {promised}, but this output is {title}; "
            f"end the name with {suffixes.split()[0]}, or ask for another format"
        )


def suits_a_folder(name: str) -> bool:
    """Whether a folder may have this name. It may be named after its database, as in `set.mm`."""
    suffix = os.path.splitext(name.lower())[1]
    is_a_files = suffix in (*COMPRESSORS, *_ARCHIVES.split(), *_FOREIGN.split()) or _promise(suffix)
    return not is_a_files or suffix == ".mm" or os.path.isdir(name)


def check_folder_suffix(name: str) -> None:
    if not suits_a_folder(name):
        suffix = os.path.splitext(name)[1]
        raise UsageError(f"{name}: {suffix} promises a file, but this output is a folder; leave {suffix} out")


def _promise(suffix: str) -> str | None:
    """The format that the suffix stands for. `.txt` stands for none, since all but Parquet are text."""
    titles = (title for title, suffixes in _FORMATS.values() if suffix in suffixes.split())
    return None if suffix == ".txt" else next(titles, None)
