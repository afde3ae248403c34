"""Check one draft: read its formulas, fill it in, and have the machine decide."""

from collections.abc import Callable
from typing import NamedTuple

from mmtrace.importer.drafts.deciding import (
    Run,
    goal_step,
    needed_pairs,
    run_each_step,
    run_proof,
    used_steps,
)
from mmtrace.importer.drafts.drafts import CheckedStep, Draft, Line
from mmtrace.importer.drafts.filling import Filled, Filling
from mmtrace.importer.drafts.indexes import collector_paused, indexes_of
from mmtrace.importer.drafts.policy import Policy
from mmtrace.importer.drafts.search.matching import Matcher
from mmtrace.importer.drafts.search.sequences import SequenceMatcher
from mmtrace.importer.drafts.search.terms import NOTHING, Term
from mmtrace.importer.drafts.search.trees import TreeMatcher
from mmtrace.importer.drafts.theorems import Pair, Theorem
from mmtrace.importer.drafts.wellformed import disjoint_faults, hypothesis_fault, line_fault, syntax_fault
from mmtrace.runtime.diagnostics import Diagnostic, Fault, quote
from mmtrace.runtime.limits import Limits
from mmtrace.verifier import Database
from mmtrace.verifier.grammar.databases import RestsOnFault
from mmtrace.verifier.grammar.phrasing import Phrasing
from mmtrace.verifier.verdicts import Status

BUDGETS = {"quick": 1_500_000, "default": 15_000_000, "thorough": 150_000_000}
"""The work that one line may take. A unit is about one turn of an inner loop."""


class Settings(NamedTuple):
    limits: Limits
    effort: str = "default"
    forbid: tuple[str, ...] = ()
    forbid_discouraged: bool = False


class Outcome(NamedTuple):
    """The result for one draft.

    `run` is None if the attempt failed. For a new theorem, its frame has the `$d` that the proof needs.
    """

    draft: Draft
    status: Status
    steps: list[CheckedStep]
    diagnostics: list[Diagnostic]
    run: Run | None = None
    disjoint: tuple[Pair, ...] = ()
    gaps: tuple[str, ...] = ()


def check_draft(
    database: Database, draft: Draft, settings: Settings, policy: Policy, report: Callable[[float], None]
) -> Outcome:
    """Check a draft.

    Its faults are in the result, and are not raised. `report` is called with the share done.
    """
    if any(each.severity == "error" for each in draft.diagnostics):
        return Outcome(draft, "failed", [], list(draft.diagnostics))
    indexes = indexes_of(database)
    try:
        with indexes.lock, collector_paused():
            return _Check(Theorem(database, indexes, draft), draft, settings, policy, report).outcome()
    except Fault as fault:
        cause = fault.cause
    except RestsOnFault:
        cause = Diagnostic("unchecked", "the draft rests on a faulty statement of the database")
    except RecursionError:
        cause = Diagnostic("limit-nesting", "a formula of the draft or of the database is nested too deeply")
    return Outcome(draft, "failed", [], [*draft.diagnostics, draft.place(cause)])


class _Check:
    def __init__(
        self,
        theorem: Theorem,
        draft: Draft,
        settings: Settings,
        policy: Policy,
        report: Callable[[float], None],
    ) -> None:
        self.theorem = theorem
        self.draft = draft
        self.limits = settings.limits
        self.budget = BUDGETS[settings.effort]
        self.policy = policy
        self.report = report
        self.faults: dict[int, Diagnostic] = {}  # by step, of the lines that are not well formed
        if fault := next(disjoint_faults(draft, theorem), None):
            raise Fault(fault.code, fault.message)

    def outcome(self) -> Outcome:
        theorem, filled = self.theorem, self.best_filling()
        remarks = [cause._replace(step=step) for step, cause in self.faults.items()] + filled.remarks
        used = used_steps(filled, goal_step(theorem, filled))
        run = None
        try:
            if len(used) < len(filled.steps) or not _all_found(used):
                run_each_step(theorem, filled, self.limits)
            if not any(each.severity == "error" for each in remarks):
                run = run_proof(theorem, filled, used, self.limits)
        except Fault as fault:
            remarks.append(fault.cause)
            if (step := fault.cause.step) is not None:
                filled.steps[step] = filled.steps[step]._replace(status="failed")
        gaps = self.policy.dependencies.gaps(run.cited if run else [each.label or "" for each in used])
        status: Status = (
            "failed" if run is None else "verified" if run.is_whole and not gaps else "incomplete"
        )
        if run is not None and run.doubt is not None:
            remarks.append(run.doubt)
        if status == "verified":
            remarks += [*self.unused(filled, used), *self.restatement(filled, used)]
        pairs = tuple(needed_pairs(theorem, filled, used))
        draft = self.draft._replace(theorem=theorem.statement.label)
        return Outcome(
            draft, status, list(filled.steps.values()), self.placed(remarks), run, pairs, tuple(gaps)
        )

    def best_filling(self) -> Filled:
        """Fill the draft in by matching trees.

        Where those may miss something, match sequences of symbols too.
        """
        matcher = self.tree_matcher()
        terms = self.read(matcher)
        for line in self.theorem.lines:
            is_unread = line.expr is not None and line.step not in terms and line.step not in self.faults
            fault = syntax_fault(line, self.theorem, matcher.parser) if is_unread else None
            if fault := fault or self.faults.get(line.step) or hypothesis_fault(line, self.theorem):
                self.faults[line.step] = fault
                terms.pop(line.step, None)
        sound = [line.expr for line in self.theorem.lines if line.expr and line.step not in self.faults]
        stated = [] if self.theorem.is_new else list(self.theorem.hypotheses.values())
        if len(terms) < len(sound) or any(matcher.read(expr.split(" ")) is NOTHING for expr in stated):
            return self.filling(self.sequence_matcher)
        filled = self.filling(self.tree_matcher, (matcher, terms))
        if self.theorem.indexes.library.has_loose_statements and not self.reaches_goal(filled):
            return min(filled, self.filling(self.sequence_matcher), key=_open_count)
        return filled

    def filling(
        self, make: Callable[[], Matcher], read: tuple[Matcher, dict[int, Term]] | None = None
    ) -> Filled:
        """Fill the draft in. If the goal rests on lines that were not found, try again without them."""
        if read is None:
            matcher = make()
            read = matcher, self.read(matcher)
        filling = Filling(self.theorem, self.policy, *read, self.budget, self.report)
        for line in self.theorem.lines:
            filling.fill(line)
        first = filling.filled
        missing = {step: each for step, each in first.steps.items() if each.status != "verified"}
        is_hopeless = self.faults or any(each.status == "failed" for each in missing.values())
        if is_hopeless or goal_step(self.theorem, first) in missing or self.reaches_goal(first):
            return first
        matcher = make()
        filling = Filling(self.theorem, self.policy, matcher, self.read(matcher), self.budget // 2, _silent)
        for line in self.theorem.lines:
            if line.step in missing:
                filling.terms.pop(line.step, None)
                filling.filled.steps[line.step] = missing[line.step]
                filling.filled.remarks.extend(each for each in first.remarks if each.step == line.step)
            else:
                filling.fill(line)
                if filling.given_up:
                    return first
        return filling.filled

    def reaches_goal(self, filled: Filled) -> bool:
        return _all_found(used_steps(filled, goal_step(self.theorem, filled)))

    def read(self, matcher: Matcher) -> dict[int, Term]:
        terms: dict[int, Term] = {}
        for line in self.theorem.lines:
            if fault := line_fault(line, self.theorem, self.limits):
                self.faults[line.step] = fault
            elif line.expr is not None and line.step not in self.faults:
                term = matcher.read(line.expr.split(" "))
                if term is not NOTHING:
                    terms[line.step] = term
        return terms

    def tree_matcher(self) -> TreeMatcher:
        indexes, theorem = self.theorem.indexes, self.theorem
        return TreeMatcher(indexes.library, indexes.bridges, theorem.statement.index, theorem.typecodes)

    def sequence_matcher(self) -> Matcher:
        theorem = self.theorem
        place, frame = theorem.statement.index, theorem.frame(theorem.symbols)
        phrasing = Phrasing(theorem.language.grammar, place, frame, self.limits.proof_size)

        def has_type(typecode: str, text: str) -> bool:
            try:
                return phrasing.derive_leniently(typecode, text) is not None or not phrasing.decides(typecode)
            except Fault:  # the parser's own budget is spent
                return False

        return SequenceMatcher(theorem.indexes.library, place, list(theorem.typecodes), has_type)

    def unused(self, filled: Filled, used: list[CheckedStep]) -> list[Diagnostic]:
        """Warn of what the proof does not use.

        An unused hypothesis matters only in a new theorem, which would be stronger without it.
        """
        formulas = {each.expr for each in used}
        idle = [each for each in filled.steps.values() if each.expr not in formulas and not each.added]
        hypotheses = [each.step for each in idle if each.label in self.theorem.hypotheses]
        steps = [each.step for each in idle if each.step not in hypotheses]
        message = "the proof does not need this hypothesis"
        found = [Diagnostic("hypothesis-unused", message, "warning", step=step) for step in hypotheses]
        message = "the proof does not need this step" + (
            f", nor {len(steps) - 1:,} more" if steps[1:] else ""
        )
        others = [Diagnostic("step-unused", message, "warning", step=step) for step in steps[:1]]
        return found + others if self.theorem.is_new else others

    def restatement(self, filled: Filled, used: list[CheckedStep]) -> list[Diagnostic]:
        """A warning if the proof is one assertion, with only its variables renamed."""
        *premises, goal = used
        values = list(filled.substitutions.get(goal.step, {"": None}).values())
        is_renaming = len(set(values)) == len(values) and all(
            each in self.theorem.typecodes for each in values
        )
        if not is_renaming or any(each.label not in self.theorem.hypotheses for each in premises):
            return []
        message = f"the proof only cites {quote(goal.label or '')}, which states the same thing"
        return [Diagnostic("restates", message, "warning", step=goal.step)]

    def placed(self, remarks: list[Diagnostic]) -> list[Diagnostic]:
        lines: dict[int | None, Line] = {line.step: line for line in self.theorem.lines}
        located = [self.draft.place(each, lines.get(each.step)) for each in remarks]
        return sorted([*self.draft.diagnostics, *located], key=lambda each: each.line or 0)


def _all_found(steps: list[CheckedStep]) -> bool:
    return all(step.status == "verified" for step in steps)


def _open_count(filled: Filled) -> int:
    return sum(step.status != "verified" for step in filled.steps.values())


def _silent(_share: float) -> None:
    pass
