"""What the source of a record says: by which rule it was inferred, and from which records."""

import re
from typing import NamedTuple

from mmtrace.importer.formats.tstp.tokens import QUOTED, unquoted

_TOKEN = re.compile(rf"""({QUOTED}|[^][(),:'"\s]++)(\s*+\()?|[][(),:]""")
_PARENTS_AT = 2  # the argument of `inference` and of `introduced` that lists the parents
_KNOWN = ("inference", "introduced", "file", "theory", "creator")


class Mention(NamedTuple):
    """A name in a source. `within` is "inference" or "introduced", or "" for a name that stands alone."""

    name: str
    within: str
    is_alternative: bool


class Source(NamedTuple):
    """`foreign` is a kind of source that TSTP does not define, whose parents therefore cannot be told."""

    rule: str | None
    mentions: list[Mention]
    foreign: str | None


class _Bracket:
    """An open term or list. `functor` is "[" for a list, and None where no source can stand inside."""

    def __init__(self, functor: str | None, within: str, is_alternative: bool, is_choice: bool) -> None:
        self.functor = functor
        self.within = within
        self.argument = 0
        self.in_details = False  # after the colon of `parent:details`
        self._is_alternative = is_alternative
        self._is_choice = is_choice

    @property
    def holds_source(self) -> bool:
        lists_parents = self.functor in ("inference", "introduced") and self.argument == _PARENTS_AT
        return not self.in_details and (self.functor == "[" or lists_parents)

    @property
    def is_alternative(self) -> bool:
        return self._is_alternative or (self._is_choice and self.argument > 0)

    def open(self, functor: str) -> "_Bracket":
        """Enter a bracket.

        A list holds parents in that place of `inference`, and alternative sources elsewhere.
        """
        within = self.within if functor == "[" else functor
        is_choice = functor == "[" and self.functor == "["
        return _Bracket(functor if self.holds_source else None, within, self.is_alternative, is_choice)


def read_source(text: str) -> Source:
    """The outermost rule, and each name that stands where a source may. The brackets must be balanced.

    >>> rule, mentions, _ = read_source("inference(r, [], [inference(s, [], [a, 'b':[bind(X, y)]]), 7])")
    >>> rule, [each.name for each in mentions]
    ('r', ['a', "'b'", '7'])

    A list of sources gives several ways to derive the formula. The first is the one that counts.

    >>> [(each.name, each.is_alternative) for each in read_source("[inference(r, [], [a]), b]").mentions]
    [('a', False), ('b', True)]
    """
    rule = foreign = None
    mentions = []
    brackets = [_Bracket("[", "", False, False)]
    for found in _TOKEN.finditer(text):
        token, inner = found[0], brackets[-1]
        if found[2] or token in ("(", "["):
            functor = unquoted(found[1] or token)
            if found[2] and inner.holds_source and not inner.within and functor not in _KNOWN:
                foreign = functor
            brackets.append(inner.open(functor))
        elif token in (")", "]"):
            brackets.pop()
        elif token in (",", ":"):
            inner.argument += token == ","
            inner.in_details = token == ":"
        elif inner.holds_source:
            mentions.append(Mention(token, inner.within, inner.is_alternative))
        elif rule is None and inner.functor == "inference" and not (inner.argument or inner.is_alternative):
            rule = unquoted(token)
    return Source(rule, mentions, foreign)
