"""Proofs from the worksheets of mmj2 and yamma, finished or not.

A statement starts in column 1. A step is `name:premises:label formula`, and any part may be missing.
"""

import re
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from mmtrace.importer.formats.documents import Document, Layout, Passage, name_from, read_text
from mmtrace.importer.formats.entries import Entry, Reading
from mmtrace.importer.inputs import Input
from mmtrace.reconstruction.logical_steps import UNKNOWN_TEXT
from mmtrace.runtime.diagnostics import Diagnostic, InputError, quote
from mmtrace.runtime.limits import exceeded
from mmtrace.verifier import Frame, Hypothesis
from mmtrace.verifier.log import UNKNOWN_LABEL

HEADER, FOOTER = "$(", "$)"

_NO_STEPS = ("$", "*", "SearchSymbols:")
WORK_VARIABLE = re.compile(r"(?<!\S)&[A-Za-z]+\d+(?!\S)")


class Statement(NamedTuple):
    """`head` is its first word. `text` takes in the blank lines after it."""

    line: int
    head: str
    text: str

    @property
    def is_step(self) -> bool:
        return not self.head.startswith(_NO_STEPS)

    def words(self) -> list[str]:
        return self.text.split()[1:]


def statements(text: str) -> Iterator[Statement]:
    body = text.lstrip()
    line = text.count("\n", 0, len(text) - len(body)) + 1
    for piece in filter(None, re.split(r"(?m)^(?=\S)", body)):
        yield Statement(line, piece.split(None, 1)[0], piece)
        line += piece.count("\n")


def worksheet_entries(source: Input, reading: Reading) -> Iterator[Entry]:
    """mmj2 exports many worksheets to one file."""
    sheets: list[list[Statement]] = []
    for statement in statements(read_text(source, reading.limits)):
        if len(statement.text) > reading.limits.line_length:
            cause = exceeded("line-length", reading.limits.line_length).cause
            raise source.error(cause._replace(line=statement.line))
        if statement.head == HEADER or not sheets:
            sheets.append([])
        sheets[-1].append(statement)
    for sheet in sheets:
        theorem = _theorem(sheet) or name_from(source)
        place = Diagnostic("worksheet", "", file=source.name, line=sheet[0].line, theorem=theorem)
        yield Entry(theorem, partial(_document, sheet, place, reading))


def _theorem(sheet: list[Statement]) -> str | None:
    for statement in sheet:
        if statement.head in (HEADER, "$theorem"):
            named = re.search(r"(?:THEOREM=|\$theorem)\s*+(?!LOC_AFTER=)([^\s?]\S*)", statement.text)
            return named[1] if named else None
    return None


def _document(sheet: list[Statement], place: Diagnostic, reading: Reading) -> Document:
    is_mmj2 = sheet[0].head == HEADER
    end = next((at for at, each in enumerate(sheet) if each.head == FOOTER), len(sheet))
    if is_mmj2 and end == len(sheet):
        message = f"the worksheet is truncated: no line starts with its closing '{FOOTER}'"
        raise InputError(place._replace(code="truncated", message=message, line=sheet[-1].line))
    places = [at for at in range(end) if sheet[at].is_step]
    if not places:
        raise InputError(place._replace(message="the worksheet has no steps"))
    opening, *texts, closing = _cut(sheet, places)
    steps = _Steps(is_mmj2, place)
    for at, text in zip(places, texts, strict=True):
        steps.add(sheet[at], text)
    conclusion = steps.find("qed")
    if conclusion is None:
        message = "the worksheet has no 'qed' step, so its last step is taken for the conclusion"
        reading.warn(place._replace(message=message, severity="warning", line=sheet[places[-1]].line))
    layout = Layout("mmj2" if is_mmj2 else "yamma", opening, steps.passages, closing)
    last = len(places) - 1 if conclusion is None else conclusion
    document = Document(str(place.theorem), layout, last, reading.prune)
    if conclusion is None or not steps.unfinished.isdisjoint(document.kept):
        document.status = "incomplete"
    document.frame = _frame(document, sheet[:end])
    document.description = _description(sheet[: places[0]])
    return document


def _cut(sheet: list[Statement], places: list[int]) -> list[str]:
    """The opening, the text of each step, and the closing. What lies between steps goes with the later."""
    start = places[0]
    described = next((at for at in range(start) if sheet[at].head.startswith("*")), start)
    # Of the comments before the first step, only those that touch it are about it.
    while start - 1 > described and sheet[start - 1].head.startswith("*") and not _gap(sheet[start - 1].text):
        start -= 1
    texts, gap = ["".join(each.text for each in sheet[:start])], ""
    for at in places:
        text = gap + "".join(each.text for each in sheet[start : at + 1])
        gap, start = _gap(text), at + 1
        texts.append(text.removesuffix(gap))
    return [*texts, gap + "".join(each.text for each in sheet[start:])]


def _gap(text: str) -> str:
    """The blank lines at the end."""
    return text[len(text.rstrip()) :].partition("\n")[2]


class _Steps:
    """The steps so far. `unfinished` numbers those that lack a part or hold a work variable."""

    def __init__(self, is_mmj2: bool, place: Diagnostic) -> None:
        self.passages: list[Passage] = []
        self.unfinished: set[int] = set()
        self._is_mmj2 = is_mmj2
        self._place = place
        self._names: dict[str, tuple[int, int]] = {}  # the number and line of each
        self._hypotheses: dict[str, int] = {}

    def find(self, name: str) -> int | None:
        found = self._names.get(name.lower() if self._is_mmj2 else name)
        return found and found[0]

    def add(self, statement: Statement, text: str) -> None:
        name, premises, label = self._fields(statement)
        is_hypothesis = name.startswith(("h", "H") if self._is_mmj2 else "h")
        name = name[1:] if is_hypothesis or name.startswith("!") else name
        if is_hypothesis:
            premises, label = [], label or f"h{name}"
            self._hypotheses[label] = len(self.passages)
        cited = [self._cited(each, statement) for each in premises if each not in ("", UNKNOWN_LABEL)]
        if label.startswith("#"):  # mmj2's note that this step is the same as another
            same = self._hypotheses.get(label[1:])
            cited.append(self._cited(label[1:], statement) if same is None else same)
        expr = " ".join(statement.words())
        if (
            len(cited) < len(premises)
            or label in ("", UNKNOWN_LABEL)
            or not expr
            or WORK_VARIABLE.search(expr)
        ):
            self.unfinished.add(len(self.passages))
        self._name(name, statement)
        self.passages.append(
            Passage(text, cited, label or UNKNOWN_LABEL, expr or UNKNOWN_TEXT, is_hypothesis)
        )

    def _fields(self, statement: Statement) -> tuple[str, list[str], str]:
        match statement.head.split(":"):
            case [name]:
                return name, [], ""
            case [name, label]:
                return name, [], label
            case [name, premises, label]:
                return name, premises.split(",") if premises else [], label
        raise self._error(statement, f"{quote(statement.head)} is not of the form step:premises:label")

    def _cited(self, name: str, statement: Statement) -> int:
        for spelling in (name, name.removeprefix("h")):
            if (number := self.find(spelling)) is not None:
                return number
        raise self._error(statement, f"{quote(statement.head)} cites {quote(name)}, which is no earlier step")

    def _name(self, name: str, statement: Statement) -> None:
        key = name.lower() if self._is_mmj2 else name
        # A lone word may as well be a label, and so come twice.
        if key in self._names and ":" in statement.head:
            message = f"the step name {quote(name)} is already used on line {self._names[key][1]}"
            raise self._error(statement, message)
        if key:
            self._names.setdefault(key, (len(self.passages), statement.line))

    def _error(self, statement: Statement, message: str) -> InputError:
        return InputError(self._place._replace(message=message, line=statement.line))


def _frame(document: Document, sheet: list[Statement]) -> Frame:
    """As much of the statement as a worksheet holds, which is not the floating hypotheses."""
    passages = document.layout.passages
    hypotheses = tuple(
        Hypothesis(each.label, "essential", each.expr) for each in passages if each.is_hypothesis
    )
    groups = (tuple(word for word in each.words() if word != "$.") for each in sheet if each.head == "$d")
    return Frame(document.theorem, passages[document.kept[document.dag.sink]].expr, hypotheses, tuple(groups))


def _description(opening: list[Statement]) -> str | None:
    comment = next((each.text[1:] for each in opening if each.head.startswith("*")), "")
    paragraphs = (" ".join(part.split()) for part in re.split(r"\n\s*\n", comment))
    return "\n\n".join(filter(None, paragraphs)) or None
