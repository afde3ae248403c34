"""What one proof cites directly. The proof is run, so a label that it lists but never uses is left out."""

from typing import Final, NamedTuple, final

from librt.vecs import vec
from mypy_extensions import i64

from mmtrace.runtime.diagnostics import Diagnostic
from mmtrace.verifier.checker import Checker
from mmtrace.verifier.database import Database, catalogue, packed_engine
from mmtrace.verifier.log import UNKNOWN_LABEL, Log
from mmtrace.verifier.packed.engine import Engine
from mmtrace.verifier.packed.names import Handover, Numbering
from mmtrace.verifier.packed.tables import FILE

GAP_ENDINGS: Final = {"incomplete": "is incomplete", "failed": "fails"}
"""For each status of a gap, how a message ends the sentence "its proof ..."."""


class Citer(NamedTuple):
    """An axiom or a theorem, with what its proof cites. Nothing is known of what a failed proof cites."""

    label: str
    status: str
    """That of its proof, "axiom", or "omitted" if a trace leaves it out. A faulty statement has "failed"."""
    cited: tuple[str, ...] = ()
    """The axioms and theorems of its logical steps."""
    others: tuple[str, ...] = ()
    """What only its syntax steps cite. For a proof in a database, also the hypotheses that it uses."""
    diagnostics: tuple[Diagnostic, ...] = ()


def logged_citer(label: str, status: str, log: Log, diagnostics: list[Diagnostic]) -> Citer:
    """From the log of a proof, at either level. The log must still have its rules."""
    if status == "failed":
        return Citer(label, status, (), (), tuple(diagnostics))
    cited = {log.labels[step]: True for step in logical_steps(log) if log.rules[step] is not None}
    others = {each: True for each in log.labels[1:] if each not in cited and each != UNKNOWN_LABEL}
    return Citer(label, status, tuple(cited), tuple(others), tuple(diagnostics))


def logical_steps(log: Log) -> list[int]:
    """The last step of a proof and all that fill a `$e` slot of a logical step, in rising order."""
    logical = set(log.stack)
    for step in range(len(log.labels) - 1, 0, -1):
        if step in logical:
            logical.update(premises(log, step))
    return sorted(logical)


def premises(log: Log, step: int) -> list[int]:
    """The steps that fill the `$e` slots of `step`."""
    rule = log.rules[step]
    if rule is None or log.essential:
        return log.arguments(step)
    return [log.argument(step, template.position) for template in rule.essentials]


@final
class PackedCiters:
    """Tells what the proof that `engine` has just verified cites."""

    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self.seen = Numbering()

    def citer(self, with_hypotheses: bool) -> Citer:
        engine = self.engine
        self.seen.reset(engine.tables.count)
        cited = self.unseen_labels(engine.logical_log().statements(), False)
        others = self.unseen_labels(engine.program.used(), with_hypotheses)
        return Citer(engine.tables.label(engine.program.theorem), "verified", cited, others, ())

    def unseen_labels(self, statements: vec[i64], with_hypotheses: bool) -> tuple[str, ...]:
        tables, seen = self.engine.tables, self.seen
        labels: list[str] = []
        for statement in statements:
            if seen.get(statement) < 0 and (with_hypotheses or not tables.is_hypothesis(statement)):
                seen.set(statement, 0)
                labels.append(tables.label(statement))
        return tuple(labels)


@final
class DatabaseCiters:
    """Runs the proofs of a database, on the packed engine where it can, to see what they cite."""

    def __init__(self, database: Database) -> None:
        engine = packed_engine(database)
        self.packed = None if engine is None else PackedCiters(engine)
        self.checker = Checker(database)
        self.statements = catalogue(database)
        self.has_faults = bool(database.errors)

    def is_faulty(self, number: int) -> bool:
        return self.has_faults and self.statements.at(number).faulty

    def status(self, theorem: int) -> str:
        if self.packed is not None and self.packed.engine.proves(theorem):
            return "verified"
        return self.checker.check(theorem).status

    def citer(self, theorem: int) -> Citer:
        if self.packed is not None:
            with self.packed.engine.lock:
                if self.packed.engine.proves(theorem):
                    return self.packed.citer(True)
        log = Log()
        outcome = self.checker.check(theorem, log)
        return logged_citer(outcome.frame.label, outcome.status, log, outcome.diagnostics)

    def labels_used(self, theorem: int) -> tuple[str, ...]:
        """The labels of all its steps, logical or not. The proof is only read, so it may be a wrong one."""
        if self.packed is not None:
            engine = self.packed.engine
            with engine.lock:
                try:
                    engine.program.read(theorem, engine.files[engine.tables.get(theorem, FILE)])
                    return tuple([engine.tables.label(each) for each in engine.program.used()])
                except Handover:
                    pass
        program = self.checker.read(self.statements.at(theorem))
        cited = program.cited
        return tuple([cited[code].label for code in set(program.codes) if 0 <= code < len(cited)])
