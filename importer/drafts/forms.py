"""Tell which inputs can be drafts. Every command asks, so this imports nothing of the search."""

import re

from mmtrace.importer.inputs import Input

ROWS = ("steps", "parquet")
_TEXTS = ("draft", "text", "fenced", "fragment", "worksheet", "empty")


def is_text(source: Input) -> bool:
    """Whether the file is a draft in text, or a worksheet. A draft may have `$e`, but declares nothing."""
    if source.kind == "database":
        return not re.search(r"(?<!\S)\$[cvfa\[](?!\S)", source.head)
    if source.kind == "dags":  # a line that is numbered as `[1]` starts like JSON
        return re.match(r"\s*\[\d+\]\s+[^\s,\]]", source.head) is not None
    return source.kind in _TEXTS
