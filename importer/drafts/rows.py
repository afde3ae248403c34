"""Read drafts that are step rows, in which only `theorem`, `step` and `expr` are needed."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from mmtrace.importer.drafts.drafts import Draft, Line
from mmtrace.importer.formats.modelling import checked, validator_of
from mmtrace.importer.formats.tabular import plain_step
from mmtrace.runtime.diagnostics import Diagnostic, InputError
from mmtrace.verifier.log import UNKNOWN_LABEL

Numbered = tuple[int, Mapping[str, Any]]
"""A row, with its line in the file or its place in the list."""


def attempts_at(theorem: str, rows: Iterable[Numbered], file: str | None) -> Iterator[Draft]:
    """The rows of one theorem, as a draft for each value of `attempt`. A faulty row spoils only its own."""
    attempts: dict[int | str, list[Numbered]] = {}
    for line, row in rows:
        plain = plain_step(row)
        attempt = plain.get("attempt", 0)
        attempts.setdefault(attempt if type(attempt) in (int, str) else 0, []).append((line, plain))
    for attempt, own in attempts.items():
        yield _draft(Draft(theorem, [], attempt, file=file, line=own[0][0]), own)


def _draft(draft: Draft, rows: list[Numbered]) -> Draft:
    validator = validator_of("checks", "DraftRow")
    lines: dict[int, Line] = {}
    faults: list[Diagnostic] = []
    for number, row in rows:
        try:
            line = _line(checked(validator.validate_python, row, Diagnostic("", "", line=number)), number)
        except InputError as error:
            faults.append(draft.place(error.diagnostic))
            continue
        if lines.setdefault(line.step, line) is not line:
            message = (
                "another row of this attempt has this number; tell attempts apart with the key 'attempt'"
            )
            faults.append(draft.place(Diagnostic("step-twice", message), line))
    return draft._replace(lines=_premises_first(lines), diagnostics=tuple(faults))


def _line(row: dict[str, Any], number: int) -> Line:
    label, premises, source = row.get("label"), row.get("premises"), row["expr"] or ""
    is_open = label in (None, "", UNKNOWN_LABEL)
    cited = None if premises is None or (is_open and not premises) else tuple(premises)
    return Line(
        row["step"], " ".join(source.split()) or None, None if is_open else label, cited, False, number
    )


def _premises_first(lines: dict[int, Line]) -> list[Line]:
    """Sort by number, except that a step comes after the premises that it names, unless they form a cycle."""
    order: list[Line] = []
    entered: set[int] = set()
    pending = [(step, False) for step in sorted(lines, reverse=True)]
    while pending:
        step, is_ready = pending.pop()
        if is_ready:
            order.append(lines[step])
        elif step not in entered:
            entered.add(step)
            pending.append((step, True))
            pending += [
                (each, False)
                for each in reversed(lines[step].premises or ())
                if each is not None and each in lines
            ]
    return order
