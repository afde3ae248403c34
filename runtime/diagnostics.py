"""Faults as data, the errors that carry them, and the one place that renders them."""

from typing import Literal, NamedTuple

_LONGEST_FORMULA = 2000


class Diagnostic(NamedTuple):
    """One fault or warning. `code` names the cause for programs; `message` says it for people."""

    code: str
    message: str
    severity: Literal["error", "warning"] = "error"
    file: str | None = None
    line: int | None = None
    column: int | None = None
    source_line: str | None = None
    source_start: int = 1
    """The column at which `source_line` starts: past 1 only when the line was too long to keep."""
    theorem: str | None = None
    step: int | None = None
    event: int | None = None
    expected: str | None = None
    found: str | None = None
    disjoint: tuple[str, str] | None = None
    missing: tuple[tuple[str, str], ...] | None = None
    """Every `$d` pair that the proof lacks."""

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line, self.column) if part is not None)
        numbered = (("theorem", self.theorem), ("step", self.step), ("event", self.event))
        within = ", ".join(f"{name} {clip(str(value))}" for name, value in numbered if value is not None)
        lines = [": ".join(part for part in (place, self.severity, within, self.message) if part)]
        if self.source_line is not None and self.column is not None:
            text = self.source_line.replace("\t", " ")
            indent = len(printable(text[: self.column - self.source_start]))
            lines += [f"  | {text}", f"  | {' ' * indent}^"]
        for name, formula in (("expected:", self.expected), ("found:   ", self.found)):
            if formula is not None:
                lines.append(f"  {name} {clip(formula, _LONGEST_FORMULA)}")
        if self.missing:
            lines += [
                "  add before the theorem:",
                *(f"    $d {clip(x)} {clip(y)} $." for x, y in self.missing),
            ]
        return "\n".join(map(printable, lines))


class Error(Exception):
    """The base class of all mmtrace's errors.

    A file that cannot be read or written raises OSError instead.
    """


class InputError(Error, ValueError):
    """A database, trace or DAG file is wrong. `diagnostics` say where and why; `diagnostic` is the first."""

    def __init__(self, diagnostic: Diagnostic, *more: Diagnostic) -> None:
        super().__init__(diagnostic, *more)
        self.diagnostic = diagnostic
        self.diagnostics = [diagnostic, *more]

    def __str__(self) -> str:
        return "\n".join(map(str, self.diagnostics))


class UsageError(Error, ValueError):
    """The request does not fit the input: an unknown label, say, or a missing optional package."""


class Fault(Exception):
    """An error whose place is not known yet.

    The code that catches it adds the place, to make a diagnostic.
    """

    def __init__(
        self,
        code: str,
        message: str,
        expected: str | None = None,
        found: str | None = None,
        disjoint: tuple[str, str] | None = None,
    ) -> None:
        super().__init__(code, message)
        self.cause = Diagnostic(code, message, expected=expected, found=found, disjoint=disjoint)


def printable(text: str) -> str:
    r"""`text` with every character that a terminal would obey or hide written as an escape.

    >>> printable("red\x1b[31m")
    'red\\x1b[31m'
    """
    if not isinstance(text, str):
        raise UsageError(f"text must be a str, not {type(text).__name__}")
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def clip(text: str, length: int = 200) -> str:
    """`text`, cut short enough for a message."""
    return text if len(text) <= length else f"{text[:length]}... ({len(text):,} characters)"


def quote(text: str) -> str:
    return f"'{clip(text, 80)}'"


def missing_extra(feature: str, extra: str) -> UsageError:
    return UsageError(
        f"{feature} needs the extra '{extra}'; in mmtrace's source folder, run: pip install \".[{extra}]\""
    )
