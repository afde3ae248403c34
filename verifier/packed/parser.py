"""Parse a formula into a tree, if it has exactly one parse. Any other formula is left to `grammar/chart.py`.

A tree is a number in `Pairs`. That of `( ph -> ps )` is the pair (arguments, wi), where the arguments are
((NONE, tree of ph), tree of ps). That of `ph` is (NONE, wph).

The parser goes from right to left, and lists every phrase that starts at each symbol. The phrases that start
further right are all known by then, so a production can be matched with no guess and no recursion.
"""

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i32, i64

from mmtrace.verifier.packed import tables as t
from mmtrace.verifier.packed.names import NONE, Handover, Numbering, filled
from mmtrace.verifier.packed.pairs import Pairs
from mmtrace.verifier.packed.tables import Tables

# The columns of a phrase.
_END: Final = 0
_TYPECODE: Final = 1
_TREE: Final = 2
_PHRASE: Final = 3

# The columns of a production.
_STATEMENT: Final = 0
_SORT: Final = 1  # its typecode
_PLACE: Final = 2
_NEXT: Final = 3  # another with the same symbols and another typecode, or NONE
_PRODUCTION: Final = 4

_ROOT: Final = NONE
_PHRASES_PER_SYMBOL: Final = 8  # a real grammar makes about two
_MOST_PENDING: Final = 3 * 100


@final
class Parser:
    """Productions share their beginnings in a trie, whose nodes are the numbers of `edges`.

    The edge for a constant is twice its name, and that for a variable is twice its typecode plus one.
    """

    def __init__(self, tables: Tables) -> None:
        self.tables = tables
        self.edges = Pairs()
        self.endings = vec[i64]()  # by node: the offset of a production that ends there, or NONE
        self.productions = vec[i64]()
        # The formula in hand.
        self.symbols = vec[i32]()
        self.length: i64 = 0
        self.before: i64 = 0
        self.phrases = vec[i64]()
        self.starts = vec[i64]()  # by position: the offset of the first phrase that starts there
        self.first: i64 = 0  # that offset, for the position in hand
        self.used: i64 = 0  # of `phrases`
        self.pending = filled(_MOST_PENDING, 0)  # a node, a position and the arguments, for each match begun

    def add(self, axiom: i64, place: i64, floats: Numbering) -> None:
        """Learn a production. `floats` has the `$f` of each of its variables."""
        tables = self.tables
        node: i64 = _ROOT
        for at in range(tables.get(axiom, t.START) + 1, tables.get(axiom, t.END)):
            symbol = i64(tables.runs[at])
            floating = floats.get(symbol)
            node = self.edges.add(node, 2 * symbol if floating < 0 else 2 * tables.typecode(floating) + 1)
            if node == len(self.endings):
                self.endings = append(self.endings, NONE)
        if node == _ROOT:  # an empty phrase would start everywhere
            raise Handover
        other = self.endings[node]
        while other != NONE and self.productions[other + _SORT] != tables.typecode(axiom):
            other = self.productions[other + _NEXT]
        if other == NONE:  # of two that are alike, the chart takes the first too
            row = len(self.productions)
            for value in (axiom, tables.typecode(axiom), place, self.endings[node]):
                self.productions = append(self.productions, value)
            self.endings[node] = row

    def room(self, length: i64) -> vec[i32]:
        """Where the caller puts the symbols of a formula, typecode first, before it calls `parse`."""
        if len(self.symbols) < length:
            self.symbols = filled(2 * length, 0)
            self.starts = vec[i64]([0] * (2 * length))
            self.phrases = vec[i64]([0] * (2 * length * _PHRASES_PER_SYMBOL * _PHRASE))
        return self.symbols

    def parse(self, length: i64, floats: Numbering, before: i64, trees: Pairs) -> i64:
        """The tree of all but the typecode, by the productions before that place."""
        self.length, self.before = length, before
        self.used = self.first = 0
        for position in range(length - 1, 0, -1):
            self.starts[position] = self.first = self.used
            symbol = i64(self.symbols[position])
            floating = floats.get(symbol)
            if floating >= 0:
                self.found(position + 1, self.tables.typecode(floating), trees.add(NONE, floating))
            node = self.edges.find(_ROOT, 2 * symbol)
            if node >= 0:
                self.match(node, position + 1, NONE, trees)
            # Each phrase that starts here may in turn be the first part of a longer one.
            phrase = self.first
            while phrase < self.used:
                node = self.edges.find(_ROOT, 2 * self.phrases[phrase + _TYPECODE] + 1)
                if node >= 0:
                    arguments = trees.add(NONE, self.phrases[phrase + _TREE])
                    self.match(node, self.phrases[phrase + _END], arguments, trees)
                phrase += _PHRASE
        return self.only_whole()

    def match(self, node: i64, at: i64, arguments: i64, trees: Pairs) -> None:
        """Find all the ways to finish a production that has been read up to `node` and the position `at`."""
        phrases, starts, productions, pending = self.phrases, self.starts, self.productions, self.pending
        edges = self.edges
        top: i64 = 0
        while node >= 0 or top:
            if node < 0:
                top -= 3
                node, at, arguments = i64(pending[top]), i64(pending[top + 1]), i64(pending[top + 2])
            row = self.endings[node]
            while row != NONE:
                if productions[row + _PLACE] < self.before:
                    tree = trees.add(arguments, productions[row + _STATEMENT])
                    self.found(at, productions[row + _SORT], tree)
                row = productions[row + _NEXT]
            if at == self.length:
                node = NONE
                continue
            for phrase in range(starts[at], starts[at - 1], _PHRASE):
                branch = edges.find(node, 2 * phrases[phrase + _TYPECODE] + 1)
                if branch >= 0:
                    if top == _MOST_PENDING:
                        raise Handover
                    pending[top] = i32(branch)
                    pending[top + 1] = i32(phrases[phrase + _END])
                    pending[top + 2] = i32(trees.add(arguments, phrases[phrase + _TREE]))
                    top += 3
            node = edges.find(node, 2 * i64(self.symbols[at]))
            at += 1

    def found(self, end: i64, typecode: i64, tree: i64) -> None:
        """A phrase at the position in hand."""
        phrases, first, used = self.phrases, self.first, self.used
        for phrase in range(first, used, _PHRASE):
            if phrases[phrase + _END] == end and phrases[phrase + _TYPECODE] == typecode:  # a second parse
                raise Handover
        if used - first == _PHRASES_PER_SYMBOL * _PHRASE:
            raise Handover
        phrases[used + _END] = end
        phrases[used + _TYPECODE] = typecode
        phrases[used + _TREE] = tree
        self.used = used + _PHRASE

    def only_whole(self) -> i64:
        tree: i64 = NONE
        for phrase in range(self.first, self.used, _PHRASE):
            if self.phrases[phrase + _END] == self.length:
                if tree != NONE:
                    raise Handover
                tree = self.phrases[phrase + _TREE]
        if tree == NONE:
            raise Handover
        return tree
