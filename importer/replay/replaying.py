"""Decide from a trace alone whether its proofs are true, and list what they take on trust."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from mmtrace.importer.inputs import Input
from mmtrace.importer.proofs import Proof
from mmtrace.importer.replay import agreement
from mmtrace.importer.replay.inferences import Rerun
from mmtrace.importer.trace.outline import Batch, TraceLines
from mmtrace.importer.trace.records import LoggedProof, TraceRecords
from mmtrace.importer.trace.wellformed import Meanings
from mmtrace.runtime.diagnostics import Diagnostic, Fault, InputError, clip, quote
from mmtrace.runtime.inputs import PathName
from mmtrace.runtime.limits import DEFAULT_LIMITS, Limits
from mmtrace.runtime.workers import Processes, Progress
from mmtrace.verifier import Database, Selection, Verdict
from mmtrace.verifier.selection import EVERYTHING
from mmtrace.verifier.verdicts import count_proof, note
from mmtrace.verifier.verification import gather


class Replay(Verdict):
    """A verdict on a trace, and the assumptions of the proofs that were replayed."""

    def __init__(self, level: str, diagnostics: Iterable[Diagnostic] = ()) -> None:
        super().__init__(diagnostics)
        self.level = level
        """At the essential level, the syntax typing of the substitutions is not checked."""
        self.axioms: list[str] = []
        self.unproved: list[str] = []
        """Theorems that were cited, but not replayed to the end."""
        self.dummy_typecodes: list[str] = []
        """A dummy variable assumes that there is something of its type."""


@dataclass
class _Findings:
    meanings: list[tuple[bool, str, str, int, str]] = field(default_factory=list)
    proofs: list[Proof] = field(default_factory=list)
    axioms: set[str] = field(default_factory=set)
    proved: set[str] = field(default_factory=set)
    cited: set[str] = field(default_factory=set)
    dummy_typecodes: set[str] = field(default_factory=set)

    def absorb(self, other: "_Findings") -> None:
        self.axioms |= other.axioms
        self.proved |= other.proved
        self.cited |= other.cited
        self.dummy_typecodes |= other.dummy_typecodes


def replay(
    path: PathName,
    selection: Selection = EVERYTHING,
    *,
    database: Database | None = None,
    show: Callable[[Proof], None] | None = None,
    limits: Limits = DEFAULT_LIMITS,
    jobs: int | None = 1,
    progress: Progress | None = None,
) -> Replay:
    """Re-run every selected proof. With `database`, every statement in the trace must also be its own.

    `show` is called with each proof that holds. Raises InputError only for a file that does not start as
    a trace; other faults are in the result.
    """
    with Input(path) as source:
        lines = TraceLines(source, selection, limits)
        verdict = Replay(lines.header.level)
        if database is not None and database.sha256() != lines.header.database.sha256:
            message = f"{database.name} is not byte for byte the database that the trace was made from"
            note(verdict, [Diagnostic("database-digest", message, "warning", source.name)])
        job = _Replaying(TraceRecords(lines), database, limits, show is not None)
        results = Processes(jobs, lines.heads).map(job.run, lines.batches())
        total = _Findings()
        meanings: dict[tuple[bool, str], tuple[str, int]] = {}
        try:
            for found in gather(results, verdict, progress, source.share_read):
                note(verdict, _conflicts(meanings, found, source.name))
                total.absorb(found)
                if show is not None:
                    for proof in found.proofs:
                        show(proof)
        except InputError as error:
            note(verdict, [error.diagnostic])
    trusted = [
        head.label for head in lines.heads if head.label in total.cited and head.label not in total.proved
    ]
    verdict.axioms = [label for label in trusted if label in total.axioms]
    verdict.unproved = [label for label in trusted if label not in total.axioms]
    verdict.dummy_typecodes = sorted(total.dummy_typecodes)
    return verdict


def _conflicts(
    known: dict[tuple[bool, str], tuple[str, int]], found: _Findings, name: str
) -> list[Diagnostic]:
    conflicts = []
    for is_label, word, meaning, line, owner in found.meanings:
        first, first_line = known.setdefault((is_label, word), (meaning, line))
        if meaning != first:
            message = f"{quote(word)} is {clip(meaning)} here, but {clip(first)} on line {first_line}"
            code = "label-twice" if is_label else "symbol-role"
            conflicts.append(Diagnostic(code, message, file=name, line=line, theorem=owner))
    return conflicts


class _Replaying:
    def __init__(self, records: TraceRecords, database: Database | None, limits: Limits, keep: bool) -> None:
        self.records = records
        self.database = database
        self.limits = limits
        self.keep = keep

    def run(self, batch: Batch) -> tuple[Verdict, _Findings]:
        verdict = Verdict()
        meanings = Meanings()
        found = _Findings(meanings.rows)
        for label, line in batch:
            try:
                with self.records.faults_of(label):
                    if line is None:
                        self.assume(label, meanings, found)
                    else:
                        logged = self.records.proof(label, line)
                        self.prove(logged, meanings, found)
                        count_proof(verdict, logged.status, logged.diagnostics)
            except InputError as error:
                verdict.failed += line is not None
                note(verdict, [error.diagnostic])
        return verdict, found

    def assume(self, label: str, meanings: Meanings, found: _Findings) -> None:
        frame, record = self.records.statement(label)
        kind = record.kind if record.record == "assertion" else "theorem"
        meanings.add_frame(frame, set(), self.records.head(label).line)
        if kind == "axiom":
            found.axioms.add(label)
        if self.database is not None:
            agreement.check_statement(self.database, frame, kind)

    def prove(self, logged: LoggedProof, meanings: Meanings, found: _Findings) -> None:
        frame, status, log, cited = logged[:4]
        values = {value for each in log.substitutions.values() for value in each.values() if value}
        symbols = set(" ".join(values).split())
        meanings.add_frame(frame, symbols, self.records.head(frame.label).line)
        if self.database is not None:
            agreement.check_statement(self.database, frame, "theorem")
            agreement.check_citations(self.database, frame.label, cited)
            agreement.check_constants(self.database, symbols, frame)
        rerun = Rerun(frame, log, self.limits)
        try:
            rerun.run(status)
        except Fault as fault:
            raise InputError(self.records.located(frame.label, fault.cause, rerun.event)) from None
        found.cited.update(cited)
        found.dummy_typecodes.update(dummy.expr.partition(" ")[0] for dummy in frame.dummies)
        if status == "verified":
            found.proved.add(frame.label)
        if self.keep and status != "failed":
            found.proofs.append(logged.as_proof())
