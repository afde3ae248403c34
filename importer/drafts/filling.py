"""Give each line of a draft its label and premises, and add the steps that are left out."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from mmtrace.importer.drafts.claims import Claim, Claims
from mmtrace.importer.drafts.drafts import CheckedStep, Hint, Line
from mmtrace.importer.drafts.policy import RESTS_ON_GAP, Policy
from mmtrace.importer.drafts.search.knowledge import BARRED, RELUCTANT, RESTRICTING, Knowledge
from mmtrace.importer.drafts.search.lemmas import Inference
from mmtrace.importer.drafts.search.matching import Matcher
from mmtrace.importer.drafts.search.prover import Prover
from mmtrace.importer.drafts.search.terms import NOTHING, Term
from mmtrace.importer.drafts.theorems import Theorem
from mmtrace.runtime.diagnostics import Diagnostic, clip, quote

_PATIENCE = 10  # after this many lines were not found, a search gets only a small share of its budget
_SMALL_SHARE = 30
_DETOUR_WORK = 150_000
# After this many failed searches for a way round an unwelcome citation, such citations are accepted.
_DETOURS = 2


class Filled(NamedTuple):
    """Steps in an order in which premises come first. No machine has checked them yet."""

    steps: dict[int, CheckedStep]
    substitutions: dict[int, dict[str, str | None]]
    remarks: list[Diagnostic]
    """Each has the number of its step."""


class Filling:
    """Fills in the lines of one draft.

    `terms` has the formula of each step whose formula is well formed. `report` is called with the share that
    is done.
    """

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
        self.claims = Claims(theorem, policy, self.prover)
        self.filled = Filled({}, {}, [])
        self.step_of: dict[Term, int] = {}  # the first step with each formula
        self.last_step = max(line.step for line in theorem.lines)
        self.done = self.given_up = 0
        self.detours = 0 if theorem.is_discouraged else _DETOURS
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
        claim = self.claims.judge(line, term, self.given_premises(line))
        if claim.inference is not None and claim.objection is None:
            self.add(line.step, claim.inference, claim.premises)
        elif term is NOTHING:
            self.filled.steps[line.step] = CheckedStep(line.step, None, "incomplete")
            self.remark(line, "not-found", "this step has no whole formula, and nothing gives it one")
        elif term in self.step_of or term in self.hypothesis_of:
            self.repeat(line, self.number(term))
        else:
            self.seek(line, term, claim)
        if correction := claim.correction(line, self.filled.steps[line.step]):
            self.filled.remarks.append(correction)

    def given_premises(self, line: Line) -> list[Term]:
        """The premises that the author named, if they are earlier steps with a formula."""
        return [
            self.terms[each]
            for each in line.premises or ()
            if each in self.filled.steps and each in self.terms
        ]

    def seek(self, line: Line, term: Term, claim: Claim) -> None:
        prover = self.prover
        premises = self.given_premises(line)
        single = prover.from_premises(premises, term) if premises else prover.single(term)
        if premises and single.level > RESTRICTING:
            single = prover.single(term)
        steps: list[tuple[Term, Inference]] = []
        is_wrong = claim.is_whole and claim.inference is None
        if single.best is None and not is_wrong:
            budget = self.budget // _SMALL_SHARE if self.given_up >= _PATIENCE else self.budget
            steps = prover.search(term, budget, RELUCTANT)
        elif single.level == RELUCTANT and self.detours and not is_wrong:
            steps = prover.search(term, min(self.budget, _DETOUR_WORK), RESTRICTING)
            if not steps:
                self.detours -= 1
        for _, inference in steps[:-1]:
            self.add(self.new_step(), inference, is_added=True)
        found = steps[-1][1] if steps else single.best or self.last_resort(claim, single.refused)
        if found is None:
            self.give_up(line, term, claim.objection, is_wrong, single.refused)
        else:
            self.add(line.step, found)

    def last_resort(self, claim: Claim, refused: Inference | None) -> Inference | None:
        """An inference that cannot be verified, but shows best what is wrong: a gap, or a missing `$d`."""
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
