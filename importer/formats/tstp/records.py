"""The records `cnf(name, role, formula, source, notes).` of a text, with no parse of their formulas."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from mmtrace.runtime.diagnostics import Fault, quote
from mmtrace.runtime.limits import Limits, exceeded

QUOTED = r"""'(?:[^'\\\n]|\\.)*+'|"(?:[^"\\\n]|\\.)*+\""""

_COMMENT = r"%[^\n]*|/\*(?s:.*?)(?:\*/|\Z)"
_BETWEEN = re.compile(
    rf"\s*+(?:(?P<comment>{_COMMENT})|(?P<language>cnf|fof|tff|tcf|thf|tpi|include)\s*+\(|[^\n]+)"
)
_TOKEN = re.compile(rf"""(?P<comment>{_COMMENT})|{QUOTED}|[^][(),'"%/]+|(?s:.)""")
_END = re.compile(rf"(?:\s++|{_COMMENT})*+\.(?:[ \t]*%[^\n]*)?")
_CLOSERS = {"(": ")", "[": "]"}


class Record(NamedTuple):
    """`text` is as written, with the comments before it. `fields` are its arguments, without comments."""

    line: int
    language: str
    fields: list[str]
    text: str


class Scanner:
    """Gives the records of `text`, which starts on `line`. After a fault, `line` is its place."""

    def __init__(self, text: str, line: int, limits: Limits) -> None:
        self.line = line
        self.heading: list[str] = []  # the comments before the first record, which are about them all
        self._text = text
        self._limits = limits
        self._counted = 0

    def records(self) -> Iterator[Record]:
        """A line that starts neither a record nor a comment is the prover's chatter."""
        text, at = self._text, 0
        comments = self.heading
        while found := _BETWEEN.match(text, at):
            at = found.end()
            # A marker would mean something else in another place.
            if found["comment"] and "SZS " not in found["comment"]:
                comments.append(found["comment"])
            elif found["language"]:
                start = found.start("language")
                self._move_to(start)
                fields, at = self._fields(at)
                own = [] if comments is self.heading else comments
                yield Record(self.line, found["language"], fields, "\n".join([*own, text[start:at], ""]))
                comments = []

    def _fields(self, start: int) -> tuple[list[str], int]:
        """The arguments that begin at `start`, and the end of their record."""
        fields: list[list[str]] = [[]]
        closers = [")"]
        for found in _TOKEN.finditer(self._text, start):
            token = " " if found["comment"] else found[0]
            if found.end() - start > self._limits.line_length:
                raise exceeded("line-length", self._limits.line_length)
            self._follow_brackets(token, closers, found.start())
            if not closers:
                if (end := _END.match(self._text, found.end())) is None:
                    raise self._fault(found.start(), "a full stop must follow the record's closing bracket")
                return ["".join(field).strip() for field in fields], end.end()
            if token == "," and len(closers) == 1:
                fields.append([])
            else:
                fields[-1].append(token)
        raise Fault("truncated", f"this record lacks a closing '{closers[-1]}'; is the file truncated?")

    def _follow_brackets(self, token: str, closers: list[str], at: int) -> None:
        if token in _CLOSERS:
            closers.append(_CLOSERS[token])
            if len(closers) > self._limits.nesting:
                raise exceeded("nesting", self._limits.nesting)
        elif token in (")", "]") and token != (expected := closers.pop()):
            raise self._fault(at, f"expected {quote(expected)}, but found {quote(token)}")
        elif token in ("'", '"'):
            raise self._fault(at, f"the quotation mark {token} is not closed on its line")

    def _fault(self, at: int, message: str) -> Fault:
        self._move_to(at)
        return Fault("tstp", message)

    def _move_to(self, at: int) -> None:
        self.line += self._text.count("\n", self._counted, at)
        self._counted = at
