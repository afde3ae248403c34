"""The lines of a trace from the packed engine, byte for byte as `exporter/trace_lines.py` writes them.

Export writes them out; replay compares them with the lines that it was given.
"""

from typing import final

from librt.strings import BytesWriter
from librt.vecs import append, vec
from mypy_extensions import i64

from mmtrace.importer.packed.events import Events
from mmtrace.reconstruction.packed.spelling import Spelling
from mmtrace.verifier.packed import tables as t
from mmtrace.verifier.packed.engine import Engine
from mmtrace.verifier.packed.machine import MOST_VARIABLES
from mmtrace.verifier.packed.names import NONE, Handover, Numbering
from mmtrace.verifier.packed.rules import disjoint_sets


@final
class Lines:
    """Writes records. A `description` argument is empty, or a comma and that key with its value."""

    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self.tables = engine.tables
        self.spelling = Spelling(engine.tables, True)
        self.ranks = Numbering()  # by variable
        self.events = Events(engine, self.spelling)

    def assertion(self, out: BytesWriter, assertion: i64, description: bytes) -> None:
        self.assertion_head(out, assertion)
        out.write(description + b"}\n")

    def assertion_head(self, out: BytesWriter, assertion: i64) -> None:
        hypotheses = self.tables.hypotheses(assertion)
        self.spelling.learn()
        out.write(b'{"record":"assertion","label":"')
        self.spelling.label(out, assertion)
        is_axiom = self.tables.get(assertion, t.KIND) == t.AXIOM
        out.write(b'","kind":"axiom","expr":"' if is_axiom else b'","kind":"theorem","expr":"')
        self.spelling.statement(out, assertion)
        out.write(b'","disjoint":[')
        self.pairs(out, assertion, hypotheses)
        out.write(b'],"hypotheses":[')
        self.hypotheses(out, hypotheses, 0, len(hypotheses))
        out.write(b"]")

    def proof_head(
        self, out: BytesWriter, theorem: i64, status: bytes, hypotheses: vec[i64], mandatory: i64
    ) -> None:
        """Write a proof record as far as its dummies.

        `hypotheses` has the `mandatory` ones, then the dummies.
        """
        self.spelling.learn()
        out.write(b'{"record":"proof","theorem":"')
        self.spelling.label(out, theorem)
        out.write(b'","status":"' + status + b'","expr":"')
        self.spelling.statement(out, theorem)
        out.write(b'","hypotheses":[')
        self.hypotheses(out, hypotheses, 0, mandatory)
        out.write(b'],"disjoint":[')
        self.pairs(out, theorem, hypotheses)
        out.write(b'],"dummies":[')
        self.hypotheses(out, hypotheses, mandatory, len(hypotheses))
        out.write(b"]")

    def proof(self, out: BytesWriter, is_essential: bool, description: bytes) -> None:
        """The proof that the engine has just verified."""
        program = self.engine.program
        self.proof_head(out, program.theorem, b"verified", program.hypotheses, program.mandatory)
        out.write(description)
        self.events.write(out, is_essential)

    def hypotheses(self, out: BytesWriter, hypotheses: vec[i64], start: i64, end: i64) -> None:
        for at in range(start, end):
            out.write(b'{"label":"' if at == start else b',{"label":"')
            self.spelling.label(out, hypotheses[at])
            is_floating = self.tables.get(hypotheses[at], t.KIND) == t.FLOATING
            out.write(b'","kind":"floating","expr":"' if is_floating else b'","kind":"essential","expr":"')
            self.spelling.statement(out, hypotheses[at])
            out.write(b'"}')

    def pairs(self, out: BytesWriter, assertion: i64, hypotheses: vec[i64]) -> None:
        """Write the `$d` pairs, each once. They go by group, oldest first, and alphabetically within one."""
        if self.tables.get(assertion, t.LAST_DISJOINT) == NONE:
            return
        variables = self.ranked_variables(hypotheses)
        written = vec[i64]([0] * len(variables))  # by rank, the set of the higher ranks
        groups = disjoint_sets(self.tables, assertion, self.ranks)
        opening = b'["'
        for index in range(len(groups) - 1, -1, -1):
            members = groups[index]
            for first in range(len(variables)):
                higher = members >> first >> 1 << first << 1 if members >> first & 1 else i64(0)
                fresh = higher & ~written[first]
                written[first] |= fresh
                second = first
                while fresh >> second:
                    if fresh >> second & 1:
                        self.pair(out, opening, variables[first], variables[second])
                        opening = b',["'
                    second += 1

    def pair(self, out: BytesWriter, opening: bytes, first: i64, second: i64) -> None:
        out.write(opening)
        out.write(self.spelling.texts[first])
        out.write(b'","')
        out.write(self.spelling.texts[second])
        out.write(b'"]')

    def ranked_variables(self, hypotheses: vec[i64]) -> vec[i64]:
        tables = self.tables
        variables = vec[i64](capacity=MOST_VARIABLES)
        for hypothesis in hypotheses:
            if tables.get(hypothesis, t.KIND) == t.FLOATING:
                if len(variables) == MOST_VARIABLES:
                    raise Handover
                variable = tables.variable(hypothesis)
                at = len(variables)
                variables = append(variables, variable)
                while at > 0 and tables.names.is_before(variable, variables[at - 1]):
                    variables[at] = variables[at - 1]
                    at -= 1
                variables[at] = variable
        self.ranks.reset(tables.names.count)
        for rank in range(len(variables)):
            self.ranks.set(variables[rank], rank)
        return variables
