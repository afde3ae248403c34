"""Say what is wrong with a line of a draft, before any proof is sought."""

import re
from collections.abc import Iterator

from mmtrace.importer.drafts.drafts import Draft, Line
from mmtrace.importer.drafts.search.parsing import Parser
from mmtrace.importer.drafts.theorems import Theorem
from mmtrace.runtime.diagnostics import Diagnostic, quote
from mmtrace.runtime.limits import Limits, exceeded

_SHOWN = 60  # characters of the line on each side of the symbol


def line_fault(line: Line, theorem: Theorem, limits: Limits) -> Diagnostic | None:
    """A fault that shows without parsing."""
    if line.expr is not None and len(line.expr) > limits.expression_length:
        return exceeded("expression-length", limits.expression_length).cause
    if line.expr == "" or (line.is_hypothesis and line.expr is None and theorem.is_new):
        return Diagnostic("syntax", "this line has no formula")
    return None


def hypothesis_fault(line: Line, theorem: Theorem) -> Diagnostic | None:
    if not line.is_hypothesis or line.expr is None or line.expr in theorem.hypotheses.values():
        return None
    message = f"{quote(theorem.statement.label)} has no such hypothesis"
    return Diagnostic("hypothesis-unknown", message, found=line.expr)


def syntax_fault(line: Line, theorem: Theorem, parser: Parser) -> Diagnostic | None:
    """Why a formula has no single parse tree; or None if it may be well formed even so."""
    symbols = (line.expr or "").split(" ")
    library = theorem.indexes.library
    roots, constants = library.syntax.roots, library.syntax.constants
    if symbols[0] not in roots:
        usual = next(reversed(roots), "|-")
        return _pointing(
            line, 0, f"a formula starts with a typecode such as '{usual}', not {quote(symbols[0])}"
        )
    for at, symbol in enumerate(symbols):
        if symbol not in constants and symbol not in theorem.typecodes and symbol not in roots:
            message = f"{quote(symbol)} is no symbol of this database"
            if symbol in theorem.language.floats:
                message = f"the variable {quote(symbol)} is not in scope for this theorem"
            elif re.search(r".[(),]|[(),].", symbol):
                message += "; symbols need spaces between them"
            return _pointing(line, at, message)
    misfit = None if library.has_loose_statements else parser.first_misfit(symbols)
    if misfit is None:
        return None
    if misfit == len(symbols):
        return _pointing(line, misfit - 1, "the formula ends too soon, after this symbol")
    return _pointing(line, misfit, f"no syntax rule allows {quote(symbols[misfit])} here")


def disjoint_faults(draft: Draft, theorem: Theorem) -> Iterator[Diagnostic]:
    for group in draft.disjoint:
        strange = [name for name in group if name not in theorem.typecodes]
        if strange:
            yield Diagnostic("draft-disjoint", f"a $d names {quote(strange[0])}, which is no variable")
        elif len(group) < 2 or len(set(group)) < len(group):
            yield Diagnostic("draft-disjoint", "a $d needs two or more variables, all different")


def _pointing(line: Line, at: int, message: str) -> Diagnostic:
    """The fault with a mark at the symbol of that index.

    The mark is in the file's line if possible, and else in the formula.
    """
    symbols = (line.expr or "").split(" ")
    words = list(re.finditer(r"\S+", line.source))
    texts = [word[0] for word in words]
    first = next(
        (each for each in range(min(len(texts), 5)) if texts[each : each + at + 1] == symbols[: at + 1]), None
    )
    if first is None:
        text, offset, number = line.expr or "", sum(len(symbol) + 1 for symbol in symbols[:at]), line.line
    else:
        before = line.source[: words[first + at].start()]
        text = line.source.split("\n")[before.count("\n")]
        offset, number = len(before.rpartition("\n")[2]), (line.line or 1) + before.count("\n")
    start = max(0, offset - _SHOWN)
    shown = text[start : offset + _SHOWN].rstrip()
    return Diagnostic(
        "syntax", message, line=number, column=offset + 1, source_line=shown, source_start=start + 1
    )
