"""The rules of the Metamath book that a trace must keep, though it declares no symbols."""

from typing import Any, final

from mmtrace.runtime.diagnostics import Fault, quote
from mmtrace.verifier.frames import Frame, Hypothesis


def frame_of(label: str, record: Any) -> Frame:
    """The frame in an assertion or proof record that has passed its schema."""
    frame = Frame(
        label,
        record.expr,
        _hypotheses(record.hypotheses),
        tuple([tuple(group) for group in record.disjoint]),
        _hypotheses(record.dummies) if record.record == "proof" else (),
    )
    variables = variables_of(frame)
    for group in frame.disjoint:
        if len(set(group)) < len(group) or not variables.issuperset(group):
            raise Fault("frame", f"$d {quote(' '.join(group))} is not of distinct variables of this record")
    for expr in [frame.expr, *[hypothesis.expr for hypothesis in frame.hypotheses + frame.dummies]]:
        if expr.partition(" ")[0] in variables:
            raise Fault("frame", f"the typecode of {quote(expr)} is a variable")
    _check_mandatory(frame)
    return frame


def _check_mandatory(frame: Frame) -> None:
    """Check that the mandatory `$f` are just those that the statement uses, and that the others are dummies.

    The difference matters, because a proof that uses a dummy assumes that its type is not empty.
    """
    used = set(frame.expr.split(" "))
    for label, kind, expr in frame.hypotheses[::-1]:
        if kind == "essential":
            used.update(expr.split(" "))
        elif expr.partition(" ")[2] not in used:
            message = f"{quote(label)} is no mandatory hypothesis: no later formula has its variable"
            raise Fault("frame", message)
    for label, kind, expr in frame.dummies:
        if kind != "floating" or expr.partition(" ")[2] in used:
            raise Fault("frame", f"{quote(label)} is no dummy: it must be among the hypotheses")


def _hypotheses(items: list[dict[str, Any]]) -> tuple[Hypothesis, ...]:
    return tuple([Hypothesis(item["label"], item["kind"], item["expr"]) for item in items])


def variables_of(frame: Frame) -> set[str]:
    labels = {frame.label}
    variables: set[str] = set()
    for label, kind, expr in frame.hypotheses + frame.dummies:
        if label in labels:
            raise Fault("label-twice", f"label {quote(label)} is defined twice")
        labels.add(label)
        if kind == "floating":
            symbols = expr.split(" ")
            if len(symbols) != 2 or symbols[1] in variables:
                raise Fault("frame", f"{quote(label)} must hold a typecode and a variable of its own")
            variables.add(symbols[1])
    return variables


def statement_symbols(frame: Frame) -> set[str]:
    symbols = set(frame.expr.split(" "))
    for hypothesis in frame.hypotheses:
        symbols.update(hypothesis.expr.split(" "))
    return symbols


@final
class Meanings:
    """What each name means, with the record that first said so.

    A symbol must be a variable everywhere or nowhere: else one record could call `0` a variable, and
    make a fact about zero a law for all classes. Likewise a label must stand for one thing.
    """

    def __init__(self) -> None:
        # Each row is: whether the name is a label, the name, its meaning, the line, the record's label.
        self.rows: list[tuple[bool, str, str, int, str]] = []
        self.symbols: dict[str, str] = {}
        self.labels: dict[str, str] = {}

    def add(self, is_label: bool, name: str, meaning: str, line: int, owner: str) -> None:
        known = self.labels if is_label else self.symbols
        if known.get(name) != meaning:
            known[name] = meaning
            self.rows.append((is_label, name, meaning, line, owner))

    def add_frame(self, frame: Frame, extra: set[str], line: int) -> None:
        """`extra` holds the symbols of the substitutions, which at the essential level are free text."""
        symbols = statement_symbols(frame) | extra
        self.add(True, frame.label, "an assertion", line, frame.label)
        for dummy in frame.dummies:
            symbols.update(dummy.expr.split(" "))
        for label, kind, expr in frame.hypotheses + frame.dummies:
            self.add(True, label, f"the {kind} hypothesis {expr}", line, frame.label)
        variables = variables_of(frame)
        for symbol in sorted(symbols):
            self.add(False, symbol, "a variable" if symbol in variables else "a constant", line, frame.label)
