"""The records of a trace, checked against their schemas and turned into frames and logs."""

from functools import cached_property
from typing import Any, NamedTuple

from mmtrace.importer.formats.modelling import checked_line, validator_of
from mmtrace.importer.formats.tabular import plain_record
from mmtrace.importer.packed.replay import Replayer
from mmtrace.importer.trace.compact_events import EventText
from mmtrace.importer.trace.outline import KEY_TWICE, Head, TraceLines
from mmtrace.importer.trace.stack_discipline import Event, EventReader
from mmtrace.importer.trace.wellformed import frame_of
from mmtrace.reconstruction.writers import Logged, Writer
from mmtrace.runtime.diagnostics import Diagnostic, Fault, InputError, quote
from mmtrace.runtime.limits import Limits
from mmtrace.verifier import Frame
from mmtrace.verifier.grammar.productions import Declared, Grammar
from mmtrace.verifier.log import Log
from mmtrace.verifier.proofs.citing import check_earlier
from mmtrace.verifier.rules import Rule
from mmtrace.verifier.verdicts import Status


class LoggedProof(NamedTuple):
    frame: Frame
    status: Status
    log: Log
    cited: list[str]
    diagnostics: list[Diagnostic]
    """Why the record is not verified, if it is not."""
    description: str | None
    fault: Diagnostic | None
    """The diagnostic that the record of a failed proof holds."""

    def for_writer(self) -> Logged:
        return Logged(self.frame, self.status, self.log, self.description, self.fault)


class TraceRecords:
    """Reads records in a worker process.

    There, `heads` has every record up to the end of the current batch.
    """

    def __init__(self, lines: TraceLines) -> None:
        self.name = lines.source.name
        self.essential = lines.header.level == "essential"
        self.heads = lines.heads
        self._by_label: dict[str, Head] = {}
        self._rules: dict[str, Rule] = {}

    @cached_property
    def grammar(self) -> Grammar:
        """The grammar of an essential trace, from the records that `head` has read so far."""
        return Grammar(self._sure_rule)

    def head(self, label: str) -> Head:
        for head in self.heads[len(self._by_label) :]:
            self._by_label[head.label] = head
            if self.essential:
                is_derived = head.is_proof and head.standing == "verified"
                declared = Declared(head.label, head.line, head.standing == "axiom", is_derived)
                self.grammar.declare(head.typecode, declared)
        return self._by_label[label]

    def replayer(self, limits: Limits) -> Replayer:
        return Replayer(self._by_label.get, self.grammar if self.essential else None, limits)

    def suits_packed(self, writer: Writer[Any] | None) -> bool:
        """Whether the packed engine may serve this writer.

        The engines differ in which rebuilt syntax steps they share, so only the plain one may write those.
        """
        return writer is None or (writer.takes_packed and not (self.essential and writer.needs_syntax))

    def place(self, label: str) -> Diagnostic:
        return Diagnostic("", "", file=self.name, line=self.head(label).line, theorem=label)

    def located(self, label: str, cause: Diagnostic, event: int | None = None) -> Diagnostic:
        return cause._replace(file=self.name, line=self.place(label).line, theorem=label, event=event)

    def statement(self, label: str) -> tuple[Frame, Any]:
        """The frame of a record, and its model without the events."""
        head = self.head(label)
        validator = validator_of("trace", "ProofHead" if head.is_proof else "Assertion")
        record = checked_line(validator, head.json, plain_record, self.place(label))
        try:
            return frame_of(label, record), record
        except Fault as fault:
            raise InputError(self.located(label, fault.cause)) from None

    def rule(self, label: str, theorem: str) -> Rule:
        """The assertion `label`, for the proof of `theorem`."""
        head = self._by_label.get(label)
        own_line = self._by_label[theorem].line
        # Whether a later record is known yet depends on the batches, so it must count as unknown.
        if head is None or head.line > own_line:
            message = f"{quote(label)} is neither a hypothesis of this proof nor an earlier record"
            raise Fault("label-unknown", message)
        check_earlier(label, head.line, own_line)
        return self.rule_of(label)

    def _sure_rule(self, label: str) -> Rule | None:
        try:
            return self.rule_of(label)
        except Fault:
            return None

    def rule_of(self, label: str) -> Rule:
        if label not in self._rules:
            try:
                self._rules[label] = Rule(self.statement(label)[0])
            except InputError as error:
                line = self.head(label).line
                message = f"cites {quote(label)}, and line {line} is wrong: {error.diagnostic.message}"
                raise Fault("cites-damaged", message) from None
        return self._rules[label]

    @cached_property
    def _event_text(self) -> EventText:
        return EventText(validator_of("trace", "Event").validate_json)

    def proof(self, label: str, line: bytes) -> LoggedProof:
        frame, record = self.statement(label)
        reader = EventReader(frame, self.rule, self.essential)
        events: list[Event] = []  # those that the reader has yet to see
        if not self._event_text.read(line, self.head(label).json, reader):
            record = self._whole(record, line)
            events = list(map(Event, record.events))
            reader = EventReader(frame, self.rule, self.essential)
        total = len(reader.log.events) + len(events)
        try:
            for event in events:
                reader.read(event, event.step)
            reader.finish(record.status == "failed")
        except Fault as fault:
            number = min(len(reader.log.events) + 1, total)
            raise InputError(self.located(label, fault.cause, number or None)) from None
        cited = [name for name, rule in reader.cited.items() if rule is not None]
        diagnostics = self._why_not_verified(record)
        cause = (
            Diagnostic(**dict(record.diagnostic)) if record.status == "failed" and record.diagnostic else None
        )
        return LoggedProof(frame, record.status, reader.log, cited, diagnostics, record.description, cause)

    def _whole(self, head: Any, line: bytes) -> Any:
        record = checked_line(validator_of("trace", "Proof"), line, plain_record, self.place(head.theorem))
        # Later proofs cite the head alone, so a key repeated after the events must not change it.
        if any(
            getattr(record, key) != value for key, value in head if key not in ("diagnostic", "description")
        ):
            raise InputError(self.located(head.theorem, KEY_TWICE))
        return record

    def _why_not_verified(self, record: Any) -> list[Diagnostic]:
        if record.status == "verified":
            return []
        cause = Diagnostic("incomplete", "the proof is incomplete", "warning")
        if record.status == "failed":
            reason = f": {record.diagnostic.message}" if record.diagnostic else ""
            cause = Diagnostic("logged-failure", f"the trace logs this proof as failed{reason}")
        return [self.located(record.theorem, cause)]
