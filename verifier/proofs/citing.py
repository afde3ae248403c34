"""What a proof may cite: an assertion that comes before its theorem, or a hypothesis that is active there.

Proofs in a database, step rows and traces are all held to this one rule.
"""

from mmtrace.runtime.diagnostics import Fault, quote
from mmtrace.verifier.source.statements import Statement


def check_earlier(label: str, place: int, own_place: int) -> None:
    """The places are those of `label` and of the citing theorem: numbers of statements, or of lines."""
    if place == own_place:
        raise Fault("cites-itself", "the proof cites the theorem that it proves")
    if place > own_place:
        raise Fault("cites-later", f"{quote(label)} comes after this theorem")


def citable(theorem: Statement, label: str, statement: Statement | None) -> Statement:
    """`statement`, which is what the database has under `label`, if the proof of `theorem` may cite it."""
    if statement is None:
        raise Fault("label-unknown", f"no statement has the label {quote(label)}")
    if not statement.is_active_at(theorem):
        check_earlier(label, statement.index, theorem.index)
        raise Fault("hypothesis-inactive", f"hypothesis {quote(label)} is not active: its block has ended")
    return statement
