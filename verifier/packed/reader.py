"""Read a database into tables.

It enforces every rule of `source/parser.py`, and hands any fault over to it.
"""

from typing import Final, final

from librt.vecs import append, pop, vec
from mypy_extensions import i32, i64

from mmtrace.runtime.diagnostics import Diagnostic
from mmtrace.runtime.limits import Limits
from mmtrace.verifier.packed import tables as t
from mmtrace.verifier.packed.names import NONE, Handover
from mmtrace.verifier.packed.tables import Tables
from mmtrace.verifier.packed.tokens import END_OF_FILE, WORD, Tokens
from mmtrace.verifier.source.faults import Faults
from mmtrace.verifier.source.files import SourceFile
from mmtrace.verifier.source.includes import Includes

_STOP: Final = 46
_EQUALS: Final = 61
_CONSTANTS: Final = 99
_VARIABLES: Final = 118
_DISJOINT: Final = 100
_BLOCK: Final = 123
_BLOCK_END: Final = 125
_INCLUDE: Final = 91
_INCLUDE_END: Final = 93


@final
class Block:
    """An open `${`, with what to restore at its end."""

    def __init__(self, reader: "Reader") -> None:
        self.essential: i64 = reader.essential
        self.disjoint: i64 = reader.disjoint
        self.variables: i64 = len(reader.variables)
        self.hypotheses: i64 = len(reader.hypotheses)


@final
class Reader:
    def __init__(self, top: SourceFile, includes: Includes, strict: bool, limits: Limits) -> None:
        self.tables = Tables(len(top.data))
        self.top = top
        self.includes = includes
        self.nesting: int = limits.nesting
        self.include_depth: int = limits.include_depth
        self.faults = Faults(strict)
        self.files: list[SourceFile] = []
        self.data: list[bytes] = []  # of each file
        self.typesetting: list[str] = []
        # What is in force.
        self.blocks: list[Block] = []
        self.variables = vec[i64]()
        self.hypotheses = vec[i64]()
        self.essential: i64 = NONE
        self.disjoint: i64 = NONE

    def read(self) -> None:
        open_files = [self.open(self.top)]
        while open_files:
            tokens = open_files[-1]
            keyword = tokens.advance()
            if keyword == END_OF_FILE:
                self.end_file(open_files.pop())
            elif keyword == _INCLUDE:
                file = self.included(tokens, len(open_files))
                if file is not None:
                    open_files.append(self.open(file))
            else:
                self.statement(tokens, keyword)

    def open(self, file: SourceFile) -> Tokens:
        self.files.append(file)
        tokens = Tokens(file, len(self.files) - 1)
        self.data.append(tokens.data)
        if file.faults or len(tokens.data) > t.LARGEST:
            raise Handover
        return tokens

    def end_file(self, tokens: Tokens) -> None:
        for offset, cause in tokens.file.departures:
            self.faults.depart(tokens.file, offset, cause)
        if self.blocks or self.faults.errors:
            raise Handover
        self.typesetting += tokens.typesetting

    def included(self, tokens: Tokens, depth: int) -> SourceFile | None:
        if self.blocks or tokens.advance() != WORD:
            raise Handover
        name = tokens.data[tokens.start : tokens.end]
        if tokens.advance() != _INCLUDE_END or b"$" in name or not name.isascii():
            raise Handover
        file = self.includes.open(name.decode(), tokens.file)
        if isinstance(file, Diagnostic) or depth > self.include_depth:
            raise Handover
        return file

    def statement(self, tokens: Tokens, keyword: i64) -> None:
        if keyword == WORD:
            self.labelled(tokens)
        elif keyword == _DISJOINT:
            self.declare_disjoint(tokens)
        elif keyword == _BLOCK and len(self.blocks) < self.nesting:
            self.blocks.append(Block(self))
        elif keyword == _BLOCK_END and self.blocks:
            self.close_block()
        elif keyword == _VARIABLES:
            self.declare_symbols(tokens, t.VARIABLE)
        elif keyword == _CONSTANTS and not self.blocks:
            self.declare_symbols(tokens, t.CONSTANT)
        else:
            raise Handover

    def close_block(self) -> None:
        tables = self.tables
        block = self.blocks.pop()
        self.essential = block.essential
        self.disjoint = block.disjoint
        while len(self.variables) > block.variables:
            self.variables, variable = pop(self.variables)
            tables.mean(variable, t.ROLE, t.INACTIVE)
        while len(self.hypotheses) > block.hypotheses:
            self.hypotheses, hypothesis = pop(self.hypotheses)
            tables.put(hypothesis, t.EXPIRES, tables.count)
            if tables.get(hypothesis, t.KIND) == t.FLOATING:
                tables.mean(tables.variable(hypothesis), t.BINDING, NONE)

    def declare_symbols(self, tokens: Tokens, role: i64) -> None:
        tables = self.tables
        keyword = tokens.advance()
        if keyword != WORD:
            raise Handover
        while keyword == WORD:
            name = tables.name(tokens.data, tokens.start, tokens.end, False)
            before = tables.meaning(name, t.ROLE)
            if before != NONE and (before != t.INACTIVE or role != t.VARIABLE):
                raise Handover
            tables.mean(name, t.ROLE, role)
            if role == t.VARIABLE:
                self.variables = append(self.variables, name)
            keyword = tokens.advance()
        if keyword != _STOP:
            raise Handover

    def push_symbols(self, tokens: Tokens, closer: i64) -> None:
        """Push the name of each word up to the keyword `closer`. All are active math symbols."""
        tables = self.tables
        names, meanings, runs, data = tables.names, tables.meanings, tables.runs, tokens.data
        keyword = tokens.advance()
        while keyword == WORD:
            name = names.find(data, tokens.start, tokens.end)
            if name == NONE or meanings[name * t.MEANING + t.ROLE] > t.VARIABLE:
                raise Handover
            runs = append(runs, i32(name))
            keyword = tokens.advance()
        if keyword != closer:
            raise Handover
        tables.runs = runs

    def declare_disjoint(self, tokens: Tokens) -> None:
        tables = self.tables
        run = len(tables.runs)
        tables.push(self.disjoint)
        tables.push(0)
        self.push_symbols(tokens, _STOP)
        count = len(tables.runs) - run - 2
        if count < 2 or run > t.LARGEST:
            raise Handover
        tables.runs[run + 1] = i32(count)
        for at in range(run + 2, run + 2 + count):
            name = i64(tables.runs[at])
            if tables.meaning(name, t.ROLE) != t.VARIABLE or tables.meaning(name, t.SEEN) == run:
                raise Handover
            tables.mean(name, t.SEEN, run)
        self.disjoint = run

    def labelled(self, tokens: Tokens) -> None:
        tables = self.tables
        label = tables.name(tokens.data, tokens.start, tokens.end, True)
        kind = tokens.advance()
        statement = tables.add_statement(kind, label)
        if tables.meaning(label, t.ROLE) != NONE:
            raise Handover
        tables.mean(label, t.ROLE, t.IS_LABEL)
        tables.mean(label, t.BINDING, statement)
        tables.put(statement, t.LAST_ESSENTIAL, self.essential)
        tables.put(statement, t.LAST_DISJOINT, self.disjoint)
        tables.put(statement, t.FILE, tokens.number)
        tables.put(statement, t.KEYWORD, tokens.start)
        self.expression(tokens, statement, kind)
        if kind == t.THEOREM:
            tables.put(statement, t.PROOF_START, tokens.end)
            if tokens.skip_proof() != _STOP:
                raise Handover
            tables.put(statement, t.PROOF_END, tokens.start)
        elif tables.is_hypothesis(statement):
            self.hypotheses = append(self.hypotheses, statement)
            if kind == t.ESSENTIAL:
                self.essential = statement
        elif kind != t.AXIOM:
            raise Handover

    def expression(self, tokens: Tokens, statement: i64, kind: i64) -> None:
        tables = self.tables
        start = len(tables.runs)
        self.push_symbols(tokens, _EQUALS if kind == t.THEOREM else _STOP)
        end = len(tables.runs)
        if start == end or tables.meaning(i64(tables.runs[start]), t.ROLE) != t.CONSTANT:
            raise Handover
        if kind == t.FLOATING:
            self.declare_type(statement, start, end)
        else:
            self.push_floats(start, end)
        tables.put(statement, t.END, end)
        tables.put(statement, t.FLOATS_END, len(tables.runs))

    def declare_type(self, statement: i64, start: i64, end: i64) -> None:
        tables = self.tables
        typecode = i64(tables.runs[start])
        variable = i64(tables.runs[end - 1])
        if end != start + 2 or tables.meaning(variable, t.ROLE) != t.VARIABLE:
            raise Handover
        first = tables.meaning(variable, t.FIRST_TYPE)
        if tables.meaning(variable, t.BINDING) != NONE or (first != NONE and first != typecode):
            raise Handover
        tables.mean(variable, t.FIRST_TYPE, typecode)
        tables.mean(variable, t.BINDING, statement)

    def push_floats(self, start: i64, end: i64) -> None:
        meanings, runs = self.tables.meanings, self.tables.runs
        for at in range(start + 1, end):
            row = i64(runs[at]) * t.MEANING
            if meanings[row + t.ROLE] == t.VARIABLE and i64(meanings[row + t.SEEN]) != start:
                meanings[row + t.SEEN] = i32(start)
                if meanings[row + t.BINDING] == NONE:
                    raise Handover
                runs = append(runs, meanings[row + t.BINDING])
        self.tables.runs = runs
