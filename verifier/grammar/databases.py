"""What it takes to rebuild the proofs of one database, gathered once."""

from collections.abc import Iterable
from weakref import WeakKeyDictionary

from mmtrace.runtime.diagnostics import Fault, quote
from mmtrace.verifier.database import Database, declarations
from mmtrace.verifier.grammar.productions import Declared, Grammar
from mmtrace.verifier.log import UNKNOWN_LABEL
from mmtrace.verifier.rules import Rule
from mmtrace.verifier.source.statements import AXIOM, THEOREM, Statement


class RestsOnFault(Exception):
    """A proof needs a statement that has no sure meaning. The database's own errors say why."""


class Language:
    """A database's grammar, variables and assertions. It is whole when made, so threads may share it."""

    def __init__(self, database: Database) -> None:
        statements = declarations(database).statements
        self.labels = declarations(database).labels
        self.floats: dict[str, list[Statement]] = {}
        self.grammar = Grammar(self._sure_rule)
        for statement in statements:
            if statement.variable:
                self.floats.setdefault(statement.variable, []).append(statement)
        typecodes = {each.expr.partition(" ")[0] for floats in self.floats.values() for each in floats}
        for statement in statements:
            typecode = statement.expr.partition(" ")[0]
            if not statement.is_hypothesis and typecode in typecodes:
                is_derived = statement.kind == THEOREM and not has_unknown_step(statement)
                declared = Declared(statement.label, statement.index, statement.kind == AXIOM, is_derived)
                self.grammar.declare(typecode, declared)
        for typecode in typecodes:
            self.grammar.sort(typecode)

    def _sure_rule(self, label: str) -> Rule | None:
        statement = self.labels[label]
        return None if statement.faulty or statement.is_hypothesis else statement.as_rule()

    def rule(self, theorem: Statement, label: str) -> Rule:
        """The assertion that the proof of `theorem` may cite as `label`."""
        statement = self.labels.get(label)
        if statement is None:
            raise Fault("label-unknown", f"no statement has the label {quote(label)}")
        if statement.is_hypothesis:
            raise Fault("hypothesis-inactive", f"{quote(label)} is no hypothesis of this theorem")
        if statement.index == theorem.index:
            raise Fault("cites-itself", "the proof cites the theorem that it proves")
        if statement.index > theorem.index:
            raise Fault("cites-later", f"{quote(label)} comes after this theorem")
        if statement.faulty:
            raise RestsOnFault
        return statement.as_rule()

    def dummies(self, theorem: Statement, symbols: Iterable[str]) -> list[Statement]:
        """The active `$f` of each variable among `symbols` that is not one of the theorem's own."""
        others = (self.floats.keys() & symbols) - {each.variable for each in theorem.mandatory()}
        found = [each for name in others for each in self.floats[name] if each.is_active_at(theorem)]
        if any(each.faulty for each in found):
            raise RestsOnFault
        return sorted(found, key=lambda each: each.index)


_LANGUAGES: WeakKeyDictionary[Database, Language] = WeakKeyDictionary()


def language_of(database: Database) -> Language:
    if database not in _LANGUAGES:
        _LANGUAGES[database] = Language(database)
    return _LANGUAGES[database]


def has_unknown_step(theorem: Statement) -> bool:
    return UNKNOWN_LABEL in theorem.proof_text()
