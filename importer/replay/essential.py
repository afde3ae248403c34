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
from mmtrace.verifier.log import Log


class EssentialReplay:
    def __init__(self, records: TraceRecords, database: Database | None, limits: Limits) -> None:
        self.records = records
        self.database = database
        self.limits = limits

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
            grammar, place = self.records.grammar, self.records.head(frame.label).line
            find_rule = partial(self.records.rule, theorem=frame.label)
        else:
            language = language_of(self.database)
            theorem = language.catalogue.find(frame.label)
            assert theorem is not None  # the record has been compared with it
            grammar, place, find_rule = language.grammar, theorem.index, partial(language.rule, theorem)
        return Phrasing(grammar, place, frame, self.limits.proof_size), Rebuilt(frame, find_rule, self.limits)

    def _located(self, logged: LoggedProof, cause: Diagnostic) -> Diagnostic:
        """The fault with its place. A fault of the proof as a whole is placed at its last event."""
        log = logged.log
        at_end = cause.step is None or cause.code == "wrong-result"
        event = len(log.events) if at_end else log.pushed_at[cause.step or 0] + 1
        return self.records.located(logged.frame.label, cause, event)
