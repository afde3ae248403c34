"""A proof as the machine takes it, whatever format it was written in."""

from typing import final

from mmtrace.runtime.diagnostics import Diagnostic, Fault, quote
from mmtrace.verifier.catalogue import Catalogue
from mmtrace.verifier.source.statements import Statement


@final
class Program:
    """`codes` index `cited` and, past its end, the saved steps.

    Reading stops at the first fault and keeps the codes before it, so that those steps are still logged.
    """

    def __init__(self, theorem: Statement, catalogue: Catalogue, recent: dict[str, Statement]) -> None:
        self.theorem = theorem
        self.catalogue = catalogue
        self.recent = recent
        self.text = theorem.proof_text()
        self.words = self.text.split()
        self.mandatory = theorem.mandatory()
        self.cited = self.mandatory.copy()
        self.dummies: list[Statement] = []
        self.codes: list[int] = []
        self.places: list[int] = []  # the word behind each code, unless the proof is compressed
        self.fault: Fault | None = None
        self.fault_word = -1  # -1 where the fault stands at the code after the last
        self.departure: Diagnostic | None = None
        self.departure_code = 0

    def resolve(self, label: str) -> Statement:
        """The statement that this proof may cite as `label`."""
        theorem = self.theorem
        statement = self.recent.get(label)
        if statement is None:
            statement = self.catalogue.find(label)
            if statement is None:
                raise Fault("label-unknown", f"no statement has the label {quote(label)}")
            self.recent[label] = statement
        if statement.is_active_at(theorem):
            return statement
        if statement.index == theorem.index:
            raise Fault("cites-itself", "the proof cites the theorem that it proves")
        if statement.index > theorem.index:
            raise Fault("cites-later", f"{quote(label)} comes after this theorem")
        raise Fault("hypothesis-inactive", f"hypothesis {quote(label)} is not active: its block has ended")

    def depart(self, cause: Diagnostic) -> None:
        if self.departure is None:
            self.departure = cause
            self.departure_code = len(self.codes)
