"""Statements from keywords and words, by the rules of the Metamath book (section 4.1, appendix E).

A statement with a fault is kept, marked as faulty, and reading goes on. Proofs are only delimited here:
`proofs/` reads one when it is wanted.
"""

import re
from typing import Final, final

from mmtrace.runtime.diagnostics import Diagnostic, quote
from mmtrace.runtime.limits import Limits, exceeded
from mmtrace.verifier.source.doubts import Doubts
from mmtrace.verifier.source.faults import Faults
from mmtrace.verifier.source.files import SourceFile, departure
from mmtrace.verifier.source.includes import Includes
from mmtrace.verifier.source.scanner import END, Scanner
from mmtrace.verifier.source.scopes import Block, Scope, Symbol
from mmtrace.verifier.source.statements import AXIOM, ESSENTIAL, FLOATING, THEOREM, Disjoint, Statement
from mmtrace.verifier.source.vocabulary import Vocabulary

LABEL_CHARACTERS: Final = "abcdefghijklmnopqrstuvwxyz0123456789-_.ABCDEFGHIJKLMNOPQRSTUVWXYZ"
_LABELLED: Final = (THEOREM, ESSENTIAL, AXIOM, FLOATING)
_CLOSERS: Final = (".", "=", "]")
# The rest of a statement that has no place for a proof or an inclusion.
_REST: Final = re.compile(r"(\$=|\$\[[^$]*\$\])[^$]*\$\.")


@final
class Parser:
    def __init__(self, top: SourceFile, includes: Includes, strict: bool, limits: Limits) -> None:
        self.includes = includes
        self.limits = limits
        self.faults = Faults(strict)
        self.doubts = Doubts()
        self.statements: list[Statement] = []
        self.labels: dict[str, Statement] = {}
        self.symbols: dict[str, Symbol] = {}
        self.scope = Scope(self.symbols)
        self.typesetting: list[str] = []
        # The text in the order of reading: file, start, end, and how many statements were read by then.
        self.stretches: list[tuple[SourceFile, int, int, int]] = []
        self.scanner = self.open(top)
        self.vocabulary = Vocabulary(self.scope, self.labels, self.faults, self.scanner)
        self.suspended: list[Scanner] = []
        self.cut_off = False  # whether an included file ended in the middle of the last statement
        self.settled = 0  # the number of the first statement after the last outermost block

    def parse(self) -> None:
        while not self.faults.stopped:
            scanner = self.vocabulary.begin(self.scanner)
            keyword = scanner.advance(False)
            words = scanner.words()
            if keyword in _LABELLED:
                self.labelled(keyword, words)
            elif keyword in _CLOSERS:
                self.lost_statement(keyword, words)
            else:
                self.stray(words)
                if keyword != END:
                    self.unlabelled(keyword)
                elif not self.end_file():
                    self.end_database()
                    break
        if self.faults.errors:
            self.doubts.spread(self.statements, self.labels, self.faults)

    def open(self, file: SourceFile) -> Scanner:
        for offset, located in file.faults:
            self.faults.errors[file, offset] = located
            self.faults.stopped = not file.has_statements
        return Scanner(file, self.faults)

    def end_file(self) -> bool:
        """Go back to the including file, if there is one."""
        scanner, blocks = self.scanner, self.scope.blocks
        for offset, cause in scanner.file.departures:
            # Such a character may stand outside the comments, and be an error already.
            if not (cause.code == "non-ascii-comment" and (scanner.file, offset) in self.faults.errors):
                self.faults.depart(scanner.file, offset, cause)
        self.typesetting += scanner.typesetting
        self.end_stretch()
        if not self.suspended:
            return False
        if blocks and blocks[-1].file is scanner.file:
            cause = departure("include-block-open", "an included file leaves this block open")
            self.faults.depart(scanner.file, blocks[-1].offset, cause)
        self.scanner = self.suspended.pop()
        return True

    def end_stretch(self) -> None:
        scanner = self.scanner
        self.stretches.append((scanner.file, scanner.stretch, scanner.resume, len(self.statements)))
        scanner.stretch = scanner.resume

    def end_database(self) -> None:
        scope, errors = self.scope, self.faults.errors
        if not scope.blocks or self.faults.stopped:
            return
        self.doubts.leak(self.statements, scope.essential, scope.disjoint, scope.blocks[0].first)
        for place in scope.blocks[0].constants:  # they are in a block only for want of its end
            errors.pop(place, None)
        for block in scope.blocks:
            errors.pop((block.file, block.offset), None)
            self.faults.error(
                block.file, block.offset, Diagnostic("block-unclosed", "this '${' is never closed")
            )

    def error(self, offset: int, code: str, message: str) -> None:
        """A fault that leaves the meaning of every statement as it is."""
        self.faults.error(self.scanner.file, offset, Diagnostic(code, message))

    def stray(self, words: list[str]) -> None:
        """Words that belong to no statement."""
        if words:
            self.faults.lost_names.update(words)
            if not self.scanner.garbled:
                message = f"{quote(words[0])} is not followed by $f, $e, $a or $p"
                self.error(self.scanner.word_offset(0), "label-alone", message)

    def lost_statement(self, closer: str, words: list[str]) -> None:
        """The end of a statement that had no start."""
        self.scanner.garbled = self.scanner.garbled or self.cut_off
        self.stray(words)
        if not words and not self.cut_off:
            self.error(self.scanner.end, "keyword-misplaced", f"'${closer}' belongs to no statement")
        if closer == "=":
            self.scanner.garbled = True
            self.read_to(".", self.scanner.end)
        elif closer == "]":
            self.faults.any_label_lost = self.faults.any_symbol_lost = True
        elif words and self.scope.blocks:
            self.scope.unsure = True

    def unlabelled(self, keyword: str) -> None:
        scanner, scope = self.scanner, self.scope
        opener = scanner.end
        if keyword == "{":
            if len(scope.blocks) >= self.limits.nesting:
                self.faults.stop(scanner.file, opener, exceeded("nesting", self.limits.nesting).cause)
            scope.blocks.append(Block(scope, scanner.file, opener, len(self.statements)))
        elif keyword == "}":
            self.close_block()
        elif keyword == "[":
            self.include(opener)
        else:
            self.read_to(".", opener)
            if keyword == "d":
                self.declare_disjoint(opener)
            else:
                self.vocabulary.declare(opener, keyword == "v")

    def read_to(self, closer: str, opener: int) -> bool:
        """Advance to the keyword that must end this part of the statement at `opener`, if it comes."""
        scanner = self.scanner
        keyword = scanner.advance(True)
        self.cut_off = keyword == END
        if keyword == closer:
            return True
        name = scanner.text[opener : opener + 2]
        ending = "the file ends" if keyword == END else f"'${keyword}' comes"
        message = f"{ending} before the '${closer}' that this {name} statement needs"
        self.vocabulary.fault(opener, "statement-unfinished", message)
        scanner.garbled = True
        if rest := _REST.match(scanner.text, scanner.end):
            scanner.resume = rest.end()
        elif keyword not in _CLOSERS:
            scanner.give_back(keyword in _LABELLED)
        return False

    def include(self, opener: int) -> None:
        scanner, faults = self.scanner, self.faults
        self.read_to("]", opener)
        names = scanner.words()
        if len(names) != 1:
            self.vocabulary.fault(opener, "include-name", "an inclusion names one file, without white space")
        if self.scope.blocks:
            faults.depart(
                scanner.file, opener, departure("include-in-block", "a file is included inside a block")
            )
        if not self.vocabulary.is_sound() or not self.enter(names[0]):
            faults.any_label_lost = faults.any_symbol_lost = True
            self.scope.unsure = bool(self.scope.blocks)

    def enter(self, name: str) -> bool:
        scanner = self.scanner
        file = self.includes.open(name, scanner.file)
        if isinstance(file, SourceFile) and len(self.suspended) >= self.limits.include_depth:
            file = exceeded("include-depth", self.limits.include_depth).cause
        if isinstance(file, Diagnostic):
            offset = scanner.word_offset(0)
            self.faults.errors[scanner.file, offset] = (
                file if file.file else scanner.file.locate(offset, file)
            )
            return False
        if file is not None:
            self.end_stretch()
            self.suspended.append(scanner)
            self.scanner = self.open(file)
        return True

    def close_block(self) -> None:
        scanner, scope = self.scanner, self.scope
        now = len(self.statements)
        if scope.blocks:
            if scanner.file.included and scope.blocks[-1].file in [each.file for each in self.suspended]:
                cause = departure(
                    "include-block-closed", "an included file closes a block that it did not open"
                )
                self.faults.depart(scanner.file, scanner.end, cause)
            scope.close(now)
        else:
            self.error(scanner.end, "block-not-open", "'$}' closes no block")
            # If it is the '${' that is missing, these were not meant to last.
            self.doubts.doubt_since(scope.essential, scope.disjoint, self.settled, now)
        if not scope.blocks:
            self.settled = now

    def declare_disjoint(self, opener: int) -> None:
        scope = self.scope
        disjoint = Disjoint(self.vocabulary.disjoint_variables(opener), scope.disjoint, len(self.statements))
        scope.disjoint = disjoint
        if not self.vocabulary.is_sound():
            disjoint.faulty = True
            self.doubts.disjoints[disjoint] = disjoint.index

    def labelled(self, kind: str, words: list[str]) -> None:
        scanner, scope, vocabulary = self.scanner, self.scope, self.vocabulary
        opener = scanner.end
        statement = Statement(self.new_label(kind, words), kind, len(self.statements), scanner.file, opener)
        statement.essential = scope.essential
        statement.disjoint = scope.disjoint
        has_proof = self.read_to("=" if kind == THEOREM else ".", opener) and kind == THEOREM
        vocabulary.read_expression(statement)
        if has_proof:
            statement.proof_start = scanner.resume
            self.read_to(".", opener)
            statement.proof_end = scanner.end
        statement.faulty = not vocabulary.is_sound() or (scope.unsure and not statement.is_hypothesis)
        if statement.is_hypothesis:
            scope.add_hypothesis(statement)
        self.statements.append(statement)
        self.labels.setdefault(statement.label, statement)

    def new_label(self, kind: str, words: list[str]) -> str:
        vocabulary = self.vocabulary
        if not words:
            vocabulary.fault(self.scanner.end, "label-missing", f"${kind} needs a label before it")
            self.faults.any_label_lost = True
            return ""
        label = words.pop()
        self.stray(words)
        if not is_label(label):
            message = f"label {quote(label)} may hold only letters, digits, '-', '_' and '.'"
            vocabulary.word_fault(-1, "label-character", message)
        elif label in self.labels:
            message = f"label {quote(label)} is already in use, at {self.labels[label].place()}"
            vocabulary.word_fault(-1, "label-twice", message)
        elif label in self.symbols:
            message = (
                f"label {quote(label)} is already a math symbol, declared at {self.symbols[label].place()}"
            )
            vocabulary.word_fault(-1, "label-is-symbol", message)
        return label


def is_label(word: str) -> bool:
    return word != "" and not word.strip(LABEL_CHARACTERS)
