"""What a file's first bytes say about it: its encoding, or that it is not what was asked for."""

import codecs
import re

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_MISTAKES = (
    (rb"version https://git-lfs", "a Git LFS pointer, not the file itself; fetch it with 'git lfs pull'"),
    (rb"(?i)\s*<(!doctype|html|head|body|\?xml|!--)", "a saved web page; download the raw file instead"),
    (rb"PK\x03\x04|BZh\d1AY|\xfd7zXZ|\x1f\x8b|\x28\xb5\x2f\xfd", "an archive; unpack it first"),
    (rb"\x04\x22\x4d\x18", "an archive in LZ4; unpack it first, with 'lz4 -d'"),
    (rb"[\x25-\x27]\xb5\x2f\xfd", "an archive in a draft of Zstandard; unpack it first, with 'zstd -d'"),
    (rb"\x1f[\x1e\x9d\x9e\xa0]", "an archive from before gzip; unpack it first, with 'gzip -d'"),
    (rb"(?s).{257}ustar *\0", "an archive; unpack it first, with 'tar x'"),
    (rb"PAR1[^\s$]*[\x00-\x1f]", "a Parquet table"),
    (rb"([^\0]\0){4}|(\0[^\0]){4}", "UTF-16 without a byte-order mark; save it as UTF-8"),
    (rb"%PDF-|[^$]*\0|([^\0-\x08]*[\0-\x08]){8}", "a binary file, not text"),
)
HEAD = 4096


def marked_encoding(head: bytes) -> str | None:
    """The codec that a byte-order mark names."""
    return next((codec for mark, codec in _MARKS if head.startswith(mark)), None)


def mistaken_for(head: bytes) -> str | None:
    """What the file is, if it is one of those that people pass by mistake."""
    return next((what for pattern, what in _MISTAKES if re.match(pattern, head[:HEAD])), None)
