"""Check a trace against its schemas and the stack discipline, without re-running its inferences."""

from mmtrace.importer.inputs import Input
from mmtrace.importer.trace.outline import Batch, TraceLines
from mmtrace.importer.trace.records import TraceRecords
from mmtrace.runtime.arguments import expect
from mmtrace.runtime.diagnostics import InputError
from mmtrace.runtime.inputs import PathName
from mmtrace.runtime.limits import DEFAULT_LIMITS, Limits
from mmtrace.runtime.options import checked_options
from mmtrace.runtime.workers import Processes, Progress
from mmtrace.verifier import Selection, Verdict
from mmtrace.verifier.selection import EVERYTHING
from mmtrace.verifier.verdicts import count_proof, note
from mmtrace.verifier.verification import gather


class Validity(Verdict):
    """The verdict of `validate`. Its counts are only what the trace claims, so they are not shown."""

    def __repr__(self) -> str:
        outcome = f"not valid; diagnostics: {len(self.diagnostics):,}" if self.diagnostics else "valid"
        return f"<Trace of {self.proofs:,} proofs: {outcome}>"


def validate(
    path: PathName,
    selection: Selection = EVERYTHING,
    *,
    limits: Limits = DEFAULT_LIMITS,
    jobs: int | None = 1,
    progress: Progress | None = None,
) -> Verdict:
    """The trace is valid if the verdict has no diagnostics. Its counts are of the logged statuses.

    Raises InputError only for a file that does not start as a trace.
    """
    options, verdict = checked_options(limits=limits, jobs=jobs, progress=progress), Validity()
    verdict.checked = False
    expect("selection", selection, Selection)
    with Input(path) as source:
        lines = TraceLines(source, selection, options.limits)
        results = Processes(options.jobs, lines.heads).map(_Validation(lines).run, lines.batches())
        try:
            for _ in gather(results, verdict, options.progress, source.share_read):
                pass
        except InputError as error:
            note(verdict, [error.diagnostic])
    return verdict


class _Validation:
    def __init__(self, lines: TraceLines) -> None:
        self.records = TraceRecords(lines)

    def run(self, batch: Batch) -> tuple[Verdict, None]:
        verdict = Verdict()
        for label, line in batch:
            try:
                if line is None:
                    self.records.statement(label)
                else:
                    count_proof(verdict, self.records.proof(label, line).status, ())
            except InputError as error:
                note(verdict, [error.diagnostic])
        return verdict, None
