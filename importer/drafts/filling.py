"""Give each line of a draft its label and premises, and add the steps that are left out."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from mmtrace.importer.drafts.drafts import CheckedStep, Hint, Line
from mmtrace.importer.drafts.policy import RESTS_ON_GAP, Policy
from mmtrace.importer.drafts.search.knowledge import BARRED, RELUCTANT, RESTRICTING, Knowledge
from mmtrace.importer.drafts.search.lemmas import Inference
from mmtrace.importer.drafts.search.matching import Matcher
from mmtrace.importer.drafts.search.prover import Prover
from mmtrace.importer.drafts.search.terms import NOTHING, Term
from mmtrace.importer.drafts.theorems import Theorem
from mmtrace.runtime.diagnostics import Diagnostic, Fault, clip, quote
from mmtrace.verifier.grammar.databases import RestsOnFault

_PATIENCE = 10  # lines that are given up on, after which a search gets only a small share of its budget
_SMALL_SHARE = 30


class Filled(NamedTuple):
    """Steps in an order in which premises come first. No machine has checked them yet."""

    steps: dict[int, CheckedStep]
    substitutions: dict[int, dict[str, str | None]]
    remarks: list[Diagnostic]
    """Each has the number of its step."""


class _Claim(NamedTuple):
    """What came of the label that the author gave. `objection` says why it is not simply taken."""

    inference: Inference | None = None
    premises: tuple[int, ...] | None = None
    objection: Diagnostic | None = None
    is_whole: bool = False
    """Whether the author named the assertion and all its premises, and so says that no step is left out."""


class Filling:
    """`terms` has the formula of each step that has a sound one. `report` is told the share that is done."""

    def __init__(
        self,
        theorem: Theorem,
        policy: Policy,
        matcher: Matcher,
        terms: dict[int, Term],
        budget: int,
        report: Callable[[float], None],
    ) -> None:
        self.theorem = theorem
        self.policy = policy
        self.matcher = matcher
        self.terms = terms
        self.budget = budget
        self.report = report
        self.knowledge = Knowledge(matcher, partial(policy.standing, theorem.mathbox), theorem.is_new)
        self.prover = Prover(self.knowledge, budget, self.advance)
        self.filled = Filled({}, {}, [])
        self.step_of: dict[Term, int] = {}  # the first step with each formula
        self.last_step = max(line.step for line in theorem.lines)
        self.done = self.given_up = 0
        self.hypotheses = {label: matcher.read(expr.split(" ")) for label, expr in theorem.hypotheses.items()}
        self.hypothesis_of = {term: label for label, term in reversed(self.hypotheses.items())}
        self.hypothesis_of.pop(NOTHING, None)
        for term in reversed(self.hypothesis_of):
            self.prover.assume(term)
        self.prover.hypotheses = len(self.prover.facts)
        for group in theorem.frame(theorem.symbols).disjoint:
            members = sum(matcher.leaves[name].variables for name in group)
            self.knowledge.restrict(members, members)
        matcher.terms.is_draft_read = True

    def advance(self, share: float) -> None:
        self.report((self.done + share) / len(self.theorem.lines))

    def fill(self, line: Line) -> None:
        term = self.terms.get(line.step, NOTHING)
        if line.expr is None and line.label in self.hypotheses:
            term = self.hypotheses[line.label]
        if line.step in self.filled.steps:  # a hypothesis that an earlier step needed
            pass
        elif term in self.hypothesis_of and (line.is_hypothesis or not line.premises):
            self.add_hypothesis(term, line)
        elif term is NOTHING and line.expr is not None:
            self.filled.steps[line.step] = CheckedStep(line.step, line.expr, "failed")
        else:
            self.justify(line, term)
        self.done += 1
        self.advance(0)

    def justify(self, line: Line, term: Term) -> None:
        claim = self.claim(line, term)
        if claim.inference is not None and claim.objection is None:
            self.add(line.step, claim.inference, claim.premises)
        elif term is NOTHING:
            self.filled.steps[line.step] = CheckedStep(line.step, None, "incomplete")
            self.remark(line, "not-found", "this step has no whole formula, and nothing gives it one")
        elif term in self.step_of or term in self.hypothesis_of:
            self.repeat(line, self.number(term))
        else:
            self.seek(line, term, claim)
        step = self.filled.steps[line.step]
        if step.status == "verified" and line.label is not None and step.label != line.label:
            why = claim.objection.message if claim.objection else f"{quote(line.label)} does not fit"
            self.remark(line, "label-replaced", f"{why}; {quote(step.label or '')} is used instead")
        elif step.status == "verified" and claim.is_whole and step.premises != line.premises:
            cited = ", ".join(map(str, step.premises)) or "none"
            self.remark(
                line, "premises-replaced", f"the premises that are given do not fit; used instead: {cited}"
            )

    def given_premises(self, line: Line) -> list[Term]:
        """Those that are earlier steps with a formula."""
        return [
            self.terms[each]
            for each in line.premises or ()
            if each in self.filled.steps and each in self.terms
        ]

    def claim(self, line: Line, term: Term) -> _Claim:
        if line.label is None:
            return _Claim()
        if line.label in self.hypotheses:
            message = f"the hypothesis {quote(line.label)} is another formula"
            return _Claim(
                objection=Diagnostic("expression", message, expected=self.theorem.hypotheses[line.label])
            )
        try:
            self.theorem.language.rule(self.theorem.statement, line.label)
        except Fault as fault:
            return _Claim(objection=fault.cause)
        except RestsOnFault:
            return _Claim(
                objection=Diagnostic("unchecked", f"{quote(line.label)} rests on a faulty statement")
            )
        lemma = self.matcher.lemma(line.label)
        if lemma is None:
            return _Claim()
        premises = self.given_premises(line)
        is_whole = line.premises is not None and len(premises) == len(line.premises) == len(lemma.premises)
        objection = self.policy.objection(self.theorem.mathbox, lemma.statement)
        objection = objection if objection and objection.severity == "error" else None
        self.prover.renew_budget()
        for values in (
            self.matcher.values_for(lemma, premises, term) if len(premises) == len(lemma.premises) else ()
        ):
            if self.knowledge.restriction(lemma, values) < BARRED:
                numbers = tuple(each for each in line.premises or () if each) if is_whole else None
                return _Claim(Inference(lemma, values), numbers, objection, is_whole)
        single = None if term is NOTHING else self.prover.by_lemma(lemma, term)
        inference = single and (single.best or (single.refused if objection else None))
        if inference is None:
            objection = Diagnostic("label-wrong", f"{quote(line.label)} does not give this formula")
            if is_whole and premises:
                objection = objection._replace(message=f"{objection.message} from these premises")
        return _Claim(inference, None, objection, is_whole)

    def seek(self, line: Line, term: Term, claim: _Claim) -> None:
        prover = self.prover
        premises = self.given_premises(line)
        single = prover.from_premises(premises, term) if premises else prover.single(term)
        if premises and single.level > RESTRICTING:
            single = prover.single(term)
        steps: list[tuple[Term, Inference]] = []
        is_wrong = claim.is_whole and claim.inference is None
        if single.level > RESTRICTING and not is_wrong:
            has_fallback = single.best is not None
            budget = (
                self.budget // _SMALL_SHARE if has_fallback or self.given_up >= _PATIENCE else self.budget
            )
            steps = prover.search(term, budget, RESTRICTING if has_fallback else RELUCTANT)
        for _, inference in steps[:-1]:
            self.add(self.new_step(), inference, is_added=True)
        found = steps[-1][1] if steps else single.best or self.last_resort(claim, single.refused)
        if found is None:
            self.give_up(line, term, claim.objection, is_wrong, single.refused)
        else:
            self.add(line.step, found)

    def last_resort(self, claim: _Claim, refused: Inference | None) -> Inference | None:
        """An inference that cannot be verified, but shows best what is amiss: a gap, or a missing `$d`."""
        if claim.objection is not None and claim.objection.code == RESTS_ON_GAP:
            return claim.inference
        if refused is None or self.knowledge.standing(refused.lemma) == BARRED:
            return None
        values = refused.values
        clashes = any(values[x].variables & values[y].variables for x, y in refused.lemma.disjoint)
        return None if clashes else refused

    def give_up(
        self, line: Line, term: Term, objection: Diagnostic | None, is_wrong: bool, refused: Inference | None
    ) -> None:
        self.given_up += 1
        hints = () if is_wrong else tuple(map(Hint._make, self.prover.hints().items()))
        step = CheckedStep(line.step, line.expr, "failed" if is_wrong else "incomplete", nearest=hints)
        self.filled.steps[line.step] = step._replace(added=line.step == self.theorem.added_goal)
        self.step_of[term] = line.step
        self.prover.assume(term)
        reasons = [objection.message] if objection else []
        if refused is not None and refused.lemma.statement.label != line.label:
            label = refused.lemma.statement.label
            barred = self.policy.objection(self.theorem.mathbox, refused.lemma.statement)
            why = barred.message if barred and barred.severity == "error" else "its $d would be broken"
            reasons.append(f"{quote(label)} would fit, but {why}")
        if is_wrong and objection is not None:
            message = "; ".join([*reasons, "no other assertion does" if refused is None else "no other does"])
            self.filled.remarks.append(objection._replace(message=message, step=line.step, found=line.expr))
        else:
            self.remark(
                line, "not-found", "; ".join([f"no proof was found for {clip(line.expr or '')}", *reasons])
            )

    def add(
        self, step: int, inference: Inference, premises: tuple[int, ...] | None = None, is_added: bool = False
    ) -> None:
        lemma, text = inference.lemma, self.matcher.speller.text
        term = self.terms[step] = self.matcher.terms.fill(lemma.conclusion, inference.values)
        if premises is None:
            premises = tuple(map(self.number, self.knowledge.premises(inference)))
        label = lemma.statement.label
        added = is_added or step == self.theorem.added_goal
        self.filled.steps[step] = CheckedStep(step, text(term), "verified", label, premises, added)
        self.filled.substitutions[step] = dict(zip(lemma.names, map(text, inference.values), strict=True))
        if term not in self.hypothesis_of:
            self.step_of.setdefault(term, step)
        self.prover.accept(term, inference, is_added)
        if self.knowledge.standing(lemma) >= RELUCTANT:
            objection = self.policy.objection(self.theorem.mathbox, lemma.statement)
            assert objection is not None
            self.filled.remarks.append(objection._replace(severity="warning", step=step))

    def add_hypothesis(self, term: Term, line: Line | None) -> int:
        step = self.new_step() if line is None else line.step
        label = self.hypothesis_of[term]
        if line is not None and line.label is not None and self.hypotheses.get(line.label) is term:
            label = line.label
        added = line is None or step == self.theorem.added_goal
        self.filled.steps[step] = CheckedStep(
            step, self.theorem.hypotheses[label], "verified", label, (), added
        )
        self.terms[step] = term
        self.step_of.setdefault(term, step)
        return step

    def repeat(self, line: Line, earlier: int) -> None:
        self.filled.steps[line.step] = self.filled.steps[earlier]._replace(step=line.step, added=False)
        if earlier in self.filled.substitutions:
            self.filled.substitutions[line.step] = self.filled.substitutions[earlier]

    def number(self, premise: Term) -> int:
        """The step with this formula. A hypothesis that has none yet gets one now."""
        if premise in self.step_of:
            return self.step_of[premise]
        listed = (line for line in self.theorem.lines if self.terms.get(line.step) is premise)
        return self.add_hypothesis(premise, next((each for each in listed if not each.premises), None))

    def new_step(self) -> int:
        self.last_step += 1
        return self.last_step

    def remark(self, line: Line, code: str, message: str) -> None:
        self.filled.remarks.append(Diagnostic(code, message, "warning", step=line.step))
