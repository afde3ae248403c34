"""Replay a proof of an essential trace, with the syntax of the trace itself or of a database."""

from functools import partial

from mmtrace.importer.replay.inferences import wrong_status
from mmtrace.importer.replay.rebuilt import Rebuilt, logged_steps
from mmtrace.importer.trace.records import LoggedProof, TraceRecords
from mmtrace.reconstruction.writers import Logged
from mmtrace.runtime.diagnostics import Diagnostic, Fault, InputError
from mmtrace.runtime.limits import Limits
from mmtrace.verifier import Database
from mmtrace.verifier.grammar.databases import language_of
from mmtrace.verifier.grammar.phrasing import Phrasing
from mmtrace.verifier.grammar.productions import Declared, Grammar
from mmtrace.verifier.log import Log
from mmtrace.verifier.rules import Rule


class EssentialReplay:
    def __init__(self, records: TraceRecords, database: Database | None, limits: Limits) -> None:
        self.records = records
        self.database = database
        self.limits = limits
        self._grammar = Grammar(self._sure_rule)
        self._declared = 0

    def prove(self, logged: LoggedProof, rebuild: bool) -> tuple[Logged, list[str], list[Diagnostic]]:
        """The proof, with its full log if `rebuild`; the labels that it cites; and why it is not verified."""
        frame, status = logged.frame, logged.status
        phrasing, rebuilt = self._prepare(logged)
        full = Log() if rebuild else None
        steps = logged_steps(logged.log)
        try:
            rebuilt.check(phrasing, steps, len(steps) - 1, full)
            # The reverse may be true: the `?` of an incomplete proof may have been among its syntax steps.
            if rebuilt.has_unknown and status == "verified":
                raise wrong_status(status, "incomplete")
        except Fault as fault:
            raise InputError(self._located(logged, fault.cause)) from None
        diagnostics = logged.diagnostics
        if rebuilt.doubt is not None:
            status, diagnostics = "incomplete", [*diagnostics, self._located(logged, rebuilt.doubt)]
        return Logged(frame, status, full or logged.log, logged.description), rebuilt.cited, diagnostics

    def _prepare(self, logged: LoggedProof) -> tuple[Phrasing, Rebuilt]:
        frame = logged.frame
        if self.database is None:
            self._declare_new_records()
            grammar, place = self._grammar, self.records.head(frame.label).line
            find_rule = partial(self.records.rule, theorem=frame.label)
        else:
            language = language_of(self.database)
            theorem = language.labels[frame.label]
            grammar, place, find_rule = language.grammar, theorem.index, partial(language.rule, theorem)
        return Phrasing(grammar, place, frame, self.limits.proof_size), Rebuilt(frame, find_rule, self.limits)

    def _declare_new_records(self) -> None:
        for head in self.records.heads[self._declared :]:
            is_derived = head.is_proof and head.standing == "verified"
            declared = Declared(head.label, head.line, head.standing == "axiom", is_derived)
            self._grammar.declare(head.typecode, declared)
            self._declared += 1

    def _sure_rule(self, label: str) -> Rule | None:
        try:
            return self.records.rule_of(label)
        except Fault:
            return None

    def _located(self, logged: LoggedProof, cause: Diagnostic) -> Diagnostic:
        """A fault of the whole proof stands at its last event."""
        log = logged.log
        at_end = cause.step is None or cause.code == "wrong-result"
        event = len(log.events) if at_end else log.pushed_at[cause.step or 0] + 1
        return self.records.located(logged.frame.label, cause, event)
