"""Statements from keywords and words, by the rules of the Metamath book (section 4.1, appendix E).

The first fault ends the parse, since what follows a wrong declaration has no agreed meaning. Proofs are
only delimited here: `proofs` reads one when it is wanted.
"""

from typing import Final, final

from mmtrace.runtime.diagnostics import Diagnostic, Fault, InputError, quote
from mmtrace.runtime.limits import Limits, exceeded
from mmtrace.verifier.source.files import SourceFile, departure
from mmtrace.verifier.source.includes import Includes
from mmtrace.verifier.source.scanner import END, Scanner
from mmtrace.verifier.source.statements import AXIOM, ESSENTIAL, FLOATING, THEOREM, Disjoint, Statement

LABEL_CHARACTERS: Final = "abcdefghijklmnopqrstuvwxyz0123456789-_.ABCDEFGHIJKLMNOPQRSTUVWXYZ"


@final
class Symbol:
    def __init__(self, name: str, is_variable: bool) -> None:
        self.name = name
        self.is_variable = is_variable
        self.active = True
        self.floating: Statement | None = None  # the active $f
        self.typecode = ""  # of the first $f ever
        self.seen = -1  # the mark of the last statement to use it, which spares a set a statement


@final
class Block:
    """An open `${`, with what to restore at its end."""

    def __init__(self, parser: "Parser") -> None:
        self.file = parser.scanner.file
        self.offset = parser.scanner.end
        self.essential = parser.essential
        self.disjoint = parser.disjoint
        self.variables = len(parser.variables)
        self.hypotheses = len(parser.hypotheses)


@final
class Parser:
    def __init__(self, top: SourceFile, includes: Includes, strict: bool, limits: Limits) -> None:
        self.includes = includes
        self.strict = strict
        self.limits = limits
        self.statements: list[Statement] = []
        self.labels: dict[str, Statement] = {}
        self.symbols: dict[str, Symbol] = {}
        self.warnings: dict[str, Diagnostic] = {}
        self.typesetting: list[str] = []
        # The text in the order of reading: file, start, end, and how many statements were read by then.
        self.stretches: list[tuple[SourceFile, int, int, int]] = []
        self.scanner = Scanner(top)
        self.suspended: list[Scanner] = []
        self.blocks: list[Block] = []
        self.mark = 0  # differs for each statement
        # What is in force.
        self.variables: list[Symbol] = []
        self.hypotheses: list[Statement] = []
        self.essential: Statement | None = None
        self.disjoint: Disjoint | None = None

    def parse(self) -> None:
        while True:
            scanner = self.scanner
            keyword = scanner.advance()
            words = scanner.words()
            if keyword in (THEOREM, ESSENTIAL, AXIOM, FLOATING):
                self.labelled(keyword, words)
            elif words:
                raise self.stray_word(words[0])
            elif keyword != END:
                self.unlabelled(keyword)
            else:
                # Only now is it sure that the file's non-ASCII characters all stand in comments.
                for offset, cause in scanner.file.departures:
                    self.depart(offset, cause)
                self.typesetting += scanner.typesetting
                self.end_stretch()
                if not self.suspended:
                    break
                self.scanner = self.suspended.pop()
        if self.blocks:
            block = self.blocks[-1]
            raise block.file.error(block.offset, Diagnostic("block-unclosed", "this '${' is never closed"))

    def end_stretch(self) -> None:
        scanner = self.scanner
        self.stretches.append((scanner.file, scanner.stretch, scanner.resume, len(self.statements)))
        scanner.stretch = scanner.resume

    def unlabelled(self, keyword: str) -> None:
        scanner = self.scanner
        if keyword == "d":
            self.declare_disjoint()
        elif keyword == "{":
            if len(self.blocks) >= self.limits.nesting:
                raise scanner.file.error(scanner.end, exceeded("nesting", self.limits.nesting).cause)
            self.blocks.append(Block(self))
        elif keyword == "}":
            self.close_block()
        elif keyword in ("c", "v"):
            self.declare_symbols(keyword == "v")
        elif keyword == "[":
            self.include()
        else:
            raise scanner.error(scanner.end, "keyword-misplaced", f"'${keyword}' belongs to no statement")

    def read_to(self, closer: str, opener: int) -> None:
        """Advance to the keyword that must end this part of the statement at `opener`."""
        scanner = self.scanner
        keyword = scanner.advance()
        if keyword != closer:
            name = scanner.text[opener : opener + 2]
            ending = "the file ends" if keyword == END else f"'${keyword}' comes"
            message = f"{ending} before the '${closer}' that this {name} statement needs"
            raise scanner.error(opener, "statement-unfinished", message)

    def stray_word(self, word: str) -> InputError:
        return self.scanner.word_error(0, "label-alone", f"{quote(word)} is not followed by $f, $e, $a or $p")

    def depart(self, offset: int, cause: Diagnostic) -> None:
        file = self.scanner.file
        if self.strict:
            raise file.error(offset, cause)
        if cause.code not in self.warnings:
            self.warnings[cause.code] = file.locate(offset, cause)._replace(severity="warning")

    def include(self) -> None:
        scanner = self.scanner
        opener = scanner.end
        self.read_to("]", opener)
        names = scanner.words()
        if len(names) != 1:
            raise scanner.error(opener, "include-name", "an inclusion names one file, without white space")
        if self.blocks:
            self.depart(opener, departure("include-in-block", "a file is included inside a block"))
        try:
            file = self.includes.open(names[0], scanner.file)
            if file is not None and len(self.suspended) >= self.limits.include_depth:
                raise exceeded("include-depth", self.limits.include_depth)
        except Fault as fault:
            raise scanner.file.error(scanner.word_offset(0), fault.cause) from None
        if file is not None:
            self.end_stretch()
            self.suspended.append(scanner)
            self.scanner = Scanner(file)

    def close_block(self) -> None:
        if not self.blocks:
            raise self.scanner.error(self.scanner.end, "block-not-open", "'$}' closes no block")
        block = self.blocks.pop()
        self.essential = block.essential
        self.disjoint = block.disjoint
        while len(self.variables) > block.variables:
            self.variables.pop().active = False
        while len(self.hypotheses) > block.hypotheses:
            hypothesis = self.hypotheses.pop()
            hypothesis.expires = len(self.statements)
            if hypothesis.variable:
                self.symbols[hypothesis.variable].floating = None

    def declare_symbols(self, is_variable: bool) -> None:
        scanner = self.scanner
        opener = scanner.end
        if self.blocks and not is_variable:
            raise scanner.error(opener, "constant-in-block", "$c is allowed only in the outermost block")
        self.read_to(".", opener)
        names = scanner.words()
        if not names:
            raise scanner.error(opener, "statement-empty", "this statement declares no symbol")
        for index, name in enumerate(names):
            if name in self.labels:
                raise scanner.word_error(index, "label-is-symbol", f"{quote(name)} is already a label")
            symbol = self.symbols.get(name)
            if symbol is None:
                symbol = self.symbols[name] = Symbol(name, is_variable)
            elif symbol.active or not is_variable:
                kind = "variable" if symbol.is_variable else "constant"
                message = f"{quote(name)} is already declared as a {kind}"
                raise scanner.word_error(index, "symbol-redeclared", message)
            if is_variable:
                symbol.active = True
                self.variables.append(symbol)

    def symbol(self, name: str, index: int) -> Symbol:
        """The active symbol that word number `index` names."""
        symbol = self.symbols.get(name)
        if symbol is None:
            raise self.scanner.word_error(index, "symbol-undeclared", f"{quote(name)} is not declared")
        if not symbol.active:
            message = f"variable {quote(name)} is not active: its block has ended"
            raise self.scanner.word_error(index, "variable-inactive", message)
        return symbol

    def declare_disjoint(self) -> None:
        scanner = self.scanner
        opener = scanner.end
        self.read_to(".", opener)
        names = scanner.words()
        if len(names) < 2:
            raise scanner.error(opener, "disjoint-short", "$d needs at least two variables")
        self.mark += 1
        for index, name in enumerate(names):
            symbol = self.symbol(name, index)
            if not symbol.is_variable:
                raise scanner.word_error(index, "disjoint-constant", f"{quote(name)} in $d is not a variable")
            if symbol.seen == self.mark:
                raise scanner.word_error(index, "disjoint-repeat", f"{quote(name)} stands twice in one $d")
            symbol.seen = self.mark
            names[index] = symbol.name
        self.disjoint = Disjoint(names, self.disjoint)

    def labelled(self, kind: str, words: list[str]) -> None:
        scanner = self.scanner
        opener = scanner.end
        statement = Statement(self.new_label(kind, words), kind, len(self.statements), scanner.file, opener)
        statement.essential = self.essential
        statement.disjoint = self.disjoint
        self.read_to("=" if kind == THEOREM else ".", opener)
        names = scanner.words()
        if not names:
            raise scanner.error(opener, "statement-empty", f"{quote(statement.label)} has no typecode")
        if self.symbol(names[0], 0).is_variable:
            message = f"a statement starts with a constant, its typecode; {quote(names[0])} is a variable"
            raise scanner.word_error(0, "typecode-variable", message)
        statement.expr = " ".join(names)
        if kind == FLOATING:
            self.declare_type(statement, names)
        else:
            self.find_floats(statement, names)
        if kind == THEOREM:
            statement.proof_start = scanner.resume
            self.read_to(".", opener)
            statement.proof_end = scanner.end
        elif kind != AXIOM:
            self.hypotheses.append(statement)
            if kind == ESSENTIAL:
                self.essential = statement
        self.statements.append(statement)
        self.labels[statement.label] = statement

    def new_label(self, kind: str, words: list[str]) -> str:
        scanner = self.scanner
        if not words:
            raise scanner.error(scanner.end, "label-missing", f"${kind} needs a label before it")
        label = words[0]
        if len(words) > 1:
            raise self.stray_word(label)
        if not is_label(label):
            message = f"label {quote(label)} may hold only letters, digits, '-', '_' and '.'"
            raise scanner.word_error(0, "label-character", message)
        if label in self.labels:
            raise scanner.word_error(0, "label-twice", f"label {quote(label)} is already in use")
        if label in self.symbols:
            raise scanner.word_error(0, "label-is-symbol", f"label {quote(label)} is already a math symbol")
        return label

    def declare_type(self, statement: Statement, names: list[str]) -> None:
        scanner = self.scanner
        if len(names) != 2 or not self.symbol(names[1], 1).is_variable:
            raise scanner.word_error(0, "floating-shape", "$f holds a typecode and one variable")
        symbol = self.symbol(names[1], 1)
        if symbol.floating is not None:
            message = f"variable {quote(symbol.name)} already has an active $f, {symbol.floating.label}"
            raise scanner.word_error(1, "floating-twice", message)
        if not symbol.typecode:
            symbol.typecode = names[0]
        elif symbol.typecode != names[0] and "variable-retyped" not in self.warnings:
            what = f"variable {quote(symbol.name)} had type {quote(symbol.typecode)} and now gets another"
            self.depart(scanner.word_offset(0), departure("variable-retyped", what))
        symbol.floating = statement
        statement.variable = symbol.name

    def find_floats(self, statement: Statement, names: list[str]) -> None:
        self.mark += 1
        for index, name in enumerate(names):
            symbol = self.symbol(name, index)
            if symbol.is_variable and symbol.seen != self.mark:
                symbol.seen = self.mark
                floating = symbol.floating
                if floating is None:
                    message = f"variable {quote(name)} has no active $f statement"
                    raise self.scanner.word_error(index, "floating-missing", message)
                statement.floats.append(floating)


def is_label(word: str) -> bool:
    return word != "" and not word.strip(LABEL_CHARACTERS)
