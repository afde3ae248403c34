"""A draft as its author wrote it, in whatever form, and the steps that come back."""

from typing import NamedTuple

from mmtrace.runtime.diagnostics import Diagnostic
from mmtrace.verifier.verdicts import Status


class Line(NamedTuple):
    """One step of a draft. None stands for what the author left out."""

    step: int
    expr: str | None
    """Single-spaced."""
    label: str | None = None
    premises: tuple[int | None, ...] | None = None
    is_hypothesis: bool = False
    line: int | None = None
    source: str = ""
    """The lines of the file from `line` on, so that a message can point at a symbol."""


class Draft(NamedTuple):
    """One attempt at one theorem. A draft with an error in `diagnostics` is not checked any further."""

    theorem: str | None
    lines: list[Line]
    attempt: int | str = 0
    is_new: bool = False
    """If so, the draft states the theorem: its last line is the goal, and `theorem` only suggests a label."""
    disjoint: tuple[tuple[str, ...], ...] = ()
    after: str | None = None
    """The label that a new theorem is to follow. None means the end of the database."""
    description: str | None = None
    file: str | None = None
    line: int | None = None
    diagnostics: tuple[Diagnostic, ...] = ()
    sheet: str | None = None
    """The text of a worksheet."""
    is_finished: bool = False
    """Whether it is a worksheet with nothing left open."""

    def place(self, cause: Diagnostic, line: Line | None = None) -> Diagnostic:
        """`cause`, located at a line or else at the draft."""
        where = cause._replace(file=self.file, theorem=None if self.is_new else self.theorem)
        if line is None:
            return where._replace(line=cause.line or self.line)
        return where._replace(line=cause.line or line.line, step=line.step)


class Hint(NamedTuple):
    """An assertion that would give a step that was not found, if the formulas in `needs` were known."""

    label: str
    needs: list[str]


class CheckedStep(NamedTuple):
    """A step of an attempt. It is "verified" if it follows from its premises, whether or not they hold."""

    step: int
    expr: str | None
    status: Status
    label: str | None = None
    premises: tuple[int, ...] = ()
    added: bool = False
    """Whether the draft lacked it."""
    nearest: tuple[Hint, ...] = ()
    """For a step that was not found, what might be tried next."""
