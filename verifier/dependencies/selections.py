"""Warn when `verify -t` passes a proof that rests on a gap.

Finding every gap means running every proof that a theorem rests on, which can be most of a library. To keep
`verify -t` quick, only two kinds are run: the proofs that it cites directly, and deeper ones that hold a `?`.
"""

from collections.abc import Iterator

from mmtrace.runtime.diagnostics import Diagnostic, quote
from mmtrace.verifier.database import Database, catalogue, has_holes
from mmtrace.verifier.dependencies.citers import GAP_ENDINGS, DatabaseCiters
from mmtrace.verifier.dependencies.closures import breadth_first
from mmtrace.verifier.log import UNKNOWN_LABEL
from mmtrace.verifier.source.doubts import cited_labels
from mmtrace.verifier.source.statements import THEOREM, Statement


def unproved_citations(database: Database, selected: list[int]) -> Iterator[Diagnostic]:
    """A warning for each gap found behind the `selected` theorems, placed at a proof that cites it."""
    statements, reader = catalogue(database), DatabaseCiters(database)
    chosen, goes_deeper = set(selected), has_holes(database)

    def cited_theorems(user: Statement) -> list[Statement]:
        is_followed = not user.faulty if user.index in chosen else goes_deeper
        if not is_followed:
            return []
        cited = map(statements.find, dict.fromkeys(cited_labels(user)))
        return [each for each in cited if each and each.kind == THEOREM and each.index < user.index]

    suspects = [
        (cited, user)
        for cited, user in breadth_first(list(map(statements.at, selected)), cited_theorems)
        if user is not None and (user.index in chosen or UNKNOWN_LABEL in cited.proof_text())
    ]
    for cited, user in sorted(suspects, key=lambda pair: pair[0].index):
        if (status := reader.status(cited.index)) != "verified":
            message = f"cites {quote(cited.label)}, which is unproved: its proof {GAP_ENDINGS[status]}"
            cause = Diagnostic("cites-unproved", message, "warning", theorem=user.label)
            yield user.file.locate(user.label_offset(), cause)
