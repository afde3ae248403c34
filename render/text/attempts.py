"""A checked draft for the terminal: its steps, what to try next, and the finished theorem."""

from mmtrace.exporter.attempts import Attempt
from mmtrace.exporter.wrapping import wrap
from mmtrace.importer.drafts.drafts import CheckedStep
from mmtrace.render.text.columns import Column, paint, table
from mmtrace.runtime.diagnostics import printable

_COLUMNS = (
    Column(""),
    Column("step", True),
    Column("premises"),
    Column("label", style="label"),
    Column("formula"),
)
_MARKS = {"verified": "", "incomplete": "?", "failed": "!"}
_ADDED = "+"
_LEGEND = {_ADDED: "added", "?": "not found", "!": "wrong"}


def attempt_text(attempt: Attempt, width: int, colour: bool) -> str:
    """The theorem comes last, so that it is easy to copy."""
    marks = [_MARKS[step.status] or (_ADDED if step.added else "") for step in attempt.steps]
    counts = [f"{marks.count(mark):,} {word} ({mark})" for mark, word in _LEGEND.items() if mark in marks]
    name = printable(attempt.theorem or "a stray row")
    if attempt.attempt != 0:
        name += f", attempt {printable(str(attempt.attempt))}"
    steps = f"{len(attempt.steps):,} step{'' if len(attempt.steps) == 1 else 's'}"
    lines = [paint(f"{name}: {attempt.status}", "bold", colour) + f"; {', '.join([steps, *counts])}"]
    if attempt.steps:
        rows = [_row(step, mark) for step, mark in zip(attempt.steps, marks, strict=True)]
        lines += ["", *table(_COLUMNS, rows, width, colour)]
    for step in attempt.steps:
        lines += _nearest(step, width, colour)
    if attempt.gaps:
        lines += ["", printable(f"It rests on unproved theorems: {' '.join(attempt.gaps)}")]
    if attempt.text is not None:
        lines += ["", *map(printable, attempt.text.splitlines())]
    return "\n".join(lines) + "\n"


def _row(step: CheckedStep, mark: str) -> list[str]:
    return [mark, str(step.step), ",".join(map(str, step.premises)), step.label or "", step.expr or "?"]


def _nearest(step: CheckedStep, width: int, colour: bool) -> list[str]:
    lines = ["", f"Step {step.step} would follow"] if step.nearest else []
    for hint in step.nearest:
        lines.append(f"  by {paint(printable(hint.label), 'label', colour)}, from")
        lines += [f"    {line}" for need in hint.needs for line in wrap(printable(need), max(width - 4, 20))]
    return lines
