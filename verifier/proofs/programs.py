"""A proof as the machine takes it, whatever format it was written in."""

from typing import final

from mmtrace.runtime.diagnostics import Diagnostic, Fault
from mmtrace.verifier.catalogue import Catalogue
from mmtrace.verifier.proofs.citing import citable
from mmtrace.verifier.source.statements import Statement


@final
class Program:
    """The steps of a proof as `codes`. Each is an index into `cited` or, past its end, into the saved steps.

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
        statement = citable(self.theorem, label, self.recent.get(label) or self.catalogue.find(label))
        self.recent[label] = statement
        return statement

    def depart(self, cause: Diagnostic) -> None:
        if self.departure is None:
            self.departure = cause
            self.departure_code = len(self.codes)
