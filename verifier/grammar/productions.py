"""The context-free grammar that a database's assertions make.

`wi $a wff ( ph -> ps ) $.` is a production: it makes a wff of two wffs. So is any assertion with no `$e` and
no variable twice. The productions of a typecode share their beginnings in a tree, so that a parser tries them
all at once. Each has a place in the database's order, and a theorem may use only those before its own.
"""

from collections.abc import Callable
from typing import Final, NamedTuple, final

from mypy_extensions import i64

from mmtrace.verifier.rules import Rule

NEVER: Final = 1 << 60


class Declared(NamedTuple):
    label: str
    place: int
    is_axiom: bool
    is_derived: bool
    """A theorem with a whole proof, which can add nothing to what the axioms give."""


@final
class Production:
    def __init__(self, rule: Rule, place: i64, is_axiom: bool) -> None:
        self.label = rule.label
        self.place = place
        self.is_axiom = is_axiom
        # For each variable, from left to right: the position of its hypothesis.
        self.positions: list[int] = [slot.position for slot in rule.conclusion.slots]
        self.disjoint = rule.disjoint


@final
class Node:
    """A beginning that some productions share. It ends in a constant, or in a variable of `sort`."""

    def __init__(self, place: i64, sort: "Sort | None") -> None:
        self.place = place  # of the first of them
        self.sort = sort
        self.constants: dict[str, Node] = {}
        self.variables: list[Node] = []
        self.productions: list[Production] = []  # that end here, up to the first that has no `$d`
        self.has_disjoint = False  # whether a production with a `$d` begins so

    def after_constant(self, symbol: str, place: i64) -> "Node":
        if symbol not in self.constants:
            self.constants[symbol] = Node(place, None)
        return self.constants[symbol]

    def after_variable(self, sort: "Sort", place: i64) -> "Node":
        for node in self.variables:
            if node.sort is sort:
                return node
        self.variables.append(Node(place, sort))
        return self.variables[-1]


@final
class Sort:
    """A typecode, with a tree of its axioms and another that has its theorems too."""

    def __init__(self, typecode: str) -> None:
        self.typecode = typecode
        self.axioms = Node(0, None)
        self.assertions = Node(0, None)
        self.parts: dict[Sort, int] = {}  # the sorts of its productions' variables, each from which place on
        self.first: i64 = NEVER  # the place of its first production
        self.irregular: list[Declared] = []  # its assertions that are no productions, but may type something
        self.waiting: list[Declared] = []
        self.wanted = False


@final
class Grammar:
    """The productions, by typecode.

    Those of a typecode are read only when it is first wanted, because most assertions have one, such as `|-`,
    that no variable has.

    `rule_of` gives None for an assertion that is faulty.
    """

    def __init__(self, rule_of: Callable[[str], Rule | None]) -> None:
        self.rule_of = rule_of
        self.sorts: dict[str, Sort] = {}
        self.due: list[Sort] = []  # those that are wanted and have assertions waiting
        self.productions: list[Production] = []  # of all sorts, as they were read

    def declare(self, typecode: str, assertion: Declared) -> None:
        """Add an assertion. They must be added in the order of their places."""
        sort = self.named(typecode)
        sort.waiting.append(assertion)
        if sort.wanted:
            self.due.append(sort)

    def sort(self, typecode: str) -> Sort:
        """The sort, with all that has been declared for it and for its parts."""
        sort = self.want(typecode)
        self.read_due()
        return sort

    def read_due(self) -> None:
        while self.due:
            due = self.due.pop()
            waiting, due.waiting = due.waiting, []
            for assertion in waiting:
                self.add(due, assertion)

    def named(self, typecode: str) -> Sort:
        sort = self.sorts.get(typecode)
        if sort is None:
            sort = self.sorts[typecode] = Sort(typecode)
        return sort

    def want(self, typecode: str) -> Sort:
        sort = self.named(typecode)
        if not sort.wanted:
            sort.wanted = True
            self.due.append(sort)
        return sort

    def add(self, sort: Sort, assertion: Declared) -> None:
        rule = self.rule_of(assertion.label)
        if rule is None or rule.essentials or len(rule.conclusion.slots) != rule.arity:
            if not assertion.is_derived:
                sort.irregular.append(assertion)
            return
        sort.first = min(sort.first, assertion.place)
        for typecode in rule.typecodes:
            sort.parts.setdefault(self.want(typecode), assertion.place)
        production = Production(rule, assertion.place, assertion.is_axiom)
        self.productions.append(production)
        self.grow(sort.assertions, rule, production)
        if assertion.is_axiom:
            self.grow(sort.axioms, rule, production)

    def grow(self, node: Node, rule: Rule, production: Production) -> None:
        place = production.place
        for symbol in rule.conclusion.head.split():
            node = node.after_constant(symbol, place)
        for slot in rule.conclusion.slots:
            node = node.after_variable(self.named(rule.typecodes[slot.position]), place)
            node.has_disjoint = node.has_disjoint or bool(rule.disjoint)
            for symbol in slot.tail.split():
                node = node.after_constant(symbol, place)
        if not node.productions or node.productions[-1].disjoint:
            node.productions.append(production)


def irregular_assertions(sort: Sort, before: int) -> list[Declared]:
    """Those before that place that are no productions, and might type a phrase of this sort or a part of one.

    If there are none, what the productions do not derive has no proof of this typecode at all.
    """
    found: list[Declared] = []
    seen = {sort}
    pending = [sort]
    while pending:
        sort = pending.pop()
        found += [each for each in sort.irregular if each.place < before]
        parts = [part for part, place in sort.parts.items() if place < before and part not in seen]
        seen.update(parts)
        pending += parts
    return found
