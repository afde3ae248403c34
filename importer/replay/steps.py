"""Check one proof that is given as step rows, against the database that states its theorem."""

from collections.abc import Iterable
from functools import partial
from typing import Any

from mmtrace.importer.replay.findings import Findings
from mmtrace.importer.replay.rebuilt import Rebuilt
from mmtrace.reconstruction.writers import Logged, Writer
from mmtrace.runtime.diagnostics import Diagnostic, Fault, InputError, clip, quote
from mmtrace.runtime.limits import Limits
from mmtrace.verifier import Database, Verdict
from mmtrace.verifier.grammar.databases import RestsOnFault, language_of
from mmtrace.verifier.grammar.matching import Matching, Values
from mmtrace.verifier.grammar.phrasing import Phrasing
from mmtrace.verifier.grammar.steps import Step
from mmtrace.verifier.log import UNKNOWN_LABEL, Log
from mmtrace.verifier.rules import Rule
from mmtrace.verifier.source.statements import THEOREM
from mmtrace.verifier.verdicts import Status, count_proof, count_unchecked

Row = dict[str, Any]
"""One that has passed the schema `GivenStep`."""


class StepsCheck:
    """Adds each proof to `verdict` and `found`, and hands those that do not fail to `writer`."""

    def __init__(self, database: Database, limits: Limits, writer: Writer[Any] | None = None) -> None:
        self.database = database
        self.limits = limits
        self.writer = writer
        self.results: list[Any] = []
        self.verdict = Verdict()
        self.found = Findings()

    def check(self, place: Diagnostic, rows: Iterable[tuple[int | None, Row]]) -> None:
        """`place` names the theorem. Each row comes with its line, and may raise InputError instead."""
        theorem = place.theorem or ""
        self.found.replayed[theorem] = "failed"
        lines: dict[int | None, int | None] = {}

        def located(cause: Diagnostic) -> Diagnostic:
            return cause._replace(file=place.file, line=lines.get(cause.step, place.line), theorem=theorem)

        try:
            numbered: dict[int, Row] = {}
            for line, row in rows:
                lines[row["step"]] = line
                if numbered.setdefault(row["step"], row) is not row:
                    raise _at(row["step"], Fault("step-twice", "another row of this theorem has this number"))
            proof = _Proof(self.database, theorem, numbered, self.limits)
            log = None if self.writer is None else Log()
            status = proof.check(log)
        except Fault as fault:
            count_proof(self.verdict, "failed", [located(fault.cause)])
        except InputError as error:
            count_proof(self.verdict, "failed", [error.diagnostic])
        except RestsOnFault:
            count_unchecked(self.verdict, [theorem])
        else:
            count_proof(self.verdict, status, map(located, proof.warnings))
            self.found.add(proof.frame, status, proof.cited, place)
            if self.writer is not None and log is not None:
                description = self.database.description(theorem) if self.writer.takes_descriptions else None
                self.results.append(self.writer.logged(Logged(proof.frame, status, log, description)))

    def finish(self) -> tuple[Verdict, Findings]:
        """What a worker sends back for a batch."""
        self.found.written = self.writer and self.writer.join(self.results)
        return self.verdict, self.found


class _Proof:
    def __init__(self, database: Database, label: str, rows: dict[int, Row], limits: Limits) -> None:
        language = language_of(database)
        theorem = language.catalogue.find(label)
        if theorem is None or theorem.kind != THEOREM:
            message = f"{database.name} has no theorem {quote(label)}; state it there, with the proof '?'"
            raise Fault("database", message)
        if theorem.faulty:
            raise RestsOnFault
        if not rows:
            raise Fault("proof-empty", "the proof has no steps")
        self.rows = rows
        self.limits = limits
        self.frame = theorem.frame(language.dummies(theorem, self.symbols()))
        self.find_rule = partial(language.rule, theorem)
        self.phrasing = Phrasing(language.grammar, theorem.index, self.frame, limits.proof_size)
        self.hypotheses = {each.label: each.expr for each in self.frame.hypotheses + self.frame.dummies}
        self.steps: list[Step] = []
        self.indices: dict[int, int] = {}
        self.cited: list[str] = []
        self.ambiguous: list[Step] = []
        self.warnings: list[Diagnostic] = []

    def symbols(self) -> set[str]:
        texts = {row["expr"] for row in self.rows.values()}
        texts.update(text for row in self.rows.values() for text in row.get("substitution", {}).values())
        return set(" ".join(filter(None, texts)).split())

    def check(self, log: Log | None) -> Status:
        for number in _premises_first(self.rows):
            try:
                self.steps.append(self.step(self.rows[number]))
            except Fault as fault:
                raise _at(number, fault) from None
            self.indices[number] = len(self.steps) - 1
        rebuilt = Rebuilt(self.frame, self.find_rule, self.limits)
        rebuilt.check(self.phrasing, self.steps, self.conclusion(), log)
        self.cited = rebuilt.cited
        labels = set(rebuilt.cited)
        dummies = tuple(each for each in self.frame.dummies if each.label in labels)
        variables = {each.expr.partition(" ")[2] for each in self.frame.hypotheses + dummies}
        groups = (tuple(name for name in group if name in variables) for group in self.frame.disjoint)
        self.frame = self.frame._replace(dummies=dummies, disjoint=tuple(g for g in groups if len(g) > 1))
        self.warn(rebuilt)
        return "incomplete" if rebuilt.has_unknown or rebuilt.doubt else "verified"

    def conclusion(self) -> int:
        """Choose the conclusion. Prefer a step that states the theorem, then an unused one, then the last."""
        used = {premise for step in self.steps for premise in step.premises}
        return max(
            range(len(self.steps)),
            key=lambda at: (self.steps[at].expr == self.frame.expr, at not in used, self.steps[at].number),
        )

    def step(self, row: Row) -> Step:
        label, expr = row["label"], row["expr"]
        rule = None if label == UNKNOWN_LABEL or label in self.hypotheses else self.find_rule(label)
        premises = [self.indices[number] for number in row["premises"]]
        wanted = 0 if rule is None else len(rule.essentials)
        if len(premises) != wanted:
            message = (
                f"{quote(label)} takes {wanted} premise{'' if wanted == 1 else 's'}, not {len(premises)}"
            )
            raise Fault("premise-count", message)
        given = {name: text for name, text in row.get("substitution", {}).items() if text is not None}
        variables = {} if rule is None else rule.positions
        if not given.keys() <= variables.keys():
            message = "the substitution is for other variables"
            raise Fault("substitution", message, " ".join(variables) or "no variables", " ".join(given))
        step = Step(row["step"], label, rule, premises, given, expr or self.hypotheses.get(label))
        if rule is None and label != UNKNOWN_LABEL and step.expr != self.hypotheses[label]:
            raise Fault("expression", f"hypothesis {label} is another formula", self.hypotheses[label], expr)
        if rule is not None and (len(given) < len(variables) or expr is None):
            self.match(step, rule)
        return step

    def match(self, step: Step, rule: Rule) -> None:
        """Fill in what the row leaves out."""
        given: Values = [None] * rule.arity
        for variable, text in step.substitution.items():
            given[rule.positions[variable]] = text and f" {text}"
        exprs = [*(self.steps[premise].expr for premise in step.premises), step.expr]
        matching = Matching(self.phrasing, self.frame, rule, exprs)
        values = matching.solve(given)
        if matching.ambiguous:
            self.ambiguous.append(step)
            if matching.undecided is not None:
                why = self.phrasing.why_undecided(matching.undecided, " ".join(filter(None, exprs)))
                message = f"the proof is incomplete: the grammar cannot find this substitution, since {why}"
                self.warnings.append(_warning("typing-undecided", message, step))
            # With all its formulas known, a step stands alone and any choice is as good as another.
            values = given if step.expr is None else values
        for variable, position in rule.positions.items():
            value = values[position]
            step.substitution[variable] = value and value[1:]
        if matching.ambiguous or step.expr is None:
            step.expr = matching.filled(rule.conclusion, values)

    def warn(self, rebuilt: Rebuilt) -> None:
        if self.ambiguous:
            step = next((each for each in self.ambiguous if _is_open(each)), self.ambiguous[0])
            chosen = ", ".join(f"{name} = {quote(text or '')}" for name, text in step.substitution.items())
            more = f" (and of {len(self.ambiguous) - 1:,} more steps)" if len(self.ambiguous) > 1 else ""
            ending = "give it in the row" if _is_open(step) else f"{clip(chosen)} was taken"
            message = f"the grammar is ambiguous, and leaves the substitution of {step.label} open{more}"
            self.warnings.append(_warning("substitution-ambiguous", f"{message}; {ending}", step))
        if rebuilt.has_unknown:
            unknown = [each for each in self.steps if each.label == UNKNOWN_LABEL]
            step = unknown[0] if unknown else next(filter(_is_open, self.steps))
            why = (
                "this step is '?'" if unknown else "the formulas do not give all of this step's substitution"
            )
            self.warnings.append(_warning("incomplete", f"the proof is incomplete: {why}", step))
        if rebuilt.doubt is not None:
            self.warnings.append(rebuilt.doubt)
        if rebuilt.unused:
            count, step = len(rebuilt.unused), self.steps[rebuilt.unused[0]]
            message = "the conclusion does not use this step" + (
                f", nor {count - 1:,} more" if count > 1 else ""
            )
            self.warnings.append(_warning("step-unused", message, step))


def _premises_first(rows: dict[int, Row]) -> list[int]:
    """The step numbers in ascending order, except that each step comes after its premises."""
    order: dict[int, None] = {}
    entered: set[int] = set()
    pending = sorted(rows, reverse=True)  # a negative number is that of a step whose premises are in order
    while pending:
        number = pending.pop()
        if number < 0:
            order[-number] = None
        elif number not in entered:
            entered.add(number)
            pending.append(-number)
            for premise in rows[number]["premises"][::-1]:
                if premise not in rows:
                    raise _at(number, Fault("premise-unknown", f"premise {premise} is no step of this proof"))
                if premise in entered and premise not in order:
                    raise _at(number, Fault("cycle", f"premise {premise} itself depends on this step"))
                pending.append(premise)
    return list(order)


def _is_open(step: Step) -> bool:
    return None in step.substitution.values()


def _warning(code: str, message: str, step: Step) -> Diagnostic:
    return Diagnostic(code, message, "warning", step=step.number)


def _at(step: int, fault: Fault) -> Fault:
    fault.cause = fault.cause._replace(step=step)
    return fault
