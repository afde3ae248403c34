"""What the source of a record says: by which rule it was inferred, and from which records."""

import re

from mmtrace.importer.formats.tstp.records import QUOTED

_TOKEN = re.compile(rf"({QUOTED}|[\w$]+)(\s*+\()?|[][(),:]")
_RULE = re.compile(rf"inference\s*\(\s*({QUOTED}|\w+)")
_PARENTS_AT = {"inference": 2, "introduced": 2}  # the argument that lists them


def unquoted(name: str) -> str:
    r"""`'abc'` and `abc` are one name.

    >>> print(unquoted(r"'it\'s'"))
    it's
    """
    return re.sub(r"\\(.)", r"\1", name[1:-1]) if name.startswith("'") else name


def rule_of(source: str) -> str | None:
    """The outermost one, if inferences are nested."""
    found = _RULE.match(source)
    return unquoted(found[1]) if found else None


class _Bracket:
    """An open term or list. One that stands where no source does has no functor."""

    def __init__(self, functor: str | None) -> None:
        self.functor = functor
        self.argument = 0
        self.in_details = False  # after the colon of `parent:details`

    def holds_source(self) -> bool:
        return not self.in_details and (
            self.functor == "[" or _PARENTS_AT.get(self.functor or "") == self.argument
        )


def parents_of(source: str) -> list[str]:
    """Each name that stands where a source does, at any depth. The brackets must be balanced.

    >>> parents_of("inference(r, [status(thm)], [inference(s, [], [a, 'b c':[bind(X, y)]]), theory(eq), 7])")
    ['a', 'b c', '7']
    >>> parents_of("c_0_5"), parents_of("file('x.p', ax1)")
    (['c_0_5'], [])
    """
    parents = []
    brackets = [_Bracket("[")]
    for found in _TOKEN.finditer(source):
        token, inner = found[0], brackets[-1]
        if found[2] or token in ("(", "["):
            brackets.append(_Bracket(found[1] or token) if inner.holds_source() else _Bracket(None))
        elif token in (")", "]"):
            brackets.pop()
        elif token in (",", ":"):
            inner.argument += token == ","
            inner.in_details = token == ":"
        elif inner.holds_source():
            parents.append(unquoted(token))
    return parents
