"""What is in force at a point of a database: its symbols, hypotheses and `$d` statements."""

from typing import final

from mmtrace.verifier.source.files import SourceFile
from mmtrace.verifier.source.statements import ESSENTIAL, Disjoint, Statement


@final
class Symbol:
    def __init__(self, name: str, is_variable: bool, file: SourceFile) -> None:
        self.name = name
        self.is_variable = is_variable
        self.file = file
        self.offset = 0  # of the name, where it was last declared
        self.active = True
        self.faulty = False
        self.floating: Statement | None = None  # the active $f
        self.typecode = ""  # of the first $f ever
        self.seen = -1  # marks the last statement that used it, so that repeats are found without a set

    def declare(self, file: SourceFile, offset: int) -> None:
        self.file = file
        self.offset = offset
        self.active = True

    def place(self) -> str:
        return self.file.place(self.offset)


@final
class Block:
    """An open `${`, with what to restore at its end."""

    def __init__(self, scope: "Scope", file: SourceFile, offset: int, first: int) -> None:
        self.file = file
        self.offset = offset
        self.first = first  # the number of its first statement
        self.essential = scope.essential
        self.disjoint = scope.disjoint
        self.variables = len(scope.variables)
        self.hypotheses = len(scope.hypotheses)
        self.unsure = scope.unsure
        self.constants: list[tuple[SourceFile, int]] = []  # where a $c stands in it


@final
class Scope:
    def __init__(self, symbols: dict[str, Symbol]) -> None:
        self.symbols = symbols
        self.blocks: list[Block] = []
        self.variables: list[Symbol] = []
        self.hypotheses: list[Statement] = []
        self.essential: Statement | None = None
        self.disjoint: Disjoint | None = None
        self.unsure = False  # whether this block has lost a statement, which may have been a hypothesis
        self.hidden: dict[int, Statement] = {}  # by the number of a faulty second $f, the one before it

    def add_hypothesis(self, hypothesis: Statement) -> None:
        self.hypotheses.append(hypothesis)
        if hypothesis.kind == ESSENTIAL:
            self.essential = hypothesis
        elif hypothesis.variable:
            symbol = self.symbols[hypothesis.variable]
            if symbol.floating is not None:
                self.hidden[hypothesis.index] = symbol.floating
            symbol.floating = hypothesis

    def close(self, next_statement: int) -> None:
        block = self.blocks.pop()
        self.essential = block.essential
        self.disjoint = block.disjoint
        self.unsure = block.unsure
        while len(self.variables) > block.variables:
            self.variables.pop().active = False
        while len(self.hypotheses) > block.hypotheses:
            hypothesis = self.hypotheses.pop()
            hypothesis.expires = next_statement
            if hypothesis.variable:
                self.symbols[hypothesis.variable].floating = self.hidden.get(hypothesis.index)
