"""What each piece of a database's notation means, for the page to show when a reader points at a symbol."""

from collections.abc import Iterable

from mmtrace.render.comments import Comments
from mmtrace.render.viewer.records import Record
from mmtrace.render.viewer.syntax import Syntax, in_a_sentence
from mmtrace.runtime.diagnostics import printable
from mmtrace.verifier import Database
from mmtrace.verifier.database import declarations
from mmtrace.verifier.dependencies.directives import directives


class Glossary:
    """The syntax of a database, each piece with a sentence on what it is and the label of its definition."""

    def __init__(self, database: Database, comments: Comments) -> None:
        self._database = database
        self._comments = comments
        primitives: set[str] = set()
        named: dict[str, str] = {}
        for directive in directives(database):
            match directive.keyword, directive.arguments:
                case "primitive", labels:
                    primitives.update(labels)
                case "definition", [definition, "for", label]:
                    statement = declarations(database).labels.get(definition)
                    if statement and not statement.is_hypothesis:
                        named[label] = definition
        self.syntax = Syntax(declarations(database).statements, primitives, named)

    def syntax_in(self, formulas: Iterable[str]) -> list[str]:
        """The syntax axioms that the formulas may use: those whose constants all occur in them."""
        symbols = {symbol for formula in formulas for symbol in formula.split()}
        return [label for label, form in self.syntax.forms.items() if form.constants <= symbols]

    def record(self, label: str) -> Record:
        sentence = self._comments.marked_up(in_a_sentence(self._database.description(label) or ""), label)
        return {
            "label": printable(label),
            "expr": printable(self.syntax.forms[label].expr),
            "description": sentence,
            "definitions": self.syntax.definitions[label],
            "axiom": self.syntax.primitives.get(label),
        }
