"""Find, among many patterns, those that a formula fits.

Patterns are spelled in prefix order, and those that begin alike share a path. A node sorts what lies below it
only when a walk first reaches it, so a draft pays only for the part of the library that it resembles.
"""

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i32, i64

from mmtrace.importer.drafts.search.lemmas import Lemma, Plan
from mmtrace.importer.drafts.search.terms import Term

_NEXT_PREMISE: Final = 0  # a code that is no production's; variables have negative ones
_NEVER: Final = 1 << 60


@final
class Entry:
    """Patterns spelled as codes. Slot `n` is `~(2n)` where it first occurs, and then `~(2n + 1)`."""

    def __init__(self, lemma: Lemma, plan: Plan | None, codes: vec[i32]) -> None:
        self.lemma = lemma
        self.plan = plan
        self.codes = codes


@final
class Node:
    def __init__(self, depth: i64, code: i64) -> None:
        self.depth = depth
        self.code = code  # the code that leads here
        self.place: i64 = _NEVER  # the earliest place of any lemma below
        self.cost: i64 = _NEVER  # the least cost of any lemma below
        self.entries: list[Entry] = []  # all below it; once it is sorted, those that end here
        self.is_sorted = False
        self.by_op: dict[int, Node] | None = None
        self.variables: list[Node] | None = None
        self.next_premise: Node | None = None

    def add(self, entry: Entry) -> None:
        self.entries.append(entry)
        self.place = min(self.place, entry.lemma.place)
        self.cost = min(self.cost, entry.lemma.cost)

    def sort(self) -> None:
        children: dict[int, Node] = {}
        ending: list[Entry] = []
        for entry in self.entries:
            if self.depth == len(entry.codes):
                ending.append(entry)
                continue
            code = i64(entry.codes[self.depth])
            child = children.get(code)
            if child is None:
                child = children[code] = Node(self.depth + 1, code)
            child.add(entry)
        self.next_premise = children.pop(_NEXT_PREMISE, None)
        self.variables = [child for child in children.values() if child.code < 0] or None
        self.by_op = {key: child for key, child in children.items() if child.code > 0} or None
        self.entries = ending
        self.is_sorted = True


def pattern_entry(lemma: Lemma, patterns: list[Term]) -> Entry:
    """An entry for patterns that are matched together.

    Slots are renumbered in the order in which they occur, so that more entries share a path.
    """
    codes = vec[i32]()
    slots: dict[int, int] = {}
    for pattern in patterns:
        codes = _spelled(codes, pattern, slots, True)
    return Entry(lemma, None, codes)


def plan_entry(plan: Plan) -> Entry:
    """An entry for the premises that a plan matches, once the conclusion has bound its slots."""
    codes = vec[i32]()
    slots = {slot: slot for slot in range(plan.lemma.conclusion.variables.bit_length())}
    for premise in plan.matched:
        codes = _spelled(append(codes, _NEXT_PREMISE), premise, slots, False)
    return Entry(plan.lemma, plan, codes)


def _spelled(codes: vec[i32], pattern: Term, slots: dict[int, int], renumber: bool) -> vec[i32]:
    if pattern.op < 0:
        slot = int(~pattern.op)
        if slot in slots:
            return append(codes, i32(~(2 * slots[slot] + 1)))
        slots[slot] = len(slots) if renumber else slot
        return append(codes, i32(~(2 * slots[slot])))
    codes = append(codes, i32(pattern.op))
    for part in pattern.parts:
        codes = _spelled(codes, part, slots, renumber)
    return codes


class Walk:
    """Goes down every path that fits. A subclass says what to do where patterns end."""

    def __init__(self, before: i64) -> None:
        self.before = before  # lemmas from this place on are passed over
        self.ceiling: i64 = _NEVER  # and so are those that cost more
        self.values: list[Term] = []
        self.work: i64 = 0
        self.limit: i64 = _NEVER  # the walk stops when `work` passes this

    def walk(self, node: Node | None, subject: list[Term], at: i64) -> None:
        """`subject` is a formula in prefix order, which is matched up to `at`."""
        values = self.values
        while node is not None and node.place < self.before and node.cost <= self.ceiling:
            self.work += 1
            if self.work > self.limit:
                return
            if not node.is_sorted:
                node.sort()
            if at == len(subject):
                self.arrive(node)
                return
            term = subject[at]
            by_op, variables = node.by_op, node.variables
            node = None if by_op is None else by_op.get(term.op)
            following = at + 1
            if variables is not None:
                for child in variables:
                    slot = ~child.code >> 1
                    if ~child.code & 1 and values[slot] is not term:
                        continue
                    if node is not None:  # the more specific path goes first
                        self.walk(node, subject, following)
                    while slot >= len(values):
                        values.append(term)
                    values[slot] = term
                    node, following = child, at + term.size
            at = following

    def arrive(self, node: Node) -> None:
        raise NotImplementedError


@final
class Leaves(Walk):
    """Collects the nodes at which the patterns that fit a formula end, the more specific first."""

    def __init__(self, before: i64) -> None:
        super().__init__(before)
        self.found: list[Node] = []

    def of(self, root: Node, subject: list[Term]) -> list[Node]:
        self.found = []
        self.walk(root, subject, 0)
        return self.found

    def arrive(self, node: Node) -> None:
        self.found.append(node)
