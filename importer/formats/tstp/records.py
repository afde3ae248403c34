"""Cut a prover's output into records, `cnf(name, role, formula, source, notes).`, and what lies between them.

Formulas are read only as far as their brackets, quotation marks and comments.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from mmtrace.importer.formats.tstp.tokens import COMMENT, GAP, LANGUAGE, MARKER, QUOTED, RECORD_START
from mmtrace.runtime.diagnostics import Diagnostic, Fault, InputError, quote
from mmtrace.runtime.limits import Limits, exceeded

# A keyword whose comment leads to no bracket is passed alone, so the comment is scanned only twice.
_MESSAGE = rf"(?:{LANGUAGE})(?=\s*+[%/])|[^\n]+"
_BETWEEN = re.compile(rf"\s*+(?P<item>{MARKER}|(?P<comment>{COMMENT})|{RECORD_START}|{_MESSAGE})")
_TOKEN = re.compile(rf"""[][(){{}},]|(?P<comment>{COMMENT})|{QUOTED}|['"]|\.(?=\s)""")
_WITHOUT_COMMENTS = re.compile(rf"({QUOTED})|{COMMENT}")
_END = re.compile(rf"{GAP}\.(?:[ \t]*+(?!{MARKER})%[^\n]*)?")
_NEXT_MARKER = re.compile(rf"(?m)^[ \t]*+{MARKER}")
_LIKE_A_RECORD = re.compile(rf"(?i)(?!#)(?:.*?\b(?:{LANGUAGE})|[a-z]{{3}})\s*+\([^,()]++,\s*+[a-z_]++\s*+,")
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_MOST_FAULTS = 10  # each may cost a scan to the end of the text


class Record(NamedTuple):
    """`text` is as written. `fields` are the arguments, without comments."""

    line: int
    language: str
    fields: list[str]
    text: str


class Comment(NamedTuple):
    text: str


class Marker(NamedTuple):
    """In `% SZS output start Proof for x`, these are "output start", "Proof" and "x"."""

    line: int
    kind: str
    word: str
    problem: str


Item = Record | Comment | Marker | Diagnostic


class Scanner:
    def __init__(self, text: str, limits: Limits, place: Diagnostic) -> None:
        self._text = text
        self._limits = limits
        self._place = place
        self._line = 1
        self._counted = 0  # the offset that `_line` is the line of

    def items(self) -> Iterator[Item]:
        """The records, markers and comments. Other lines are the prover's own messages, and are skipped.

        A fault is yielded and not raised, since it may lie outside the proof that is wanted.

        A fault is given and not raised, since it may lie outside the proof that is wanted.
        """
        text, at, faults = self._text, 0, 0
        while found := _BETWEEN.match(text, at):
            start, at = found.span("item")
            line = self._line_at(start)
            if found["marker"]:
                named = re.match(r"\s+for\s+(\S.*)", found["rest"])
                problem = named[1].partition(" : ")[0].strip() if named else ""
                yield Marker(line, found["marker"], found["word"], problem)
            elif comment := found["comment"]:
                if comment.startswith("/*") and not comment[2:].endswith("*/"):
                    message = "this comment lacks its closing '*/'; is the file truncated?"
                    yield self._place._replace(code="truncated", message=message, line=line)
                yield Comment(comment)
            elif found["language"]:
                try:
                    fields, at = self._fields(at)
                    yield Record(line, found["language"], fields, text[start:at])
                except Fault as fault:
                    cause = fault.cause._replace(file=self._place.file, line=self._line)
                    if (faults := faults + 1) > _MOST_FAULTS:
                        raise InputError(cause) from None
                    yield cause
                    marker = _NEXT_MARKER.search(text, start)
                    at = marker.start() if marker else len(text)
            elif _LIKE_A_RECORD.match(found["item"][:500]):
                message = f"this line is left out, for it does not start as a record: {quote(found['item'])}"
                yield self._place._replace(message=message, severity="warning", line=line)

    def _fields(self, start: int) -> tuple[list[str], int]:
        """The arguments that begin at `start`, and the end of their record."""
        text, limits = self._text, self._limits
        cuts, closers, has_comment = [start], [")"], False
        for found in _TOKEN.finditer(text, start):
            token = found[0]
            if found.end() - start > limits.line_length:
                raise exceeded("line-length", limits.line_length)
            if token == ",":
                if len(closers) == 1:
                    cuts.append(found.end())
            elif token in _CLOSERS:
                closers.append(_CLOSERS[token])
                if len(closers) > limits.nesting:
                    raise exceeded("nesting", limits.nesting)
            elif token in (")", "]", "}"):
                if token != (expected := closers.pop()):
                    raise self._fault(found.start(), f"expected {quote(expected)}, but found {quote(token)}")
                if not closers:
                    break
            elif token == ".":
                raise self._fault(found.start(), f"this record lacks a closing '{closers[-1]}'")
            elif token in ("'", '"'):
                raise self._fault(found.start(), f"the quotation mark {token} is not closed on its line")
            elif found["comment"]:
                has_comment = True
        else:
            raise Fault("truncated", f"this record lacks a closing '{closers[-1]}'; is the file truncated?")
        if (end := _END.match(text, found.end())) is None:
            raise self._fault(found.start(), "a full stop must follow the record's closing bracket")
        fields = [text[begin : stop - 1] for begin, stop in zip(cuts, [*cuts[1:], found.end()], strict=True)]
        if has_comment:
            fields = [_WITHOUT_COMMENTS.sub(lambda kept: kept[1] or " ", field) for field in fields]
        return [field.strip() for field in fields], end.end()

    def _fault(self, at: int, message: str) -> Fault:
        self._line_at(at)
        return Fault("tstp", message)

    def _line_at(self, at: int) -> int:
        self._line += self._text.count("\n", self._counted, at) - self._text.count("\n", at, self._counted)
        self._counted = at
        return self._line
