"""Assertions in the form that the stack machine applies.

An expression is its typecode and its body: the other symbols, each after one space. Bodies can be put
together by plain concatenation, the empty one too, and equal text means equal symbols.
"""

import sys
from typing import final

from mmtrace.verifier.frames import Frame


@final
class Template:
    """A body cut at its variables. `slots` pairs an index in `parts` with the hypothesis that fills it."""

    def __init__(self, expr: str, position: int, positions: dict[str, int]) -> None:
        symbols = expr.split(" ")
        self.position = position  # among the hypotheses
        self.typecode = sys.intern(symbols[0])
        self.parts: list[str] = []
        self.slots: list[tuple[int, int]] = []
        self.length = 0  # of the constant parts
        start = end = len(symbols[0])
        for index in range(1, len(symbols)):
            symbol = symbols[index]
            filler = positions.get(symbol)
            if filler is not None:
                self.add_constants(expr, start, end)
                self.slots.append((len(self.parts), filler))
                self.parts.append("")
                start = end + len(symbol) + 1
            end += len(symbol) + 1
        self.add_constants(expr, start, end)

    def add_constants(self, expr: str, start: int, end: int) -> None:
        if start < end:
            self.parts.append(expr[start:end])
            self.length += end - start


@final
class Rule:
    def __init__(self, frame: Frame) -> None:
        self.label = frame.label
        self.arity = len(frame.hypotheses)
        self.labels: list[str] = []  # of the hypotheses
        self.typecodes: list[str] = []
        self.positions: dict[str, int] = {}  # of each variable's floating hypothesis
        for position, (label, kind, expr) in enumerate(frame.hypotheses):
            typecode, _, variable = expr.partition(" ")
            self.labels.append(label)
            self.typecodes.append(sys.intern(typecode))
            if kind == "floating":
                self.positions[variable] = position
        self.essentials = [
            Template(hypothesis.expr, position, self.positions)
            for position, hypothesis in enumerate(frame.hypotheses)
            if hypothesis.kind == "essential"
        ]
        self.conclusion = Template(frame.expr, -1, self.positions)
        self.disjoint: list[list[int]] = []
        for group in frame.disjoint:
            # A pair with a dummy variable serves the proof, and does not bind the theorem's users.
            members = [self.positions[variable] for variable in group if variable in self.positions]
            if len(members) > 1:
                self.disjoint.append(members)
