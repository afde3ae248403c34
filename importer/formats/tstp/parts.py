"""Find the derivations in a prover's output: each part between `SZS output start` and `SZS output end`."""

import re
from typing import NamedTuple

from mmtrace.importer.formats.entries import Reading
from mmtrace.importer.formats.tstp.records import Item, Marker, Record, Scanner
from mmtrace.importer.formats.tstp.tokens import PREFIX, PREFIXED_RECORD
from mmtrace.runtime.diagnostics import Diagnostic, InputError, clip, quote

_NO_PROOF = re.compile("Saturation|Model|Interpretation|Assurance|Answer")
_FAILED = re.compile(r"\w*Satisfiable|\w*[Oo]ut|GaveUp|Unknown|\w*Error")
_PREFIX = re.compile(rf"(?m)^[ \t]*+(?:{PREFIX})")


class Part(NamedTuple):
    """One derivation. `form` is what its marker calls it, such as "CNFRefutation"."""

    problem: str
    form: str
    line: int
    items: list[Item]


def parts_of(text: str, place: Diagnostic, reading: Reading) -> list[Part]:
    """The derivations in the text. If it has no markers, all its records are one derivation."""
    items = list(Scanner(text, reading.limits, place).items())
    if not _has_record(items) and (prefixed := re.search(PREFIXED_RECORD, text)):
        message = (
            f"every record has a prefix such as {quote(prefixed[1].strip())}, which is taken off each line"
        )
        line = text.count("\n", 0, prefixed.start()) + 1
        reading.warn(place._replace(message=message, severity="warning", line=line))
        items = list(Scanner(_PREFIX.sub("", text), reading.limits, place).items())
    marked, outside, status = _split(items, place)
    proofs = [part for part in marked if not _NO_PROOF.search(part.form)]
    if not proofs and (marked or _FAILED.fullmatch(status.word)):
        message = f"the prover found no proof; its SZS status is {clip(status.word)}"
        raise InputError(place._replace(message=message, line=status.line))
    # The TSTP library has the records first, and then the prover's own output, markers too, as comments.
    is_outside = _has_record(outside.items) and not any(_has_record(part.items) for part in proofs)
    return [outside] if is_outside or not proofs else proofs


def _has_record(items: list[Item]) -> bool:
    """Whether there is any record, even a faulty one."""
    return any(
        isinstance(item, Record) or (isinstance(item, Diagnostic) and item.severity == "error")
        for item in items
    )


def _split(items: list[Item], place: Diagnostic) -> tuple[list[Part], Part, Marker]:
    """The marked parts, all that is outside them, and the last status."""
    marked: list[Part] = []
    outside: list[Item] = []
    opened: Part | None = None
    problem, status = "", Marker(1, "status", "unknown", "")
    for item in items:
        if not isinstance(item, Marker):
            (opened.items if opened else outside).append(item)
            continue
        problem = item.problem or problem
        if item.kind == "status":
            status = item
        elif item.kind == "output start":
            if opened:
                break
            opened = Part(problem, item.word, item.line, [])
        elif opened:
            marked.append(opened)
            opened = None
    if opened:
        message = "the output is truncated: this 'SZS output start' has no 'SZS output end'"
        raise InputError(place._replace(code="truncated", message=message, line=opened.line))
    return marked, Part(problem, "", 1, outside), status
