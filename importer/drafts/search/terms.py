"""Formulas as trees in which equal parts are one object, so that comparing two is a single test."""

from typing import Final, final

from mypy_extensions import i64

SEQUENCE: Final = 0
"""The `op` of a formula that is kept as a flat list of symbols, because it has no single parse."""
_HASH_MASK: Final = (1 << 30) - 1


@final
class Term:
    """A syntax axiom, numbered `op`, applied to `parts`. A formula's root stands for its typecode.

    The formulas of an assertion are *patterns*. Their variables are numbered, and the variable in
    slot `n` has the `op` `~n`. The variables of a draft are never substituted, so they act as constants.
    """

    __slots__ = ("depth", "flat", "hash", "known", "next", "novelty", "op", "parts", "size", "variables")

    def __init__(self, op: i64, parts: "list[Term]", hashed: i64) -> None:
        self.op = op
        self.parts = parts
        self.hash = hashed
        self.next: Term | None = None  # in its chain of the hash table
        self.size: i64 = 1
        self.depth: i64 = 1
        self.novelty: i64 = 0  # how many of its nodes occur nowhere in the draft
        self.variables = 0  # the set of its variables, as bits
        self.known = False  # whether it is proved, or may be assumed
        self.flat: list[Term] | None = None
        for part in parts:
            self.size += part.size
            self.depth = max(self.depth, part.depth + 1)
            self.novelty += part.novelty
            self.variables |= part.variables

    def nodes(self) -> "list[Term]":
        """All its subtrees in prefix order, so the one at index `i` ends at `i + size`."""
        flat = self.flat
        if flat is None:
            flat = []
            add_nodes(self, flat)
            self.flat = flat
        return flat


NOTHING: Final = Term(SEQUENCE, [], 0)
"""Stands for a variable with no value yet, and for a term that has not been made."""
_NO_PARTS: Final[list[Term]] = []


@final
class Terms:
    """A hash table that makes each term once. The parts of the next term are pushed on a stack first."""

    def __init__(self) -> None:
        self.table: list[Term | None] = [None] * 256
        self.count: i64 = 0
        self.stack: list[Term] = []
        self.top: i64 = 0
        self.is_draft_read = False  # what is made after that is novel
        self.work: i64 = 0
        self.size: i64 = 0  # this and the next describe the result of `measure`
        self.novelty: i64 = 0

    def push(self, term: Term) -> None:
        if self.top < len(self.stack):
            self.stack[self.top] = term
        else:
            self.stack.append(term)
        self.top += 1

    def pop(self, op: i64, base: i64, create: bool) -> Term:
        """The term whose parts are on the stack from `base` up. Without `create`, it may be NOTHING."""
        stack, count = self.stack, self.top - base
        self.top = base
        self.work += 1
        hashed = (op * 0x2545F491 + 1) & _HASH_MASK
        for at in range(base, base + count):
            hashed = (hashed * 0x01000193 + stack[at].hash) & _HASH_MASK
            hashed ^= hashed >> 13
        term = self.table[hashed & (len(self.table) - 1)]
        while term is not None:
            if term.hash == hashed and term.op == op and len(term.parts) == count:
                same: i64 = 0
                while same < count and term.parts[same] is stack[base + same]:
                    same += 1
                if same == count:
                    return term
            term = term.next
        if not create:
            return NOTHING
        return self.add(Term(op, stack[base : base + count] if count else _NO_PARTS, hashed))

    def add(self, term: Term) -> Term:
        if term.op < 0:
            term.variables = 1 << int(~term.op)
        elif self.is_draft_read and term.parts:
            term.novelty += len(term.parts) if term.op == SEQUENCE else 1
        self.count += 1
        if self.count > len(self.table):
            self.table = _rehashed(self.table)
        _link(self.table, term)
        return term

    def make(self, op: i64, parts: list[Term]) -> Term:
        base = self.top
        for part in parts:
            self.push(part)
        return self.pop(op, base, True)

    def slot(self, number: i64) -> Term:
        """The variable of a pattern."""
        return self.pop(~number, self.top, True)

    def fill(self, pattern: Term, values: list[Term]) -> Term:
        """The pattern with the value of each slot put in."""
        if pattern.op < 0:
            return values[~pattern.op]
        base = self.top
        for part in pattern.parts:
            if pattern.op == SEQUENCE and part.op < 0:
                for symbol in values[~part.op].parts:
                    self.push(symbol)
            else:
                self.push(self.fill(part, values))
        return self.pop(pattern.op, base, True)

    def find(self, pattern: Term, values: list[Term]) -> Term:
        """Like `fill`, but gives NOTHING for a tree that does not exist yet."""
        if pattern.op < 0:
            return values[~pattern.op]
        if pattern.op == SEQUENCE:
            return self.fill(pattern, values)
        base = self.top
        for part in pattern.parts:
            found = self.find(part, values)
            if found is NOTHING:
                self.top = base
                return NOTHING
            self.push(found)
        return self.pop(pattern.op, base, False)

    def measure(self, pattern: Term, values: list[Term]) -> Term:
        """Like `find`, and sets `size` and `novelty` even so. Most subgoals are only rated, never made."""
        if pattern.op <= SEQUENCE:
            found = self.fill(pattern, values)
            self.size, self.novelty = found.size, found.novelty
            return found
        base = self.top
        size: i64 = 1
        novelty: i64 = 1 if pattern.parts else 0
        exists = True
        for part in pattern.parts:
            found = self.measure(part, values)
            size += self.size
            novelty += self.novelty
            exists = exists and found is not NOTHING
            self.push(found)
        found = self.pop(pattern.op, base, False) if exists else NOTHING
        self.top = base
        self.size, self.novelty = size, novelty if found is NOTHING else found.novelty
        return found


def _link(table: list[Term | None], term: Term) -> None:
    at = term.hash & (len(table) - 1)
    term.next = table[at]
    table[at] = term


def _rehashed(old: list[Term | None]) -> list[Term | None]:
    table: list[Term | None] = [None] * (4 * len(old))
    for first in old:
        term = first
        while term is not None:
            following = term.next
            _link(table, term)
            term = following
    return table


def add_nodes(term: Term, nodes: list[Term]) -> None:
    nodes.append(term)
    for part in term.parts:
        add_nodes(part, nodes)


def unbound(count: i64) -> list[Term]:
    return [NOTHING] * count


def match(pattern: Term, term: Term, values: list[Term]) -> bool:
    """Whether the tree `term` is an instance of `pattern`. Binds the slots that hold NOTHING."""
    if pattern.op < 0:
        value = values[~pattern.op]
        if value is NOTHING:
            values[~pattern.op] = term
            return True
        return value is term
    if pattern.op != term.op:
        return False
    at: i64 = 0
    while at < len(pattern.parts) and match(pattern.parts[at], term.parts[at], values):
        at += 1
    return at == len(pattern.parts)
