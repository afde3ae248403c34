"""The grammar and the assertions of one database, gathered once for rebuilding any of its proofs.

The machine takes the rules and the dummy variables from here on trust, so this module is part of what to
audit.
"""

from collections.abc import Iterable
from weakref import WeakKeyDictionary, ref

from mmtrace.runtime.diagnostics import Fault, quote
from mmtrace.verifier.database import Database, catalogue, declarations
from mmtrace.verifier.grammar.productions import Declared, Grammar
from mmtrace.verifier.log import UNKNOWN_LABEL
from mmtrace.verifier.proofs.citing import citable
from mmtrace.verifier.rules import Rule
from mmtrace.verifier.source.statements import AXIOM, FLOATING, THEOREM, Statement


class RestsOnFault(Exception):
    """A proof needs a statement that is faulty. The database's own errors say why."""


class Language:
    """A database's grammar, variables and assertions. It never changes, so threads may share it."""

    def __init__(self, database: Database) -> None:
        self.catalogue = statements = catalogue(database)
        self._database = ref(database)  # the cache below must not keep it alive
        self.floats: dict[str, list[Statement]] = {}
        self.grammar = Grammar(self._sure_rule)
        for statement in map(statements.at, statements.numbers(FLOATING)):
            if statement.variable:
                self.floats.setdefault(statement.variable, []).append(statement)
        typecodes = {statements.typecode(each.index) for floats in self.floats.values() for each in floats}
        for number in statements.numbers(AXIOM + THEOREM):
            if (typecode := statements.typecode(number)) in typecodes:
                statement = statements.at(number)
                is_derived = statement.kind == THEOREM and not has_unknown_step(statement)
                declared = Declared(statement.label, number, statement.kind == AXIOM, is_derived)
                self.grammar.declare(typecode, declared)
        for typecode in sorted(typecodes):
            self.grammar.sort(typecode)

    @property
    def labels(self) -> dict[str, Statement]:
        """All the statements at once. `catalogue.find` is far cheaper for a few."""
        database = self._database()
        assert database is not None
        return declarations(database).labels

    def _sure_rule(self, label: str) -> Rule | None:
        statement = self.catalogue.find(label)
        return (
            None if statement is None or statement.faulty or statement.is_hypothesis else statement.as_rule()
        )

    def rule(self, theorem: Statement, label: str) -> Rule:
        """The assertion that the proof of `theorem` may cite as `label`."""
        found = self.catalogue.find(label)
        if found is not None and found.is_hypothesis:
            raise Fault("hypothesis-inactive", f"{quote(label)} is no hypothesis of this theorem")
        statement = citable(theorem, label, found)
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
