"""Try the label and the premises that the author gave for a step."""

from typing import NamedTuple

from mmtrace.importer.drafts.drafts import CheckedStep, Line
from mmtrace.importer.drafts.policy import Policy
from mmtrace.importer.drafts.search.knowledge import BARRED
from mmtrace.importer.drafts.search.lemmas import Inference, Lemma
from mmtrace.importer.drafts.search.prover import Prover
from mmtrace.importer.drafts.search.terms import NOTHING, Term
from mmtrace.importer.drafts.theorems import Theorem
from mmtrace.runtime.diagnostics import Diagnostic, Fault, quote
from mmtrace.verifier.grammar.databases import RestsOnFault


class Claim(NamedTuple):
    """The result of trying the author's label. `objection` says why it was not accepted as it stands."""

    inference: Inference | None = None
    premises: tuple[int, ...] | None = None
    """The author's, if they fit."""
    objection: Diagnostic | None = None
    is_whole: bool = False
    """Whether the author named an assertion and all its premises, and so says that no step is left out."""

    def correction(self, line: Line, step: CheckedStep) -> Diagnostic | None:
        """A warning if the step holds, but not as its author said."""
        if step.status != "verified" or line.label is None:
            return None
        if step.label != line.label:
            why = self.objection.message if self.objection else f"{quote(line.label)} does not fit"
            message = f"{why}; {quote(step.label or '')} is used instead"
            return Diagnostic("label-replaced", message, "warning", step=line.step)
        if self.is_whole and step.premises != line.premises:
            message = f"the given premises do not fit; used instead: {', '.join(map(str, step.premises))}"
            return Diagnostic("premises-replaced", message, "warning", step=line.step)
        return None


class Claims:
    def __init__(self, theorem: Theorem, policy: Policy, prover: Prover) -> None:
        self.theorem = theorem
        self.policy = policy
        self.prover = prover

    def judge(self, line: Line, term: Term, premises: list[Term]) -> Claim:
        """Try what the author wrote for one line.

        `term` is NOTHING if the line has no formula. `premises` are those that it names and that exist.
        """
        if line.label is None:
            return Claim()
        if objection := self.uncitable(line.label):
            return Claim(objection=objection)
        lemma = self.prover.matcher.lemma(line.label)
        if lemma is None:
            return Claim()
        is_whole = line.premises is not None and len(premises) == len(line.premises) == len(lemma.premises)
        objection = self.policy.objection(self.theorem.mathbox, lemma.statement)
        if objection is not None and objection.severity != "error":
            objection = None  # the author may cite what the search would take only as a last resort
        if inference := self.as_given(lemma, term, premises):
            numbers = tuple(each for each in line.premises or () if each is not None)
            return Claim(inference, numbers if is_whole else None, objection, is_whole)
        if term is not NOTHING:
            single = self.prover.by_lemma(lemma, term)
            if inference := single.best or (single.refused if objection else None):
                return Claim(inference, None, objection, is_whole)
        source = " from these premises" if is_whole and premises else ""
        message = f"{quote(line.label)} does not give this formula{source}"
        return Claim(None, None, Diagnostic("label-wrong", message), is_whole)

    def uncitable(self, label: str) -> Diagnostic | None:
        if label in self.theorem.hypotheses:
            message = f"the hypothesis {quote(label)} is another formula"
            return Diagnostic("expression", message, expected=self.theorem.hypotheses[label])
        try:
            self.theorem.language.rule(self.theorem.statement, label)
        except Fault as fault:
            return fault.cause
        except RestsOnFault:
            return Diagnostic("unchecked", f"{quote(label)} rests on a faulty statement")
        return None

    def as_given(self, lemma: Lemma, term: Term, premises: list[Term]) -> Inference | None:
        self.prover.renew_budget()
        for values in self.prover.matcher.values_for(lemma, premises, term):
            if self.prover.knowledge.restriction(lemma, values) < BARRED:
                return Inference(lemma, values)
        return None
