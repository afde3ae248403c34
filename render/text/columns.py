"""Aligned columns for a terminal. Every cell passes through `printable`, and only `paint` adds escapes."""

from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple
from unicodedata import category, east_asian_width

from mmtrace.exporter.wrapping import wrap
from mmtrace.runtime.diagnostics import printable

_STYLES = {"bold": 1, "dim": 2, "worse": 31, "better": 32, "live": 33, "label": 36}
_GAP = "  "
_LEAST_ROOM = 32  # with less than this left, the last column moves to lines of its own
_BELOW = " " * 6


class Column(NamedTuple):
    """A cell of more than `most` characters goes on over further lines."""

    title: str
    right: bool = False
    style: str = ""
    most: int = 24


def paint(text: str, style: str, colour: bool) -> str:
    return f"\x1b[{_STYLES[style]}m{text}\x1b[0m" if colour and text and style in _STYLES else text


def length(text: str) -> int:
    """The number of terminal cells that `text` takes."""
    if text.isascii():
        return len(text)
    return sum(map(_cells, text))


def _cells(character: str) -> int:
    # Accents and invisible marks take no room. Nor do the vowels and finals of a spelt-out Korean syllable.
    if category(character) in ("Mn", "Me", "Cf") or "\u1160" <= character <= "\u11ff":
        return 0
    return 2 if east_asian_width(character) in ("W", "F") else 1


def pad(text: str, width: int, right: bool = False, style: str = "", colour: bool = False) -> str:
    fill, shown = " " * (width - length(text)), paint(text, style, colour)
    return fill + shown if right else shown + fill


def paragraph(text: str, width: int) -> list[str]:
    from textwrap import wrap as fill

    return fill(printable(text), max(width, 1), break_on_hyphens=False)


def table(columns: Sequence[Column], rows: Sequence[Sequence[str]], width: int, colour: bool) -> list[str]:
    """Titles, if any, and then the rows. The last column holds formulas, wrapped to the room that is left."""
    titles = [column.title for column in columns]
    rows = [titles, *rows] if any(titles) else rows
    split = [[_split(printable(row[at]), each.most) for at, each in enumerate(columns[:-1])] for row in rows]
    widths = [max(length(line) for cell in cells for line in cell) for cells in zip(*split, strict=True)]
    room = width - sum(widths) - len(_GAP) * len(widths)
    below = room < _LEAST_ROOM and any(length(row[-1]) > room for row in rows)
    lines = []
    for row, cells in zip(rows, split, strict=True):
        styles = ["dim" if row is titles else column.style for column in columns]
        formula = wrap(printable(row[-1]), width - len(_BELOW) if below else room, length)
        formula = [paint(line, styles[-1], colour) for line in formula]
        for *parts, last in zip_longest(*cells, [] if below else formula, fillvalue=""):
            fixed = [
                pad(part, widths[at], columns[at].right, styles[at], colour) for at, part in enumerate(parts)
            ]
            lines.append(_GAP.join([*fixed, last]).rstrip())
        if below and row is not titles:
            lines += [_BELOW + line for line in formula if line]
    return lines


def _split(cell: str, most: int) -> list[str]:
    """Pieces of at most `most` characters, which end after a comma where they can."""
    pieces = []
    start = 0
    while len(cell) - start > most:
        stop = cell.rfind(",", start, start + most) + 1 or start + most
        pieces.append(cell[start:stop])
        start = stop
    return [*pieces, cell[start:]]
