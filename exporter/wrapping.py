"""Break a long formula into lines where its structure is shallowest."""

from collections.abc import Callable
from itertools import accumulate

_OPENERS = frozenset(["(", "[", "{", "<.", '<"', "[.", "[_"])
_CLOSERS = frozenset([")", "]", "}", ">.", '">', "].", "]_"])
_BINDING = {"->": 0, "<->": 0, "/\\": 0, "\\/": 0, "|": 0, "|->": 0, "=": 1, "e.": 3}  # any other symbol: 5


def wrap(formula: str, width: int, length: Callable[[str], int] = len) -> list[str]:
    """Further lines are indented by their depth. No symbol is split, so only a lone one can be too wide.

    >>> wrap("|- ( ( ph -> ps ) -> ( ch -> th ) )", 28)
    ['|- ( ( ph -> ps )', '   -> ( ch -> th ) )']
    """
    if length(formula) <= width:
        return [formula]
    symbols = formula.split()
    ends = [0, *accumulate(length(symbol) + 1 for symbol in symbols)]
    depths = [0, *accumulate((symbol in _OPENERS) - (symbol in _CLOSERS) for symbol in symbols)]
    harms = list(map(_harm, ["", *symbols], symbols, depths))
    lines: list[str] = []
    start = 0
    while start < len(symbols):
        indent = max(1, min(2 * depths[start] + 1, width // 4)) if lines else 0
        stop = _line_end(ends, harms, start, width - indent)
        lines.append(" " * indent + " ".join(symbols[start:stop]))
        start = stop
    return lines or [""]


def _harm(before: str, after: str, depth: int) -> int:
    """How much a break between two symbols hurts: more when deep, and most just inside a bracket."""
    tight = before in _OPENERS or after in _CLOSERS
    return 2 * depth + _BINDING.get(after, 5) + (100 if tight else 0)


def _line_end(ends: list[int], harms: list[int], start: int, room: int) -> int:
    """The least harmful break that fills a quarter of the line; of equal ones, the last."""
    last = start + 1
    while last < len(harms) and ends[last + 1] - ends[start] - 1 <= room:
        last += 1
    if last == len(harms):
        return last
    stops = [stop for stop in range(last, start, -1) if 4 * (ends[stop] - ends[start]) >= room]
    return min(stops, key=harms.__getitem__, default=last)
