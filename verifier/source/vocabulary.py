"""The math symbols in a statement: declare them, and check how they are used."""

from typing import final

from mmtrace.runtime.diagnostics import Diagnostic, quote
from mmtrace.verifier.source.faults import Faults
from mmtrace.verifier.source.files import departure
from mmtrace.verifier.source.scanner import Scanner
from mmtrace.verifier.source.scopes import Scope, Symbol
from mmtrace.verifier.source.statements import FLOATING, Statement


@final
class Vocabulary:
    """Declares and checks symbols. Each method works on the scanner's current words."""

    def __init__(self, scope: Scope, labels: dict[str, Statement], faults: Faults, scanner: Scanner) -> None:
        self.scope = scope
        self.symbols = scope.symbols
        self.labels = labels
        self.faults = faults
        self.scanner = scanner
        self.mark = 0  # differs for each statement
        self.owner = ""  # its label
        self.wrong = False
        self.named: set[str] = set()  # the causes that it has been blamed for

    def begin(self, scanner: Scanner) -> Scanner:
        self.scanner = scanner
        self.mark += 1
        self.owner = ""
        if self.wrong:
            self.wrong = False
            self.named.clear()
        return scanner

    def is_sound(self) -> bool:
        return not self.wrong and not self.scanner.garbled

    def fault(self, offset: int, code: str, message: str) -> None:
        """Mark the statement as faulty. If the scanner found a fault in it already, only that is reported."""
        self.wrong = True
        if not self.scanner.garbled:
            self.faults.error(self.scanner.file, offset, Diagnostic(code, message))

    def word_fault(self, index: int, code: str, message: str) -> None:
        self.fault(self.scanner.word_offset(index), code, message)

    def lacks(self, name: str, index: int, code: str, message: str) -> None:
        """Report a missing declaration: once, however many statements need it."""
        faults, key = self.faults, f"{code} {name}"
        self.wrong = True
        if self.scanner.garbled or faults.any_symbol_lost or name in faults.lost_names or key in self.named:
            return
        self.named.add(key)
        if not faults.is_repeat(key, self.owner):
            faults.first_of(
                key, self.scanner.file, self.scanner.word_offset(index), Diagnostic(code, message)
            )

    def declare(self, opener: int, is_variable: bool) -> None:
        scanner, blocks = self.scanner, self.scope.blocks
        names = scanner.words()
        misplaced = bool(blocks) and not is_variable
        if misplaced:
            self.fault(opener, "constant-in-block", "$c is allowed only in the outermost block")
            blocks[0].constants.append((scanner.file, opener))
        if not names:
            self.fault(opener, "statement-empty", "this statement declares no symbol")
        for index, name in enumerate(names):
            symbol = self.symbols.get(name)
            if symbol is None or (is_variable and not symbol.active):
                symbol = self.symbols.setdefault(name, Symbol(name, is_variable, scanner.file))
                symbol.declare(scanner.file, scanner.word_offset(index))
                symbol.faulty = misplaced or scanner.garbled or name in self.labels
                if is_variable:
                    self.scope.variables.append(symbol)
                if name in self.labels:
                    message = f"{quote(name)} is already a label, at {self.labels[name].place()}"
                    self.word_fault(index, "label-is-symbol", message)
            else:
                kind = "variable" if symbol.is_variable else "constant"
                message = f"{quote(name)} is already declared as a {kind}, at {symbol.place()}"
                self.word_fault(index, "symbol-redeclared", message)
                if symbol.is_variable != is_variable:
                    symbol.faulty = True

    def symbol(self, name: str, index: int) -> Symbol | None:
        """The symbol that word number `index` names, if it is active and its kind is sure."""
        symbol = self.symbols.get(name)
        if symbol is None:
            self.lacks(name, index, "symbol-undeclared", f"{quote(name)} is not declared")
        elif symbol.faulty:
            self.wrong = True
        elif not symbol.active:
            message = f"variable {quote(name)} is not active: its block has ended"
            self.lacks(name, index, "variable-inactive", message)
        else:
            return symbol
        return None

    def disjoint_variables(self, opener: int) -> list[str]:
        names = self.scanner.words()
        if len(names) < 2:
            self.fault(opener, "disjoint-short", "$d needs at least two variables")
        variables = []
        for index, name in enumerate(names):
            symbol = self.symbol(name, index)
            if symbol is None:
                continue
            if not symbol.is_variable:
                self.word_fault(index, "disjoint-constant", f"{quote(name)} in $d is not a variable")
            elif symbol.seen == self.mark:
                self.word_fault(index, "disjoint-repeat", f"{quote(name)} stands twice in one $d")
            else:
                symbol.seen = self.mark
                variables.append(symbol.name)
        return variables

    def read_expression(self, statement: Statement) -> None:
        self.owner = statement.label
        names = self.scanner.words()
        statement.expr = " ".join(names)
        if not names:
            self.fault(statement.keyword, "statement-empty", f"{quote(statement.label)} has no typecode")
            return
        typecode = self.symbol(names[0], 0)
        if typecode is not None and typecode.is_variable:
            message = f"a statement starts with a constant, its typecode; {quote(names[0])} is a variable"
            self.word_fault(0, "typecode-variable", message)
        if statement.kind == FLOATING:
            self.declare_type(statement, names)
        else:
            self.find_floats(statement, names)

    def declare_type(self, statement: Statement, names: list[str]) -> None:
        symbol = self.symbol(names[1], 1) if len(names) == 2 else None
        if symbol is None or not symbol.is_variable:
            if symbol is not None or len(names) != 2:
                self.word_fault(0, "floating-shape", "$f holds a typecode and one variable")
            self.faults.lost_names.update([name for name in names if name in self.symbols])
            return
        active = symbol.floating
        if active is not None:
            message = (
                f"variable {quote(symbol.name)} already has an active $f, {active.label}, at {active.place()}"
            )
            self.word_fault(1, "floating-twice", message)
            if active.expr == statement.expr:
                return
        elif symbol.typecode not in ("", names[0]) and self.is_sound():
            what = f"variable {quote(symbol.name)} had type {quote(symbol.typecode)} and now gets another"
            self.faults.depart(
                self.scanner.file, self.scanner.word_offset(0), departure("variable-retyped", what)
            )
        if not symbol.typecode and self.is_sound():
            symbol.typecode = names[0]
        statement.variable = symbol.name

    def find_floats(self, statement: Statement, names: list[str]) -> None:
        for index in range(1, len(names)):
            symbol = self.symbol(names[index], index)
            if symbol is not None and symbol.is_variable and symbol.seen != self.mark:
                symbol.seen = self.mark
                if symbol.floating is None:
                    message = f"variable {quote(symbol.name)} has no active $f statement"
                    self.lacks(symbol.name, index, "floating-missing", message)
                else:
                    statement.floats.append(symbol.floating)
