"""What a run found.

Code adds to a verdict through functions, not methods, to keep those out of the public API.
"""

from collections.abc import Iterable
from typing import Literal

from mmtrace.runtime.diagnostics import Diagnostic, InputError
from mmtrace.verifier.source.files import DEPARTURES

Status = Literal["verified", "incomplete", "failed"]


class Verdict:
    """How many proofs ended in each way, and what there is to say about them."""

    def __init__(self, diagnostics: Iterable[Diagnostic] = ()) -> None:
        self.verified = 0
        self.incomplete = 0
        self.failed = 0
        self.diagnostics = list(diagnostics)
        self.unchecked: list[str] = []
        """Theorems that count as failed since their statement is faulty, or rests on one that is."""
        self.checked = True
        """False if no inference was run, so that the counts are only what a file says of its proofs."""
        self._warned = {diagnostic.code for diagnostic in self.diagnostics}

    @property
    def proofs(self) -> int:
        return self.verified + self.incomplete + self.failed

    @property
    def status(self) -> Status:
        wrong = any(diagnostic.severity == "error" for diagnostic in self.diagnostics)
        return "failed" if wrong else "incomplete" if self.incomplete else "verified"

    def __repr__(self) -> str:
        counts = f"{self.verified:,} verified, {self.incomplete:,} incomplete, {self.failed:,} failed"
        status = self.status if self.checked else f"not checked; as its file says, {self.status}"
        return f"<{type(self).__name__} {status}: {counts}; diagnostics: {len(self.diagnostics):,}>"


def count_proof(verdict: Verdict, status: Status, diagnostics: Iterable[Diagnostic]) -> None:
    setattr(verdict, status, getattr(verdict, status) + 1)
    note(verdict, diagnostics)


def count_unchecked(verdict: Verdict, labels: list[str]) -> None:
    verdict.failed += len(labels)
    verdict.unchecked += labels


def merge(verdict: Verdict, other: Verdict) -> None:
    verdict.verified += other.verified
    verdict.incomplete += other.incomplete
    verdict.failed += other.failed
    verdict.unchecked += other.unchecked
    note(verdict, other.diagnostics)


def note(verdict: Verdict, diagnostics: Iterable[Diagnostic]) -> None:
    """Add a diagnostic.

    Of the warnings about a form that the book forbids, only the first of each kind is kept.
    """
    for diagnostic in diagnostics:
        is_departure = diagnostic.severity == "warning" and diagnostic.code in DEPARTURES
        if not (is_departure and diagnostic.code in verdict._warned):
            verdict.diagnostics.append(diagnostic)
            verdict._warned.add(diagnostic.code)


def raise_errors(verdict: Verdict) -> None:
    """For a function that gives no verdict, and so must raise its errors or hide them."""
    if errors := [each for each in verdict.diagnostics if each.severity == "error"]:
        raise InputError(*errors)
