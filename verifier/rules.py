"""Assertions in the form that the stack machine applies.

An expression is its typecode and its body: the other symbols, each after one space. Bodies can be put
together by plain concatenation, the empty one too, and equal text means equal symbols.
"""

import sys
from typing import Final, final

from mypy_extensions import i64, mypyc_attr

from mmtrace.verifier.frames import Frame

# Applying a rule is mostly waiting for memory. Rules share their slots and their lists of typecodes, so that
# those stay in the processor's cache.
_SHARED_SLOTS: Final[dict[str, list["Slot | None"]]] = {}  # by tail, then by position
_SHARED_TYPECODES: Final[dict[str, list[str]]] = {}
_MOST_SHARED: Final = 20_000
_SHARED_POSITIONS: Final = 24


@final
@mypyc_attr(acyclic=True)
class Entry:
    """An expression on the stack. One that depends on a `?` is not `known`, and has no body."""

    __slots__ = ("body", "known", "typecode", "variables")

    def __init__(self, typecode: str, body: str, variables: int, known: bool) -> None:
        self.typecode = typecode
        self.body = body
        self.variables = variables
        self.known = known

    def text(self) -> str | None:
        return self.typecode + self.body if self.known else None

    def shown(self) -> str:
        return self.typecode + (self.body if self.known else " ?")


@final
@mypyc_attr(acyclic=True)
class Slot:
    """A variable in a template: the hypothesis that fills it, and the constants up to the next one."""

    __slots__ = ("position", "tail")

    def __init__(self, position: i64, tail: str) -> None:
        self.position = position
        self.tail = tail


@final
@mypyc_attr(acyclic=True)
class Template:
    """A body cut at its variables: `head`, and then the slots."""

    __slots__ = ("head", "length", "position", "slots", "typecode")

    def __init__(self, expr: str, position: i64, positions: dict[str, int]) -> None:
        symbols = expr.split(" ")
        slots: list[Slot] = []
        length = 0
        start = end = len(expr)
        for index in range(len(symbols) - 1, 0, -1):
            symbol = symbols[index]
            before = start - len(symbol) - 1
            filler = positions.get(symbol)
            if filler is not None:
                slots.append(_slot(filler, expr[start:end]))
                length += end - start
                end = before
            start = before
        slots.reverse()
        self.slots = tuple(slots)
        self.head = _slot(0, expr[start:end]).tail
        self.length = length + end - start  # of the constant text
        self.position = position  # among the hypotheses
        self.typecode = typecode_of(symbols[0])


@final
@mypyc_attr(acyclic=True)
class Rule:
    def __init__(self, frame: Frame) -> None:
        positions: dict[str, int] = {}
        typecodes: list[str] = []
        for _, kind, expr in frame.hypotheses:
            typecode, _, variable = expr.partition(" ")
            if kind == "floating":
                positions[variable] = len(typecodes)
            typecodes.append(typecode)
        self.arity: i64 = len(typecodes)
        self.typecodes = _shared_typecodes(typecodes)
        self.essentials = tuple(
            [
                Template(hypothesis.expr, position, positions)
                for position, hypothesis in enumerate(frame.hypotheses)
                if hypothesis.kind == "essential"
            ]
        )
        self.conclusion = conclusion = Template(frame.expr, -1, positions)
        self.constant = None if conclusion.slots else Entry(conclusion.typecode, conclusion.head, 0, True)
        groups: list[tuple[int, ...]] = []
        for group in frame.disjoint:
            # A `$d` pair with a dummy variable is only for the proof, and does not restrict those who cite
            # the theorem.
            members = [positions[variable] for variable in group if variable in positions]
            if len(members) > 1:
                groups.append(tuple(members))
        self.disjoint = tuple(groups)
        self.label = frame.label
        self.hypotheses = frame.hypotheses
        self.positions = positions  # of each variable's floating hypothesis


def typecode_of(name: str) -> str:
    """The one string object for a typecode, so that the machine can compare typecodes by identity."""
    return sys.intern(name)


def _slot(position: int, tail: str) -> Slot:
    row = _SHARED_SLOTS.get(tail)
    if row is None and len(tail) < 20 and len(_SHARED_SLOTS) < _MOST_SHARED:
        row = _SHARED_SLOTS[tail] = [None] * _SHARED_POSITIONS
    if row is None or position >= _SHARED_POSITIONS:
        return Slot(position, tail)
    slot = row[position]
    if slot is None:
        slot = row[position] = Slot(position, tail)
    return slot


def _shared_typecodes(names: list[str]) -> list[str]:
    key = " ".join(names)
    shared = _SHARED_TYPECODES.get(key)
    if shared is None:
        shared = [typecode_of(name) for name in names]
        if len(key) < 400 and len(_SHARED_TYPECODES) < _MOST_SHARED:
            _SHARED_TYPECODES[key] = shared
    return shared
