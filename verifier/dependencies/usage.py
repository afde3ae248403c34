"""Check the directives `$j usage 'THEOREM' avoids 'STATEMENT' ...;` of a database."""

from collections.abc import Container, Iterator

from mmtrace.runtime.diagnostics import Diagnostic, quote
from mmtrace.verifier.database import Database, catalogue
from mmtrace.verifier.dependencies.closures import Numbering
from mmtrace.verifier.dependencies.databases import dependencies_of
from mmtrace.verifier.dependencies.directives import Directive, Word, directives

_FORM = "usage 'THEOREM' avoids 'STATEMENT' ...;"


def usage_faults(database: Database, theorems: Container[str] | None = None) -> list[Diagnostic]:
    """An error for each broken promise, and a warning for each that cannot be checked.

    Any label can be avoided, that of a syntax axiom or a hypothesis too. With `theorems`, only the
    directives about those are looked at.
    """
    found = directives(database)
    if theorems is not None:
        found = [each for each in found if each.arguments and each.arguments[0] in theorems]
    check = _Check(database, [each for each in found if _is_usage(each)])
    return [fault for each in found for fault in check.faults(each)]


def _is_usage(directive: Directive) -> bool:
    return (
        directive.keyword == "usage" and directive.arguments[1:2] == ["avoids"] and len(directive.words) > 3
    )


class _Check:
    def __init__(self, database: Database, usages: list[Directive]) -> None:
        self.database = database
        self.dependencies = dependencies_of(database)
        self.avoided = Numbering(label for each in usages for label in each.arguments[2:])
        self.used = self.dependencies.below(self.avoided, syntax=True)

    def faults(self, directive: Directive) -> Iterator[Diagnostic]:
        first = directive.words[0]
        if directive.fault:
            yield _warning(directive, first, "usage-malformed", f"in this $j comment, {directive.fault}")
        if _is_usage(directive):
            yield from self.usage_faults(directive)
        elif not directive.fault and any(
            each.text == "usage" and not each.quoted for each in directive.words
        ):
            message = f"this directive is not checked, since it does not have the form {_FORM}"
            yield _warning(directive, first, "usage-malformed", message)

    def usage_faults(self, directive: Directive) -> Iterator[Diagnostic]:
        _, subject, _, *avoided = directive.words
        theorem, dependencies = subject.text, self.dependencies
        if theorem not in dependencies.places:
            message = f"this usage directive is about {quote(theorem)}, but no theorem has that label"
            yield _warning(directive, subject, "usage-unknown", message)
            return
        used = self.used[theorem] & ~self.avoided.bit(theorem)
        for word in {word.text: word for word in avoided}.values():
            if catalogue(self.database).number(word.text) is None:
                message = (
                    f"{quote(theorem)} is said to avoid {quote(word.text)}, but no statement has that label"
                )
                yield _warning(directive, word, "usage-unknown", message)
            elif used & self.avoided.bit(word.text):
                route = " -> ".join(self.route(theorem, word.text))
                message = f"it is said to avoid {quote(word.text)}, but rests on it: {route}"
                yield directive.file.locate(word.offset, Diagnostic("usage-broken", message, theorem=theorem))
        failed = [
            each for each in dependencies.gaps([theorem]) if dependencies.citer(each).status == "failed"
        ]
        if failed:
            message = (
                f"this usage directive is checked only in part, since the proof of {quote(failed[0])} fails"
            )
            yield _warning(directive, subject, "usage-unchecked", message)

    def route(self, theorem: str, label: str) -> list[str]:
        bit = self.avoided.bit(label)
        return self.dependencies.route([theorem], [label], True, lambda each: self.used[each] & bit)


def _warning(directive: Directive, word: Word, code: str, message: str) -> Diagnostic:
    return directive.file.locate(word.offset, Diagnostic(code, message, "warning"))
