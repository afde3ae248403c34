"""Check step rows on the packed engine, against the database that it has read.

The labels, premises and formulas give a proof, which the machine runs. The rows hold only if each formula and
substitution in them is the one that the machine has for that step.
"""

from typing import Any, final

import orjson
from librt.strings import BytesWriter
from mypy_extensions import i64

from mmtrace.importer.packed.citations import Citations
from mmtrace.importer.packed.lines import Lines
from mmtrace.reconstruction.packed.spelling import Spelling
from mmtrace.verifier.grammar.productions import Grammar
from mmtrace.verifier.packed import log as steps
from mmtrace.verifier.packed import tables as t
from mmtrace.verifier.packed.catalogue import PackedCatalogue
from mmtrace.verifier.packed.engine import Engine
from mmtrace.verifier.packed.names import NONE, Handover
from mmtrace.verifier.packed.rebuilding import Rebuilder, Step
from mmtrace.verifier.packed.syntax import Syntax
from mmtrace.verifier.source.statements import FLOATING


@final
class RowChecker:
    def __init__(self, engine: Engine, catalogue: PackedCatalogue, grammar: Grammar) -> None:
        self.engine = engine
        self.catalogue = catalogue
        floats: dict[int, list[int]] = {}
        for floating in catalogue.numbers(FLOATING):
            floats.setdefault(engine.tables.variable(floating), []).append(floating)
        self.rebuilder = Rebuilder(engine, Syntax(engine.tables, grammar, self.number), floats)
        self.citations = Citations(engine.program)
        self.lines = Lines(engine)
        self.spelling = Spelling(engine.tables, False)
        self.lines.spelling.learn()
        self.spelling.learn()
        self.out = BytesWriter()

    def number(self, label: str) -> int:
        number = self.catalogue.number(label)
        return NONE if number is None else number

    def holds(self, theorem: str, texts: list[bytes]) -> bool:
        """True if the plain check would verify these JSON rows with no warning. On False, it must decide."""
        number: i64 = self.number(theorem)
        if number == NONE or self.engine.tables.get(number, t.KIND) != t.THEOREM:
            return False
        try:
            self.check(number, [orjson.loads(text) for text in texts])
        except (Handover, orjson.JSONDecodeError, orjson.JSONEncodeError):
            return False
        return True

    def check(self, theorem: i64, rows: list[Any]) -> None:
        program = self.engine.program
        program.begin(theorem, 0)
        given = self.steps_of(rows)
        order = self.rebuilder.rebuild(given, theorem)
        for statement in program.cited:
            if not program.is_citable(statement):
                raise Handover
        self.engine.machine.run(program)
        log = self.engine.logical_log()
        if log.count != len(order):
            raise Handover
        substitutions = {
            step: row["substitution"] for step, row in zip(given, rows, strict=True) if "substitution" in row
        }
        for index in range(log.count):
            self.out.truncate(0)
            self.spelling.expression(self.out, self.engine.machine, log.get(index + 1, steps.RESULT))
            if self.out.getvalue() != order[index].formula:
                raise Handover
            if order[index] in substitutions:
                self.check_substitution(substitutions[order[index]], log, index + 1)

    def steps_of(self, rows: list[Any]) -> list[Step]:
        """Read the rows as steps. This accepts nothing that the schema `GivenStep` would refuse."""
        program = self.engine.program
        numbered: dict[int, Step] = {}
        for row in rows:
            if not isinstance(row, dict):
                raise Handover
            number, label, expr = row.get("step"), row.get("label"), row.get("expr")
            if not (_is_number(number) and isinstance(label, str) and isinstance(expr, str)):
                raise Handover
            name = label.encode()
            numbered[row["step"]] = Step(
                program.code(program.resolve(name, 0, len(name))), expr.encode(), True
            )
        if len(numbered) != len(rows):
            raise Handover
        given = list(numbered.values())
        for index in range(len(given)):
            premises = rows[index].get("premises")
            if not isinstance(premises, list):
                raise Handover
            for premise in premises:
                if not _is_number(premise) or premise not in numbered:
                    raise Handover
                given[index].premises.append(numbered[premise])
        return given

    def check_substitution(self, given: Any, log: steps.Log, step: i64) -> None:
        """Compare a row's substitution with the machine's. It may leave variables out, and have any order."""
        self.out.truncate(0)
        self.lines.events.substitution(self.out, log.get(step, steps.CITED), log.get(step, steps.RESULT))
        found = self.out.getvalue()
        if not isinstance(given, dict):
            raise Handover
        if orjson.dumps(given) != found and not given.items() <= orjson.loads(found).items():
            raise Handover


def _is_number(value: object) -> bool:
    return isinstance(value, int) and not isinstance(value, bool) and 0 < value < t.LARGEST
