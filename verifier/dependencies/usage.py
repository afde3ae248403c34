"""Check the directives `$j usage 'THEOREM' avoids 'LABEL' ...;` of a database.

Each promises that a proof does not rest on those statements. Any label may be named, that of a syntax axiom
or a hypothesis too.
"""

from collections.abc import Iterator

from mmtrace.runtime.diagnostics import Diagnostic, quote
from mmtrace.verifier.database import Database, catalogue
from mmtrace.verifier.dependencies.closures import Numbering
from mmtrace.verifier.dependencies.databases import unchecked_dependencies
from mmtrace.verifier.dependencies.directives import Directive, Word, directives
from mmtrace.verifier.selection import EVERYTHING, Selection
from mmtrace.verifier.verdicts import Verdict, note
from mmtrace.verifier.verification import select

_FORM = "usage 'THEOREM' avoids 'LABEL' ...;"


def check_usage(database: Database, selection: Selection, verdict: Verdict) -> tuple[int, int]:
    """Add to `verdict` an error for each broken promise, and a warning for each that cannot be checked.

    Returns how many directives are about the selected theorems, and how many of those are broken.
    """
    found = directives(database)
    if selection != EVERYTHING:
        selected = set(map(catalogue(database).label, select(database, selection)))
        found = [each for each in found if selected.intersection(each.arguments[:1])]
    usages = list(filter(_is_usage, found))
    check = _Check(database, usages)
    broken = 0
    for directive in found:
        faults = list(check.faults(directive))
        broken += any(each.severity == "error" for each in faults)
        note(verdict, faults)
    return len(usages), broken


def _is_usage(directive: Directive) -> bool:
    arguments = directive.arguments
    return directive.keyword == "usage" and len(arguments) >= 3 and arguments[1] == "avoids"


class _Check:
    def __init__(self, database: Database, usages: list[Directive]) -> None:
        self.statements = catalogue(database)
        self.dependencies = unchecked_dependencies(database)
        self.avoided = Numbering(label for each in usages for label in each.arguments[2:])
        self.used = self.dependencies.below(self.avoided, syntax=True)

    def faults(self, directive: Directive) -> Iterator[Diagnostic]:
        first = directive.words[0]
        if directive.fault:
            yield _warning(directive, first, "usage-malformed", f"in this $j comment, {directive.fault}")
        if _is_usage(directive):
            yield from self._of_usage(directive)
        elif not directive.fault and any(each.is_keyword("usage") for each in directive.words):
            message = f"this directive is not checked, since it does not have the form {_FORM}"
            yield _warning(directive, first, "usage-malformed", message)

    def _of_usage(self, directive: Directive) -> Iterator[Diagnostic]:
        _, subject, _, *avoided = directive.words
        theorem = subject.text
        if theorem not in self.dependencies.places:
            message = f"this usage directive is about {quote(theorem)}, but no theorem has that label"
            yield _warning(directive, subject, "usage-unknown", message)
            return
        for word in {word.text: word for word in avoided}.values():
            label = word.text
            if self.statements.number(label) is None:
                message = f"{quote(theorem)} is said to avoid {quote(label)}, but no statement has that label"
                yield _warning(directive, word, "usage-unknown", message)
            elif label != theorem and self.used[theorem] & self.avoided.bit(label):
                route = " -> ".join(self._route(theorem, label))
                message = f"it is said to avoid {quote(label)}, but rests on it: {route}"
                broken = Diagnostic("usage-broken", message, theorem=theorem)
                yield directive.file.locate(word.offset, broken)

    def _route(self, theorem: str, label: str) -> list[str]:
        bit = self.avoided.bit(label)
        return self.dependencies.route([theorem], [label], True, lambda each: self.used[each] & bit)


def _warning(directive: Directive, word: Word, code: str, message: str) -> Diagnostic:
    return directive.file.locate(word.offset, Diagnostic(code, message, "warning"))
