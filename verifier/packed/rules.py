"""Assertions in the form that the packed machine applies, each made when it is first cited.

A rule is one run of integers in `Rules.runs`, in the order in which the machine reads it:

    the arity, and the typecode of each hypothesis
    how many are essential; for each, its position and its template
    how many $d groups there are; for each, how many members it has, and their positions
    the typecode of the conclusion, and its template

A template is its length and then the symbols after the typecode: a name for a constant, and for a variable
the complement (~) of the position of its floating hypothesis.
"""

from typing import final

from librt.vecs import append, pop, vec
from mypy_extensions import i32, i64

from mmtrace.verifier.packed import tables as t
from mmtrace.verifier.packed.names import NONE, Handover, Numbering
from mmtrace.verifier.packed.tables import Tables


@final
class Rules:
    def __init__(self, tables: Tables) -> None:
        self.tables = tables
        self.runs = vec[i32](capacity=len(tables.runs) * 2)
        self.positions = Numbering()  # by variable

    def rule(self, assertion: i64) -> i64:
        """The offset in `runs` of the assertion's rule."""
        tables = self.tables
        if tables.get(assertion, t.RULE) == NONE:
            offset = len(self.runs)
            if offset > t.LARGEST:
                raise Handover
            frame = tables.frame(assertion)
            self.push_typecodes(frame)
            self.push_essentials(frame)
            self.push_groups(assertion)
            self.push(i64(tables.runs[tables.get(assertion, t.START)]))
            self.push_template(assertion)
            tables.put(assertion, t.RULE, offset)
        return tables.get(assertion, t.RULE)

    def push(self, value: i64) -> None:
        self.runs = append(self.runs, i32(value))

    def push_typecodes(self, frame: i64) -> None:
        tables = self.tables
        arity = i64(tables.runs[frame])
        self.positions.reset(tables.names.count)
        self.push(arity)
        for position in range(arity):
            hypothesis = i64(tables.runs[frame + 1 + position])
            self.push(i64(tables.runs[tables.get(hypothesis, t.START)]))
            if tables.get(hypothesis, t.KIND) == t.FLOATING:
                self.positions.set(tables.variable(hypothesis), position)

    def push_essentials(self, frame: i64) -> None:
        tables = self.tables
        count = len(self.runs)
        self.push(0)
        for position in range(i64(tables.runs[frame])):
            hypothesis = i64(tables.runs[frame + 1 + position])
            if tables.get(hypothesis, t.KIND) == t.ESSENTIAL:
                self.runs[count] += 1
                self.push(position)
                self.push_template(hypothesis)

    def push_groups(self, assertion: i64) -> None:
        symbols = self.tables.runs
        count = len(self.runs)
        self.push(0)
        disjoint = self.tables.get(assertion, t.LAST_DISJOINT)
        while disjoint != NONE:
            group = len(self.runs)
            self.push(0)
            for at in range(disjoint + 2, _group_end(symbols, disjoint)):
                position = self.positions.get(i64(symbols[at]))
                if position >= 0:
                    self.push(position)
                    self.runs[group] += 1
            if self.runs[group] > 1:
                self.runs[count] += 1
            else:  # a `$d` on a dummy variable does not restrict those who cite the theorem
                while len(self.runs) > group:
                    self.runs, _ = pop(self.runs)
            disjoint = i64(symbols[disjoint])

    def push_template(self, statement: i64) -> None:
        symbols, runs, positions = self.tables.runs, self.runs, self.positions
        start, end = self.tables.get(statement, t.START) + 1, self.tables.get(statement, t.END)
        runs = append(runs, i32(end - start))
        for at in range(start, end):
            position = positions.get(i64(symbols[at]))
            runs = append(runs, symbols[at] if position < 0 else i32(~position))
        self.runs = runs


def disjoint_sets(tables: Tables, assertion: i64, bits: Numbering) -> vec[i64]:
    """The `$d` statements in force, the last first, each as the set of those variables that have `bits`."""
    runs = tables.runs
    sets = vec[i64]()
    disjoint = tables.get(assertion, t.LAST_DISJOINT)
    while disjoint != NONE:
        members: i64 = 0
        for at in range(disjoint + 2, _group_end(runs, disjoint)):
            bit = bits.get(i64(runs[at]))
            if bit >= 0:
                members |= i64(1) << bit
        if members & (members - 1):
            sets = append(sets, members)
        disjoint = i64(runs[disjoint])
    return sets


def _group_end(runs: vec[i32], disjoint: i64) -> i64:
    if runs[disjoint + 1] > t.LONGEST_GROUP:
        raise Handover
    return disjoint + 2 + i64(runs[disjoint + 1])
