"""Check the theorems of one database: read each proof, run it, and say where it went wrong."""

from typing import Final, final

from mmtrace.runtime.diagnostics import Diagnostic, Fault
from mmtrace.verifier.database import Database, catalogue
from mmtrace.verifier.disjoint import with_all_missing
from mmtrace.verifier.frames import Frame
from mmtrace.verifier.log import Log
from mmtrace.verifier.machine import SAVE_CODE, UNKNOWN_CODE, Machine
from mmtrace.verifier.proofs.compressed import letter_offset, read_compressed
from mmtrace.verifier.proofs.programs import Program
from mmtrace.verifier.proofs.uncompressed import read_uncompressed
from mmtrace.verifier.rules import Entry, Rule
from mmtrace.verifier.source.files import word_offsets
from mmtrace.verifier.source.statements import Statement
from mmtrace.verifier.verdicts import Status

INCOMPLETE: Final = Diagnostic("incomplete", "the proof is incomplete: this step is '?'", "warning")


@final
class Outcome:
    """The result of checking one theorem. If its proof failed, the first error says where it stopped."""

    def __init__(self, frame: Frame, status: Status, diagnostics: list[Diagnostic]) -> None:
        self.frame = frame
        self.status = status
        self.diagnostics = diagnostics


@final
class Checker:
    def __init__(self, database: Database) -> None:
        self.database = database
        self.catalogue = catalogue(database)
        self.recent: dict[str, Statement] = {}  # the cited ones: a smaller table, which stays in the cache

    def read(self, theorem: Statement) -> Program:
        program = Program(theorem, self.catalogue, self.recent)
        try:
            if program.words and program.words[0] == "(":
                read_compressed(program)
            else:
                read_uncompressed(program)
        except Fault as fault:
            program.fault = fault
        return program

    def check(self, index: int, log: Log | None = None) -> Outcome:
        """Check the proof of statement number `index`, with `log` as the machine's observer."""
        program = self.read(self.catalogue.at(index))
        frame = program.theorem.frame_from(program.mandatory, program.dummies)
        machine = Machine(frame, self.database.limits, log)
        table: list[Rule | Entry] = [
            machine.hypotheses[cited.label] if cited.is_hypothesis else cited.as_rule()
            for cited in program.cited
        ]
        diagnostics: list[Diagnostic] = []
        try:
            machine.run([] if log is None else [cited.label for cited in program.cited], table, program.codes)
            if program.fault is not None:
                return Outcome(frame, "failed", [_reading_fault(program, program.fault.cause)])
            machine.finish()
        except Fault as fault:
            return Outcome(frame, "failed", _explain(program, machine, table, fault.cause))
        if program.departure is not None:
            departure = _at_code(program, program.departure_code, program.departure)
            if self.database.strict:
                return Outcome(frame, "failed", [departure])
            diagnostics.append(departure._replace(severity="warning"))
        if machine.incomplete:
            diagnostics.append(_at_code(program, program.codes.index(UNKNOWN_CODE), INCOMPLETE))
        return Outcome(frame, "incomplete" if machine.incomplete else "verified", diagnostics)


def _explain(
    program: Program, machine: Machine, table: list[Rule | Entry], cause: Diagnostic
) -> list[Diagnostic]:
    def here(cause: Diagnostic) -> Diagnostic:
        return _at_code(program, min(machine.progress, len(program.codes) - 1), cause)

    def go_on() -> None:
        machine.run([], table, program.codes)
        if program.fault is None:
            machine.finish()

    if not cause.missing:
        return [here(cause)]
    machine.log = None
    first, later = with_all_missing(here(cause), machine, go_on)
    if later is not None:
        return [first, here(later)]
    return [first] if program.fault is None else [first, _reading_fault(program, program.fault.cause)]


def _reading_fault(program: Program, cause: Diagnostic) -> Diagnostic:
    if program.fault_word < 0:
        return _at_code(program, len(program.codes), cause)
    step = None if program.words[0] == "(" else _step(program, program.places, program.fault_word)
    return _locate(program, word_offsets(program.text)[program.fault_word], step, cause)


def _at_code(program: Program, code: int, cause: Diagnostic) -> Diagnostic:
    if code < 0:
        return _locate(program, len(program.text), None, cause)
    if program.places:
        offset = word_offsets(program.text)[program.places[code]]
    else:
        offset = letter_offset(program, code)
    # A save or a recall is not a step of its own, so it is reported with the number of the step before it.
    made = code < len(program.codes) and not _is_step(program, program.codes[code])
    step = _step(program, list(range(len(program.codes))), code)
    return _locate(program, offset, step - 1 if made else step, cause)


def _is_step(program: Program, code: int) -> bool:
    return code != SAVE_CODE and code < len(program.cited)


def _step(program: Program, places: list[int], place: int) -> int:
    """The number, as in a trace, of a step that stands at `place`."""
    codes = program.codes
    return 1 + sum(1 for i in range(len(codes)) if places[i] < place and _is_step(program, codes[i]))


def _locate(program: Program, offset: int, step: int | None, cause: Diagnostic) -> Diagnostic:
    theorem = program.theorem
    return theorem.file.locate(theorem.proof_start + offset, cause._replace(theorem=theorem.label, step=step))
