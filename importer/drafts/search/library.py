"""The assertions of a database as trees, indexed by their conclusions."""

from typing import Final, final

from mmtrace.importer.drafts.search.lemmas import Lemma, main_plan
from mmtrace.importer.drafts.search.parsing import Parser, Syntax
from mmtrace.importer.drafts.search.terms import NOTHING, Term, Terms
from mmtrace.importer.drafts.search.tries import Node, pattern_entry, plan_entry
from mmtrace.verifier.catalogue import Catalogue
from mmtrace.verifier.source.statements import AXIOM, ESSENTIAL, FLOATING, THEOREM, Statement

_VOTERS: Final = 20  # assertions that decide which sort follows a typecode such as `|-`


@final
class Library:
    """The index of a database's assertions. It holds nothing of any draft, so all drafts share one."""

    def __init__(self, catalogue: Catalogue) -> None:
        self.statements = [catalogue.at(number) for number in catalogue.numbers(AXIOM + THEOREM)]
        self.end = len(catalogue.numbers(AXIOM + THEOREM + FLOATING + ESSENTIAL))  # the place after them all
        self.syntax = Syntax()
        self.terms = Terms()
        self.has_loose_statements = False  # some have no single parse, so trees do not show all that fits
        for number in catalogue.numbers(FLOATING):
            self.syntax.sort(typecode_of(catalogue.at(number)))
        self.read_syntax()
        self.lemmas: dict[str, Lemma] = {}
        self.conclusions = Node(0, 0)
        self.premises: dict[Node, Node] = {}  # for each leaf of `conclusions`, a trie of main plans
        for statement in self.statements:
            if not statement.faulty:
                self.add(statement)

    def read_syntax(self) -> None:
        by_typecode: dict[str, list[Statement]] = {}
        for statement in self.statements:
            if not statement.faulty:
                by_typecode.setdefault(typecode_of(statement), []).append(statement)
        for typecode, statements in by_typecode.items():
            # No variable of ql.mm is a wff, yet its wff axioms are syntax: nothing is ever inferred there.
            if typecode in self.syntax.sorts or all(map(_is_bare_axiom, statements)):
                for statement in filter(_is_bare_axiom, statements):
                    self.add_production(statement)
        for typecode, sort in self.syntax.sorts.items():
            self.syntax.add_root(typecode, sort)
        for typecode, statements in by_typecode.items():
            if typecode not in self.syntax.sorts:
                votes = [self.votes(sort, statements[:_VOTERS]) for sort in range(len(self.syntax.sorts))]
                self.syntax.add_root(typecode, votes.index(max(votes)) if votes else 0)

    def add_production(self, axiom: Statement) -> None:
        symbols = axiom.expr.split(" ")
        typecodes = {each.variable: typecode_of(each) for each in axiom.floats}
        if len(symbols) > 1 and all(symbols.count(variable) == 1 for variable in typecodes):
            self.syntax.add_axiom(symbols, typecodes)
        else:
            self.note_loose(axiom)

    def votes(self, sort: int, statements: list[Statement]) -> int:
        parses = [self.parser(each, {}).parse_as(sort, each.expr.split(" ")) for each in statements]
        return len([parse for parse in parses if parse is not NOTHING])

    def parser(self, statement: Statement, leaves: dict[str, Term]) -> Parser:
        sorts = {each.variable: self.syntax.sorts[typecode_of(each)] for each in statement.floats}
        return Parser(self.syntax, self.terms, sorts, leaves)

    def add(self, statement: Statement) -> None:
        leaves: dict[str, Term] = {}
        conclusion = self.parser(statement, leaves).parse(statement.expr.split(" "))
        if conclusion is NOTHING:
            self.note_loose(statement)
            return
        lemma = self.lemmas[statement.label] = Lemma(statement, conclusion, len(leaves))
        lemma.names = list(leaves)
        self.conclusions.add(pattern_entry(lemma, [conclusion]))
        if statement.kind == AXIOM and not self.complete(lemma):
            self.note_loose(statement)

    def note_loose(self, assertion: Statement) -> None:
        self.has_loose_statements = True
        for statement in [assertion, *essentials(assertion)]:
            variables = {each.variable for each in statement.floats}
            self.syntax.constants.update(set(statement.expr.split(" ")) - variables)

    def complete(self, lemma: Lemma) -> bool:
        """Parse the premises, if that is still to do. Returns whether they have trees."""
        if not lemma.is_whole:
            leaves = {name: self.terms.slot(slot) for slot, name in enumerate(lemma.names)}
            premises = [
                self.parser(each, leaves).parse(each.expr.split(" ")) for each in essentials(lemma.statement)
            ]
            lemma.is_usable = all(premise is not NOTHING for premise in premises)
            set_premises(lemma, premises, list(leaves))
        return lemma.is_usable

    def premises_at(self, leaf: Node) -> Node:
        root = self.premises.get(leaf)
        if root is None:
            root = Node(0, 0)
            for entry in leaf.entries:
                if self.complete(entry.lemma):
                    root.add(plan_entry(main_plan(entry.lemma)))
            self.premises[leaf] = root
        return root


def set_premises(lemma: Lemma, premises: list[Term], names: list[str]) -> None:
    """Finish the lemma of an assertion, whose variables are `names`."""
    slots = {name: slot for slot, name in enumerate(names)}
    pairs = {
        (slots[first], slots[second]): None
        for group in lemma.statement.groups(slots)
        for at, first in enumerate(group)
        for second in group[:at]
    }
    lemma.premises = premises
    lemma.names = names
    lemma.width = len(names)
    lemma.disjoint = list(pairs)
    lemma.is_whole = True


def essentials(assertion: Statement) -> list[Statement]:
    return [each for each in assertion.mandatory() if each.kind == ESSENTIAL]


def typecode_of(statement: Statement) -> str:
    end = statement.expr.find(" ")
    return statement.expr if end < 0 else statement.expr[:end]


def _is_bare_axiom(statement: Statement) -> bool:
    return statement.kind == AXIOM and statement.essential is None
