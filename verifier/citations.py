"""Warn when `verify -t` passes a proof that cites an unproved theorem.

This is a quick look, which keeps the verifying of one theorem quick. For the exact answer at any depth,
`dependencies/` runs every proof that a theorem rests on.
"""

from collections.abc import Iterator

from mmtrace.runtime.diagnostics import Diagnostic, quote
from mmtrace.verifier.checker import Checker
from mmtrace.verifier.database import has_holes
from mmtrace.verifier.log import UNKNOWN_LABEL
from mmtrace.verifier.packed.engine import Engine
from mmtrace.verifier.source.doubts import cited_labels
from mmtrace.verifier.source.statements import THEOREM, Statement

_ENDINGS = {"incomplete": "is incomplete", "failed": "fails"}


def unproved_citations(checker: Checker, engine: Engine | None, selected: list[int]) -> Iterator[Diagnostic]:
    """A warning for each theorem outside `selected` that is cited, and is incomplete or fails.

    Those that a selected proof cites are checked. Further down, only a `?` is looked for: to check all that
    a proof rests on is to check most of a library.
    """
    statements = checker.catalogue
    seen = set(selected)
    direct = _newly_cited(checker, [each for each in map(statements.at, selected) if not each.faulty], seen)
    suspects = dict(direct)
    level = direct if has_holes(checker.database) else []
    while level:
        level = _newly_cited(checker, [cited for cited, _ in level], seen)
        suspects |= {cited: user for cited, user in level if UNKNOWN_LABEL in cited.proof_text()}
    for cited in sorted(suspects, key=lambda each: each.index):
        if (
            not (engine and engine.proves(cited.index))
            and (status := checker.check(cited.index).status) != "verified"
        ):
            user = suspects[cited]
            message = f"cites {quote(cited.label)}, which is unproved: its proof {_ENDINGS[status]}"
            cause = Diagnostic("cites-unproved", message, "warning", theorem=user.label)
            yield user.file.locate(user.label_offset(), cause)


def _newly_cited(
    checker: Checker, users: list[Statement], seen: set[int]
) -> list[tuple[Statement, Statement]]:
    """Each theorem that is not yet `seen`, with the first of `users` to cite it."""
    found = []
    for user in users:
        for cited in map(checker.catalogue.find, dict.fromkeys(cited_labels(user))):
            if cited and cited.kind == THEOREM and cited.index < user.index and cited.index not in seen:
                seen.add(cited.index)
                found.append((cited, user))
    return found
