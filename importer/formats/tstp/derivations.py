"""Proofs from a prover's output: each part between `SZS output start` and `end`, or else all its records."""

import re
from collections.abc import Iterator
from functools import partial
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from mmtrace.importer.formats.documents import Document, Layout, Passage, name_from, read_text
from mmtrace.importer.formats.entries import Entry, Reading
from mmtrace.importer.formats.tstp.annotations import parents_of, rule_of, unquoted
from mmtrace.importer.formats.tstp.records import QUOTED, Record, Scanner
from mmtrace.importer.inputs import Input
from mmtrace.runtime.diagnostics import Diagnostic, Fault, InputError, clip, quote

_MARKER = re.compile(r"(?m)^[ \t]*+[%#]++[ \t]*+SZS (status|output start|output end)\b[ \t]*+(\w*+)(.*)")
_NO_PROOF = re.compile("Saturation|Model|Interpretation|Assurance|Answer")
_FAILED = re.compile(r"\w*Satisfiable|\w*[Oo]ut|GaveUp|Unknown|\w*Error")
_NAME = re.compile(rf"{QUOTED}|[\w$]+")
_ROLE = re.compile(r"[a-z]\w*")
_CONNECTIVE = re.compile(rf"({QUOTED})|\s*+(<=>|<~>|=>|<=|~\||~&|[|&])\s*+|\s+")


class _Part(NamedTuple):
    """The text of one derivation. `form` is what SZS calls it."""

    problem: str
    form: str
    line: int
    text: str


def tstp_entries(source: Input, reading: Reading) -> Iterator[Entry]:
    for part in _parts(read_text(source, reading.limits), source):
        theorem = part.problem or name_from(source)
        place = Diagnostic("tstp", "", file=source.name, line=part.line, theorem=theorem)
        yield Entry(theorem, partial(_document, part, place, reading))


def _parts(text: str, source: Input) -> list[_Part]:
    parts: list[_Part] = []
    opened: _Part | None = None
    problem, status = "", "unknown"
    line, counted, start = 1, 0, 0
    for marker in _MARKER.finditer(text):
        line, counted = line + text.count("\n", counted, marker.start()), marker.start()
        if named := re.match(r"\s+for\s+(\S.*)", marker[3]):
            problem = named[1].partition(" : ")[0].strip()
        if marker[1] == "status":
            status = marker[2]
        elif marker[1] == "output start":
            if opened:
                break
            opened, start = _Part(problem, marker[2], line, ""), marker.end()
        elif opened:
            parts.append(opened._replace(text=text[start : marker.start()]))
            opened = None
    if opened:
        message = "the output is truncated: this 'SZS output start' has no 'SZS output end'"
        raise source.error(Diagnostic("truncated", message, line=opened.line))
    proofs = [part for part in parts if not _NO_PROOF.search(part.form)]
    if not proofs and (parts or _FAILED.fullmatch(status)):
        message = f"the prover found no proof; its SZS status is {clip(status)}"
        raise source.error(Diagnostic("tstp", message, line=line))
    return proofs or [_Part(problem, "", 1, _MARKER.sub("", text))]


def _document(part: _Part, place: Diagnostic, reading: Reading) -> Document:
    scanner = Scanner(part.text, part.line, reading.limits)
    declarations: list[str] = []
    steps: list[Record] = []
    try:
        for record in scanner.records():
            if _is_step(record):
                steps.append(record)
            else:
                declarations.append(record.text)
    except Fault as fault:
        cause = fault.cause._replace(file=place.file, line=scanner.line, theorem=place.theorem)
        raise InputError(cause) from None
    passages = _passages(steps, place)
    conclusion = _conclusion(steps, passages, place, reading)
    mark = f"{part.form or 'Derivation'} for {' '.join(str(place.theorem).split())}\n"
    heading = [f"{comment}\n" for comment in scanner.heading]
    opening = "".join([f"% SZS output start {mark}", *heading, *declarations])
    layout = Layout("tstp", opening, passages, f"% SZS output end {mark}")
    return Document(str(place.theorem), layout, conclusion, reading.prune)


def _is_step(record: Record) -> bool:
    """Types and inclusions are not, and must stay before all that needs them."""
    if record.language == "include":
        return False
    if not 3 <= len(record.fields) <= 5 or not all(record.fields[:3]):
        raise Fault("tstp", "a record has a name, a role and a formula, and may have a source and notes")
    name, role = record.fields[:2]
    for what, text, found in (("name", name, _NAME.fullmatch(name)), ("role", role, _ROLE.match(role))):
        if not found:
            raise Fault("tstp", f"{quote(text)} is not the {what} of a record")
    return role not in ("type", "logic")


def _passages(steps: list[Record], place: Diagnostic) -> list[Passage]:
    numbers: dict[str, int] = {}
    for number, step in enumerate(steps):
        if (first := numbers.setdefault(unquoted(step.fields[0]), number)) != number:
            message = (
                f"the name {quote(unquoted(step.fields[0]))} is already used on line {steps[first].line}"
            )
            raise InputError(place._replace(message=message, line=step.line))
    passages = []
    for name, step in zip(numbers, steps, strict=True):
        source = "".join(step.fields[3:4])
        parents = [parent for parent in parents_of(source) if parent != "unknown" or parent in numbers]
        for parent in parents:
            if parent not in numbers:
                message = f"{quote(name)} cites {quote(parent)}, which is the name of no formula here"
                raise InputError(place._replace(message=message, line=step.line))
        cited = [numbers[parent] for parent in parents]
        passages.append(Passage(step.text, cited, rule_of(source) or name, _spaced(step.fields[2])))
    return passages


def _spaced(formula: str) -> str:
    """E writes no spaces, and a listing breaks lines only at them.

    >>> _spaced("(p(X)|~q('a|b'))")
    "(p(X) | ~q('a|b'))"
    """
    return _CONNECTIVE.sub(lambda found: found[1] or (f" {found[2]} " if found[2] else " "), formula)


def _conclusion(steps: list[Record], passages: list[Passage], place: Diagnostic, reading: Reading) -> int:
    """The last `$false` from which no other follows; failing that, the last inference that nothing cites."""
    is_false = [passage.expr.strip("() ") == "$false" for passage in passages]
    superseded: set[int] = set()
    for number in reversed(_sorted(steps, passages, place)):
        if is_false[number] or number in superseded:
            superseded.update(passages[number].cited)
    if ends := [number for number, false in enumerate(is_false) if false and number not in superseded]:
        return max(ends, key=lambda number: ("proof" in "".join(steps[number].fields[4:]), number))
    cited = {premise for passage in passages for premise in passage.cited}
    ends = [number for number, passage in enumerate(passages) if passage.cited and number not in cited]
    if not ends:
        message = (
            "there is no derivation here; ask E for one with --proof-object, or Vampire with --proof tptp"
        )
        raise InputError(place._replace(message=message))
    last = steps[ends[-1]]
    message = f"no formula is $false, so {quote(unquoted(last.fields[0]))} is taken for the conclusion"
    reading.warn(place._replace(message=message, severity="warning", line=last.line))
    return ends[-1]


def _sorted(steps: list[Record], passages: list[Passage], place: Diagnostic) -> list[int]:
    """Each step after its premises."""
    try:
        return list(TopologicalSorter(dict(enumerate(each.cited for each in passages))).static_order())
    except CycleError as error:
        cycle = [steps[number] for number in reversed(error.args[1])]
        message = f"the records form a cycle: {clip(' cites '.join(step.fields[0] for step in cycle))}"
        raise InputError(place._replace(message=message, line=cycle[0].line)) from None
