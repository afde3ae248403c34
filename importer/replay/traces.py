"""Decide from a trace whether its proofs are true."""

from collections.abc import Generator, Iterator
from functools import cached_property, partial
from typing import Any

from mmtrace.importer.inputs import Input
from mmtrace.importer.packed.replay import Replayer
from mmtrace.importer.replay import agreement
from mmtrace.importer.replay.essential import EssentialReplay
from mmtrace.importer.replay.findings import Findings, Replay, list_trust
from mmtrace.importer.replay.inferences import Rerun
from mmtrace.importer.trace.outline import Batch, TraceLines
from mmtrace.importer.trace.proofs import FromTrace, TraceReader, described
from mmtrace.importer.trace.records import LoggedProof, TraceRecords
from mmtrace.importer.trace.wellformed import Meanings
from mmtrace.reconstruction.writers import Writer
from mmtrace.runtime.diagnostics import Diagnostic, Fault, InputError, clip, quote
from mmtrace.runtime.limits import Limits
from mmtrace.runtime.options import Options
from mmtrace.runtime.workers import Processes
from mmtrace.verifier import Database, Selection, Verdict
from mmtrace.verifier.disjoint import with_all_missing
from mmtrace.verifier.engines import is_packed
from mmtrace.verifier.grammar.databases import RestsOnFault
from mmtrace.verifier.verdicts import count_proof, count_unchecked, note
from mmtrace.verifier.verification import gather

Meaning = tuple[bool, str, str, int, str]  # a row of `Meanings`


class TraceReplay(TraceReader):
    checks = True
    verdict: Replay

    def __init__(
        self,
        source: Input,
        selection: Selection,
        database: Database | None,
        options: Options,
        lines: TraceLines | None = None,
    ) -> None:
        """Pass `lines` if the header has been read already."""
        super().__init__(source, selection, database, options)
        if lines is not None:
            self.lines = lines
        self.verdict = Replay(self.lines.header.level, database.errors if database else ())
        if database is not None and database.sha256() != self.lines.header.database.sha256:
            message = f"{database.name} is not byte for byte the database that the trace was made from"
            note(self.verdict, [Diagnostic("database-digest", message, "warning", source.name)])

    def run(self, writer: Writer[Any] | None) -> Generator[Any, None, None]:
        lines, verdict, options = self.lines, self.verdict, self.options
        packed = is_packed(options.engine) and self.records.suits_packed(writer)
        # With a database, the syntax that an essential trace leaves out is the database's and not its own.
        packed = packed and not (self.records.essential and self.database is not None)
        job = _Job(self.records, self.database, options.limits, writer, packed)
        results = Processes(options.jobs, lines.heads).map(job.run, lines.batches())
        total = Findings()
        conflicts = _Conflicts(lines.source.name)
        try:
            for found, meanings in gather(results, verdict, options.progress, lines.source.share_read):
                note(verdict, conflicts.among(meanings))
                total.absorb(found)
                yield found.written
        except InputError as error:
            note(verdict, [error.diagnostic])
            self.broke_off = error
        # Only an assertion record can be an axiom, whatever the status of a proof record says.
        standings = {
            head.label: "theorem" if head.is_proof and head.standing == "axiom" else head.standing
            for head in lines.heads
        }
        list_trust(verdict, total, standings, self.database, self.name)


class _Conflicts:
    """Finds the names that a trace gives a second meaning. Each such meaning is reported once."""

    def __init__(self, file: str) -> None:
        self.file = file
        self.first: dict[tuple[bool, str], tuple[str, int]] = {}
        self.reported: set[tuple[bool, str, str]] = set()

    def among(self, meanings: list[Meaning]) -> Iterator[Diagnostic]:
        for is_label, word, meaning, line, owner in meanings:
            first, first_line = self.first.setdefault((is_label, word), (meaning, line))
            if meaning != first and (is_label, word, meaning) not in self.reported:
                self.reported.add((is_label, word, meaning))
                message = f"{quote(word)} is {clip(meaning)} here, but {clip(first)} on line {first_line}"
                code = "label-twice" if is_label else "symbol-role"
                yield Diagnostic(code, message, file=self.file, line=line, theorem=owner)


class _Job:
    def __init__(
        self,
        records: TraceRecords,
        database: Database | None,
        limits: Limits,
        writer: Writer[Any] | None,
        packed: bool,
    ) -> None:
        self.records = records
        self.database = database
        self.limits = limits
        self.writer = writer
        self.results: list[Any] = []  # the writer's, for the batch in hand
        self.packed = packed

    @cached_property
    def replayer(self) -> Replayer | None:
        return self.records.replayer(self.limits) if self.packed else None

    @cached_property
    def essential(self) -> EssentialReplay:
        return EssentialReplay(self.records, self.database, self.limits)

    def run(self, batch: Batch) -> tuple[Verdict, tuple[Findings, list[Meaning]]]:
        verdict = Verdict()
        meanings = Meanings()
        found = Findings()
        self.results = []
        for label, line in batch:
            try:
                if line is None:
                    self.assume(label, meanings)
                else:
                    found.replayed[label] = "failed"
                    if not self.prove_packed(label, line, meanings, found, verdict):
                        self.prove(self.records.proof(label, line), meanings, found, verdict)
            except (Fault, InputError) as error:
                cause = (
                    self.records.located(label, error.cause) if isinstance(error, Fault) else error.diagnostic
                )
                note(verdict, [cause])
                if line is not None:
                    verdict.failed += 1
            except RestsOnFault:
                count_unchecked(verdict, [] if line is None else [label])
        found.written = self.writer and self.writer.join(self.results)
        return verdict, (found, meanings.rows)

    def assume(self, label: str, meanings: Meanings) -> None:
        head = self.records.head(label)
        if self.database is None and self.replayer and self.replayer.can_read(head):
            self.replayer.add_meanings(head, meanings)
            return
        frame, record = self.records.statement(label)
        meanings.add_frame(frame, set(), head.line)
        if self.database is not None:
            kind = record.kind if record.record == "assertion" else "theorem"
            agreement.check_statement(self.database, frame, kind)

    def prove_packed(
        self, label: str, line: bytes, meanings: Meanings, found: Findings, verdict: Verdict
    ) -> bool:
        """Do the work of `prove` on the packed engine.

        If that cannot verify the proof, nothing is changed.
        """
        replayer, head = self.replayer, self.records.head(label)
        if replayer is None or not replayer.holds(head, line):
            return False
        replayer.add_meanings(head, meanings)
        if self.database is not None:
            agreement.check_statement(self.database, self.records.statement(label)[0], "theorem")
            agreement.check_citations(self.database, label, replayer.citations.assertions())
        verdict.verified += 1
        found.replayed[label] = "verified"
        if cited := replayer.citations.new_assertions():
            place = self.records.place(label)
            found.cited.update((each, place) for each in cited if each not in found.cited)
        found.dummy_typecodes.update(replayer.citations.dummy_typecodes())
        if self.writer is not None:
            details = FromTrace(self.records, label, line, self.database)
            self.results.append(self.writer.packed(replayer.engine, details))
        return True

    def prove(self, logged: LoggedProof, meanings: Meanings, found: Findings, verdict: Verdict) -> None:
        frame, place = logged.frame, self.records.place(logged.frame.label)
        meanings.add_frame(frame, set(), self.records.head(frame.label).line)
        if self.database is not None:
            agreement.check_statement(self.database, frame, "theorem")
            agreement.check_citations(self.database, frame.label, logged.cited)
        proof = logged.for_writer()
        cited, diagnostics = logged.cited, logged.diagnostics
        if not logged.log.essential:
            self.rerun(logged)
        elif logged.status != "failed":
            proof, cited, diagnostics = self.essential.prove(
                logged, bool(self.writer and self.writer.needs_syntax)
            )
        count_proof(verdict, proof.status, diagnostics)
        found.add(frame, proof.status, cited, place)
        if self.writer is not None and proof.status != "failed":
            description = described(proof.description, frame.label, self.database)
            self.results.append(self.writer.logged(proof._replace(description=description)))

    def rerun(self, logged: LoggedProof) -> None:
        """Run a proof of a full trace on the stack machine again."""
        rerun = Rerun(logged.frame, logged.log, self.limits)
        try:
            rerun.run(logged.status)
        except Fault as fault:
            cause = self.records.located(logged.frame.label, fault.cause, rerun.event)
            if cause.missing:
                cause, _ = with_all_missing(cause, rerun.machine, partial(rerun.run, logged.status))
            raise InputError(cause) from None
