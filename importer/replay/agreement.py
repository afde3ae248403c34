"""Whether what a trace states is what a database states."""

from mmtrace.runtime.diagnostics import Fault, clip, quote
from mmtrace.verifier import Database, Frame
from mmtrace.verifier.database import catalogue
from mmtrace.verifier.grammar.databases import RestsOnFault
from mmtrace.verifier.machine import Machine
from mmtrace.verifier.proofs.citing import check_earlier
from mmtrace.verifier.source.statements import AXIOM, THEOREM, Statement


def check_statement(database: Database, frame: Frame, kind: str) -> None:
    statement = catalogue(database).find(frame.label)
    if statement is None or statement.kind != (AXIOM if kind == "axiom" else THEOREM):
        raise Fault("database", f"{database.name} has no {kind} with this label")
    if statement.faulty:
        raise RestsOnFault
    own = statement.frame([_dummy(database, statement, label) for label, _, _ in frame.dummies])
    for part, describe in (("statement", _statement), ("hypotheses", _hypotheses)):
        if describe(own) != describe(frame):
            raise Fault("database", f"{database.name} differs in the {part}", describe(own), describe(frame))
    # The hypotheses agree, so both machines give each variable the same bit.
    ours, theirs = Machine(own, database.limits), Machine(frame, database.limits)
    for name, allowed, claimed in zip(ours.names, ours.disjoint_from, theirs.disjoint_from, strict=True):
        if difference := (allowed ^ claimed) & ~(1 << ours.bits[name]):
            pair = name, ours.names[difference.bit_length() - 1]
            message = f"{database.name} differs in whether it has '$d {clip(' '.join(pair))} $.'"
            raise Fault("database", message, disjoint=pair)


def check_citations(database: Database, theorem: str, cited: list[str]) -> None:
    """Refuse a proof that cites a later theorem of the database, since it could be circular."""
    statements = catalogue(database)
    own_place = statements.number(theorem)
    for label in cited:
        place = statements.number(label)
        if place is None or own_place is None:  # `check_statement` reports that
            continue
        try:
            check_earlier(label, place, own_place)
        except Fault as fault:
            raise Fault(fault.cause.code, f"in {database.name}, {fault.cause.message}") from None
        if database.errors and statements.at(place).faulty:
            raise RestsOnFault


def _dummy(database: Database, theorem: Statement, label: str) -> Statement:
    dummy = catalogue(database).find(label)
    if dummy is None or not dummy.variable or not dummy.is_active_at(theorem):
        raise Fault("database", f"in {database.name}, {quote(label)} is no active $f of this theorem")
    if dummy.faulty:
        raise RestsOnFault
    return dummy


def _statement(frame: Frame) -> str:
    return frame.expr


def _hypotheses(frame: Frame) -> str:
    return " ".join(f"{label} ${kind[0]} {expr} $." for label, kind, expr in frame.hypotheses + frame.dummies)
