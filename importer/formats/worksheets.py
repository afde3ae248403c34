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
from mmtrace.runtime.limits import Limits, exceeded
from mmtrace.verifier import Frame, Hypothesis
from mmtrace.verifier.log import UNKNOWN_LABEL

HEADER, FOOTER = "$(", "$)"

_NO_STEPS = ("$", "*", "SearchSymbols:")
WORK_VARIABLE = re.compile(r"(?<!\S)&[A-Za-z]+\d+(?!\S)")


class Statement(NamedTuple):
    """One statement of a worksheet.

    `head` is its first word, and `text` includes the blank lines after it.
    """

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
    for sheet in sheets(read_text(source, reading.limits), source.name, reading.limits):
        theorem = theorem_of(sheet) or name_from(source)
        place = Diagnostic("worksheet", "", file=source.name, line=sheet[0].line, theorem=theorem)
        yield Entry(theorem, partial(document_of, sheet, place, reading))


def sheets(text: str, file: str | None, limits: Limits) -> list[list[Statement]]:
    """The worksheets in the text. There may be several, since mmj2 exports many to one file."""
    found: list[list[Statement]] = []
    for statement in statements(text):
        if len(statement.text) > limits.line_length:
            cause = exceeded("line-length", limits.line_length).cause
            raise InputError(cause._replace(file=file, line=statement.line))
        if statement.head == HEADER or not found:
            found.append([])
        found[-1].append(statement)
    return found


def theorem_of(sheet: list[Statement]) -> str | None:
    for statement in sheet:
        if statement.head in (HEADER, "$theorem"):
            named = re.search(r"(?:THEOREM=|\$theorem)\s*+(?!LOC_AFTER=)([^\s?]\S*)", statement.text)
            return named[1] if named else None
    return None


def document_of(sheet: list[Statement], place: Diagnostic, reading: Reading) -> Document:
    steps = Steps(sheet, place)
    conclusion = steps.find("qed")
    if conclusion is None:
        message = "the worksheet has no 'qed' step, so its last step is taken for the conclusion"
        reading.warn(place._replace(message=message, severity="warning", line=steps.heads[-1].line))
    last = len(steps.passages) - 1 if conclusion is None else conclusion
    document = Document(str(place.theorem), steps.layout, last, reading.prune)
    if conclusion is None or not steps.unfinished.isdisjoint(document.kept):
        document.status = "incomplete"
    document.frame = _frame(document, steps.disjoint)
    document.description = steps.description
    return document


def _cut(sheet: list[Statement], places: list[int]) -> list[str]:
    """The opening, the text of each step, and the closing. Text between two steps goes with the second."""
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


class Head(NamedTuple):
    """What a step says before its formula. A premise is the index of a step, or None if it is left open."""

    line: int
    name: str
    premises: list[int | None]
    label: str


class Steps:
    """The steps of one worksheet. `unfinished` numbers those that lack a part or hold a work variable."""

    def __init__(self, sheet: list[Statement], place: Diagnostic) -> None:
        self.passages: list[Passage] = []
        self.heads: list[Head] = []
        self.unfinished: set[int] = set()
        self._is_mmj2 = sheet[0].head == HEADER
        self._place = place
        self._names: dict[str, tuple[int, int]] = {}  # the number and line of each
        self._hypotheses: dict[str, int] = {}
        end = next((at for at, each in enumerate(sheet) if each.head == FOOTER), len(sheet))
        if self._is_mmj2 and end == len(sheet):
            message = f"the worksheet is truncated: no line starts with its closing '{FOOTER}'"
            raise InputError(place._replace(code="truncated", message=message, line=sheet[-1].line))
        places = [at for at in range(end) if sheet[at].is_step]
        if not places:
            raise InputError(place._replace(message="the worksheet has no steps"))
        self.statements = [sheet[at] for at in places]
        opening, *texts, closing = _cut(sheet, places)
        for statement, text in zip(self.statements, texts, strict=True):
            self._add(statement, text)
        self.layout = Layout("mmj2" if self._is_mmj2 else "yamma", opening, self.passages, closing)
        self.description = _description(sheet[: places[0]])
        groups = (each.words() for each in sheet[:end] if each.head == "$d")
        self.disjoint = tuple(tuple(word for word in group if word != "$.") for group in groups)

    def find(self, name: str) -> int | None:
        found = self._names.get(name.lower() if self._is_mmj2 else name)
        return found and found[0]

    def _add(self, statement: Statement, text: str) -> None:
        name, premises, label = self._fields(statement)
        is_hypothesis = (
            name.startswith(("h", "H")) if self._is_mmj2 else name[:1] == "h" and ":" in statement.head
        )
        name = name[1:] if is_hypothesis or name.startswith("!") else name
        premises = [] if is_hypothesis else premises
        given = [None if each in ("", UNKNOWN_LABEL) else self._cited(each, statement) for each in premises]
        self.heads.append(Head(statement.line, name, given, label))
        if is_hypothesis:
            label = label or f"h{name}"
            self._hypotheses[label] = len(self.passages)
        cited = [each for each in given if each is not None]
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
            Passage(text, cited, label or UNKNOWN_LABEL, expr or UNKNOWN_TEXT, is_hypothesis, statement.line)
        )

    def _fields(self, statement: Statement) -> tuple[str, list[str], str]:
        match statement.head.split(":"):
            case [name]:  # mmj2 takes a lone word for the step's name, and yamma for its label
                return name, [], "" if self._is_mmj2 or re.fullmatch(r"qed|!?\d*", name) else name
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


def _frame(document: Document, disjoint: tuple[tuple[str, ...], ...]) -> Frame:
    """As much of the statement as a worksheet holds, which is not the floating hypotheses."""
    passages = document.layout.passages
    hypotheses = tuple(
        Hypothesis(each.label, "essential", each.expr) for each in passages if each.is_hypothesis
    )
    return Frame(document.theorem, passages[document.kept[document.dag.sink]].expr, hypotheses, disjoint)


def _description(opening: list[Statement]) -> str | None:
    comment = next((each.text[1:] for each in opening if each.head.startswith("*")), "")
    paragraphs = (" ".join(part.split()) for part in re.split(r"\n\s*\n", comment))
    return "\n\n".join(filter(None, paragraphs)) or None
