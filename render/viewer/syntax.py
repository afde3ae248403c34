"""Which axioms of a database are syntax, and which axiom defines each piece of syntax.

`wa $a wff ( ph /\\ ps )` is syntax: it only says how a formula may be written. What it means is said by the
first later axiom that uses it, here `df-an`. The page's scripts parse formulas with the same syntax axioms.
"""

import re
from collections.abc import Collection, Mapping, Sequence

from mmtrace.verifier.source.statements import AXIOM, ESSENTIAL, THEOREM, Statement

_PROVABLE = "|-"
_DEFINITION_LABEL = re.compile(r"(?i)(?:^|[-_.])de?f(?:$|[-_.])")
_SENTENCE = r"""(?:`[^`]*+`|[^`])+?(?:(?<!\b[A-Za-z])[.!?]["')]*+(?=\s+[A-Z(`"])|\Z)"""
# The first sentence, and the second too if it tells how to read the notation aloud.
_OPENING = re.compile(rf"{_SENTENCE}(?:\s+\(?Read\b{_SENTENCE})?")
_PREAMBLE = re.compile(
    r"Extend(?:s|ed)? (?:the |our )?(?:\w+ (?:notation|definition)|definition of an? \w+) "
    r"(?:to include|with|by|to contain) (?=\S)"
)


class Form:
    """The symbols of an axiom, without its typecode."""

    def __init__(self, axiom: Statement) -> None:
        self.label = axiom.label
        self.expr = axiom.expr
        self.is_rule = axiom.essential is not None
        types = {each.variable: f"${_typecode(each)}" for each in axiom.floats}
        self.symbols = axiom.expr.split()[1:]
        self.variables = set(types)
        self.constants = set(self.symbols) - self.variables
        self.shape = f" {' '.join([types.get(each, each) for each in self.symbols])} "
        """With each variable replaced by its type, as in ` ( $wff -> $wff ) `."""

    def equates(self, syntax: "Form") -> bool:
        """Whether it looks like `syntax = ...` or `( syntax <-> ... )`, with every variable on the right."""
        for skipped in (0, 1):
            if self.shape.startswith(" (" * skipped + syntax.shape):
                rest = self.symbols[skipped + len(syntax.symbols) :]
                return bool(rest) and rest[0] in self.constants and self.variables <= set(rest)
        return False


class Syntax:
    """`primitives` and `named` are what the database's `$j` comments say: which syntax axioms have no
    definition, and which statement defines one.
    """

    def __init__(
        self, statements: Sequence[Statement], primitives: Collection[str], named: Mapping[str, str]
    ) -> None:
        self.forms: dict[str, Form] = {}
        """The syntax axioms, by label."""
        self.definitions: dict[str, list[str]] = {}
        """What defines each."""
        self.primitives: dict[str, str] = {}
        """Those that get their meaning from axioms, each with the first such axiom."""
        self._declared_primitive = primitives
        self._has_prefixes = any(each.label.startswith("df-") for each in statements)
        self._unused: dict[str, Form] = {}
        self._new_constants: dict[str, set[str]] = {}
        seen: set[str] = set()
        logical = _logical_typecodes(statements)
        for axiom in (each for each in statements if each.kind == AXIOM and not each.faulty):
            form = Form(axiom)
            if _typecode(axiom) in logical or form.is_rule:
                self._use(form)
            else:
                self.forms[form.label] = self._unused[form.label] = form
                self.definitions[form.label] = [named[form.label]] if form.label in named else []
                self._new_constants[form.label] = form.constants - seen
                seen |= form.constants
        self._defining = {label for labels in self.definitions.values() for label in labels}

    def kind(self, axiom: str) -> str:
        """What a `$a` statement is called: "syntax", "definition" or "axiom"."""
        if axiom in self.forms:
            return "syntax"
        return "definition" if axiom in self._defining or axiom.startswith("df-") else "axiom"

    def _use(self, axiom: Form) -> None:
        """Note the syntax that a logical axiom is the first to use."""
        places = {label: self._place(syntax, axiom) for label, syntax in self._unused.items()}
        new = sorted((label for label in places if places[label] >= 0), key=places.__getitem__)
        definable = [label for label in new if label not in self._declared_primitive]
        if not definable and axiom.label.startswith("df-"):
            # It extends a primitive, as df-cleq extends `=` from sets to classes.
            forms = [self.forms[label] for label in self.primitives]
            definable = [each.label for each in forms if each.variables and axiom.equates(each)]
        if definable and self._is_definition(axiom, self.forms[definable[0]]):
            # What stands leftmost is being defined. Any other new syntax waits for its own axiom.
            if axiom.label not in self.definitions[definable[0]]:
                self.definitions[definable[0]].append(axiom.label)
            self._unused.pop(definable[0], None)
            return
        for label in new:
            del self._unused[label]
            if not self.definitions[label]:
                self.primitives[label] = axiom.label

    def _place(self, syntax: Form, axiom: Form) -> int:
        """Where the axiom uses the syntax, or -1. `( A F B )` has no constant of its own, only a shape."""
        if not syntax.constants <= axiom.constants:
            return -1
        new = self._new_constants[syntax.label]
        return min(axiom.shape.find(f" {each} ") for each in new) if new else axiom.shape.find(syntax.shape)

    def _is_definition(self, axiom: Form, syntax: Form) -> bool:
        """A label such as `df-an` or `ax-1` decides. In a database without those, the shape does."""
        if _DEFINITION_LABEL.search(axiom.label):
            return True
        if self._has_prefixes or axiom.label.startswith("ax") or axiom.is_rule:
            return False
        return axiom.equates(syntax) and axiom.shape.count(syntax.shape) == 1


def _logical_typecodes(statements: Sequence[Statement]) -> set[str]:
    """The typecodes that assert something: those of hypotheses and theorems, unless variables have them."""
    asserted = {_typecode(each) for each in statements if each.kind in (ESSENTIAL, THEOREM)}
    types = {_typecode(each) for each in statements if each.variable}
    return (asserted or {_typecode(each) for each in statements}) - types | {_PROVABLE}


def _typecode(statement: Statement) -> str:
    return statement.expr.partition(" ")[0]


def in_a_sentence(description: str) -> str:
    """What the description of a syntax axiom says that the notation is.

    >>> in_a_sentence("Extend class notation to include the sum ` A. x ` of p. 3. More. (Contributed by X.)")
    'The sum ` A. x ` of p. 3.'
    """
    paragraph = description.partition("\n\n")[0].partition("(Contributed by")[0].strip()
    opening = _OPENING.match(paragraph)
    sentence = opening[0] if opening else paragraph
    if preamble := _PREAMBLE.match(sentence):
        rest = sentence[preamble.end() :]
        # "vector" gets a capital, but a name such as "pGrp" stays as it is.
        return rest[0].upper() + rest[1:] if rest.split()[0].islower() else rest
    return sentence
