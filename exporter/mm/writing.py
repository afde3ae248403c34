"""Replay a trace or step rows, and write a database with the proofs that held.

The text is read back and verified before any of it is written, so the writer need not be trusted either.
"""

from contextlib import closing
from typing import NamedTuple

from mmtrace.exporter.mm.compressed import Compressed, compress
from mmtrace.exporter.mm.scopes import variable_of
from mmtrace.exporter.mm.splicing import Splicing
from mmtrace.exporter.mm.standalone import Assertion, standalone
from mmtrace.importer.inputs import Input
from mmtrace.importer.replay.findings import Replay
from mmtrace.importer.replay.replaying import open_replay
from mmtrace.importer.replay.traces import TraceReplay
from mmtrace.reconstruction.writers import Logged, Writer
from mmtrace.runtime.diagnostics import Diagnostic, InputError
from mmtrace.runtime.inputs import PathName
from mmtrace.runtime.options import Options
from mmtrace.runtime.outputs import open_output
from mmtrace.verifier import Database, Frame, Selection, Verdict
from mmtrace.verifier.database import read
from mmtrace.verifier.selection import EVERYTHING
from mmtrace.verifier.verdicts import Status, note
from mmtrace.verifier.verification import verify_selection

# After one of these, what a record states is in doubt, and not only its proof.
_UNREAD = ("json", "schema", "key-twice", "frame", "label-twice", "symbol-role")


class _NothingToWrite(Exception):
    pass


class _Proofreader(NamedTuple):
    options: Options

    def read(self, text: bytes, selection: Selection = EVERYTHING) -> tuple[Database, Verdict]:
        roomy = self.options._replace(
            strict=False, limits=self.options.limits._replace(database_size=len(text))
        )
        try:
            database = read([text], "<output>", None, roomy)
        except InputError as error:
            raise _NothingToWrite(f"it would not be valid Metamath: {error.diagnostic.message}") from None
        return database, verify_selection(database, selection, self.options)


def write_database(
    source: PathName,
    path: PathName | None,
    selection: Selection,
    database: Database | None,
    options: Options,
) -> Replay:
    """A database that stands alone, or `database` with the source's proofs in place of its own."""
    reader = _Proofreader(options._replace(progress=None))
    with Input(source) as opened:
        replaying = open_replay(opened, selection, database, options)
        verdict = replaying.verdict
        try:
            with open_output(path, [source, *(database.files() if database else ())], "mm") as output:
                with closing(replaying.run(_Compressing())) as parts:
                    proofs = {proof[0]: proof[1:] for part in parts for proof in part}
                if database is not None:
                    whole = {
                        label: proof for label, (status, proof, _) in proofs.items() if status == "verified"
                    }
                    output.write(_spliced(database, whole, verdict, reader))
                elif isinstance(replaying, TraceReplay):
                    output.write(_alone(replaying, proofs, selection != EVERYTHING, reader))
        except _NothingToWrite as reason:
            note(verdict, [Diagnostic("not-written", f"no database was written: {reason}", file=opened.name)])
    return verdict


class _Compressing(Writer[tuple[str, Status, Compressed, str | None]]):
    needs_syntax = stands_alone = True

    def logged(self, proof: Logged) -> tuple[str, Status, Compressed, str | None]:
        return proof.frame.label, proof.status, compress(proof.frame, proof.log), proof.description


def _spliced(
    database: Database, proofs: dict[str, Compressed], verdict: Verdict, reader: _Proofreader
) -> bytes:
    if proofs:
        text = Splicing(database, proofs).data(inline=True)
        _, check = reader.read(text, Selection(proofs))
        # A proof can hold in its trace and fail here, if the trace misstates what it cites.
        errors = {each.theorem: each for each in check.diagnostics if each.severity == "error"}
        for label in [each for each in proofs if each in errors or each in check.unchecked]:
            del proofs[label]
            verdict.verified -= 1
            verdict.failed += 1
            why = f": {errors[label].message}" if label in errors else ""
            message = f"the proof does not hold in {database.name}, and was left out{why}"
            note(verdict, [Diagnostic("database", message, theorem=label)])
    if not proofs and verdict.status == "failed":
        raise _NothingToWrite("no proof was verified")
    splicing = Splicing(database, proofs)
    if splicing.edits_included_file:
        message = "proofs of included files were replaced, so the output has the text of all included files"
        note(verdict, [Diagnostic("includes-inlined", message, "warning", database.name)])
    return splicing.data(inline=splicing.edits_included_file)


def _alone(
    trace: TraceReplay,
    proofs: dict[str, tuple[Status, Compressed, str | None]],
    selected: bool,
    reader: _Proofreader,
) -> bytes:
    verdict = trace.verdict
    errors = [each for each in verdict.diagnostics if each.severity == "error"]
    if len(errors) > verdict.failed or any(each.code in _UNREAD for each in errors):
        raise _NothingToWrite("the trace is wrong in more than its proofs")
    if errors and not proofs:
        raise _NothingToWrite("no proof holds")
    needed = {*proofs, *(label for _, proof, _ in proofs.values() for label in proof.labels)}
    assertions = []
    for head in trace.lines.heads:
        if head.label in needed or not selected:
            frame, record = trace.records.statement(head.label)
            _, proof, description = proofs.get(head.label, (None, None, record.description))
            is_axiom = not head.is_proof and record.kind == "axiom"
            assertions.append(Assertion(frame, is_axiom, proof, description))
    text = standalone(assertions, trace.lines.header.database.name)
    _check_alone(*reader.read(text), [each.frame for each in assertions])
    return text


def _check_alone(written: Database, check: Verdict, frames: list[Frame]) -> None:
    for each in check.diagnostics:
        if each.severity == "error":
            raise _NothingToWrite(f"it would not be valid Metamath: {each.message}")
    for frame in frames:
        if _meaning(written.frame(frame.label)) != _meaning(frame):
            raise _NothingToWrite(f"it would change what {frame.label} states")


def _meaning(frame: Frame) -> object:
    """What a frame says to those who cite it. The labels of its hypotheses are no part of that."""
    variables = set(map(variable_of, frame.hypotheses))
    groups = [group for members in frame.disjoint if len(group := variables.intersection(members)) > 1]
    return frame.expr, [each[1:] for each in frame.hypotheses], groups
