"""Parse a formula into a tree, if it has exactly one parse. Any other formula is left to `grammar/chart.py`.

A tree is a number in `Pairs`. That of `( ph -> ps )` is the pair (arguments, wi), where the arguments are
((NONE, tree of ps), tree of ph). That of `ph` is (NONE, wph).

The parser goes from left to right, and lists the phrases that end at each symbol. Those that end earlier are
all known by then, so it matches productions backwards, with no guess and no recursion. What it finds depends
only on the symbols so far, so it can skip the start that a formula shares with the last one.
"""

from typing import Final, final

from librt.vecs import append, extend, vec
from mypy_extensions import i32, i64

from mmtrace.verifier.packed import tables as t
from mmtrace.verifier.packed.names import NONE, Handover, Numbering, filled
from mmtrace.verifier.packed.pairs import Pairs
from mmtrace.verifier.packed.tables import Tables

# The columns of a phrase.
_LEFT: Final = 0  # the position just before its first symbol
_TYPECODE: Final = 1
_TREE: Final = 2
_PHRASE: Final = 3

# The columns of a production.
_STATEMENT: Final = 0
_SORT: Final = 1  # its typecode
_PLACE: Final = 2
_NEXT: Final = 3  # another with the same symbols and another typecode, or NONE

# The columns of a node of the trie.
_ENDING: Final = 0  # the offset of a production that is whole there, or NONE
_FILTER: Final = 1  # a bit for each of its edges, which spares most look-ups that would find none
_NODE: Final = 2
_FILTER_BITS: Final = 61

_ROOT: Final = NONE
_PHRASES_PER_SYMBOL: Final = 8  # a real grammar makes about two
_MOST_PENDING: Final = 3 * 100


@final
class Parser:
    """Productions share their ends in a trie, whose nodes are the numbers of `edges`.

    The edge for a constant is twice its name, and that for a variable is twice its typecode plus one.
    """

    def __init__(self, tables: Tables) -> None:
        self.tables = tables
        self.edges = Pairs()
        self.nodes = vec[i64]([NONE, 0])  # the root's row comes first
        self.productions = vec[i64]()
        # The formula in hand.
        self.symbols = vec[i32]()
        self.before: i64 = 0
        self.phrases = vec[i64]()
        self.offsets = vec[i64]([0])  # by position: that of the first phrase that ends there
        self.first: i64 = 0  # that offset, for the position in hand
        self.used: i64 = 0  # of `phrases`
        self.pending = filled(_MOST_PENDING, 0)  # a node, a position and the arguments, for each match begun

    def add(self, axiom: i64, place: i64, floats: Numbering) -> None:
        """Learn a production. `floats` has the `$f` of each of its variables."""
        tables = self.tables
        node: i64 = _ROOT
        for at in range(tables.get(axiom, t.END) - 1, tables.get(axiom, t.START), -1):
            symbol = i64(tables.runs[at])
            floating = floats.get(symbol)
            edge = 2 * symbol if floating < 0 else 2 * tables.typecode(floating) + 1
            self.nodes[(node + 1) * _NODE + _FILTER] |= i64(1) << edge % _FILTER_BITS
            node = self.edges.add(node, edge)
            if (node + 1) * _NODE == len(self.nodes):
                self.nodes = append(append(self.nodes, NONE), 0)
        if node == _ROOT:  # an empty phrase would end everywhere
            raise Handover
        ending = (node + 1) * _NODE + _ENDING
        other = self.nodes[ending]
        while other != NONE and self.productions[other + _SORT] != tables.typecode(axiom):
            other = self.productions[other + _NEXT]
        if other == NONE:  # of two that are alike, the chart takes the first too
            row = len(self.productions)
            for value in (axiom, tables.typecode(axiom), place, self.nodes[ending]):
                self.productions = append(self.productions, value)
            self.nodes[ending] = row

    def room(self, length: i64) -> vec[i32]:
        """Where the caller puts the symbols of a formula, typecode first, before it calls `parse`."""
        while len(self.symbols) < length:
            more = len(self.symbols) + 1
            self.symbols = extend(self.symbols, filled(more, 0))
            self.offsets = extend(self.offsets, vec[i64]([0] * more))
            self.phrases = extend(self.phrases, vec[i64]([0] * (more * _PHRASES_PER_SYMBOL * _PHRASE)))
        return self.symbols

    def parse(self, shared: i64, length: i64, floats: Numbering, before: i64, trees: Pairs) -> i64:
        """The tree of all but the typecode, by the productions before that place.

        The first `shared` symbols, and the other arguments, must be those of the last call.
        """
        self.before = before
        self.used = self.offsets[shared]
        for position in range(max(shared, 1), length):
            self.first = self.used
            symbol = i64(self.symbols[position])
            floating = floats.get(symbol)
            if floating >= 0:
                self.found(position - 1, self.tables.typecode(floating), trees.add(NONE, floating))
            node = self.edge(_ROOT, 2 * symbol)
            if node >= 0:
                self.match(node, position - 1, NONE, trees)
            # Each phrase that ends here may in turn be the last part of a longer one.
            phrase = self.first
            while phrase < self.used:
                node = self.edge(_ROOT, 2 * self.phrases[phrase + _TYPECODE] + 1)
                if node >= 0:
                    arguments = trees.add(NONE, self.phrases[phrase + _TREE])
                    self.match(node, self.phrases[phrase + _LEFT], arguments, trees)
                phrase += _PHRASE
            self.offsets[position + 1] = self.used
        return self.only_whole(length)

    def edge(self, node: i64, edge: i64) -> i64:
        """The node that it leads to; negative if there is none."""
        if self.nodes[(node + 1) * _NODE + _FILTER] >> edge % _FILTER_BITS & 1:
            return self.edges.find(node, edge)
        return NONE

    def match(self, node: i64, at: i64, arguments: i64, trees: Pairs) -> None:
        """Find all the ways to finish a production that has been read back to `node`; `at` comes next."""
        phrases, offsets, productions, pending = self.phrases, self.offsets, self.productions, self.pending
        top: i64 = 0
        while node >= 0 or top:
            if node < 0:
                top -= 3
                node, at, arguments = i64(pending[top]), i64(pending[top + 1]), i64(pending[top + 2])
            row = self.nodes[(node + 1) * _NODE + _ENDING]
            while row != NONE:
                if productions[row + _PLACE] < self.before:
                    tree = trees.add(arguments, productions[row + _STATEMENT])
                    self.found(at, productions[row + _SORT], tree)
                row = productions[row + _NEXT]
            if at == 0:
                node = NONE
                continue
            for phrase in range(offsets[at], offsets[at + 1], _PHRASE):
                branch = self.edge(node, 2 * phrases[phrase + _TYPECODE] + 1)
                if branch >= 0:
                    if top == _MOST_PENDING:
                        raise Handover
                    pending[top] = i32(branch)
                    pending[top + 1] = i32(phrases[phrase + _LEFT])
                    pending[top + 2] = i32(trees.add(arguments, phrases[phrase + _TREE]))
                    top += 3
            node = self.edge(node, 2 * i64(self.symbols[at]))
            at -= 1

    def found(self, left: i64, typecode: i64, tree: i64) -> None:
        """Record a phrase that ends at the current position."""
        phrases, first, used = self.phrases, self.first, self.used
        for phrase in range(first, used, _PHRASE):
            if phrases[phrase + _LEFT] == left and phrases[phrase + _TYPECODE] == typecode:  # a second parse
                raise Handover
        if used - first == _PHRASES_PER_SYMBOL * _PHRASE:
            raise Handover
        phrases[used + _LEFT] = left
        phrases[used + _TYPECODE] = typecode
        phrases[used + _TREE] = tree
        self.used = used + _PHRASE

    def only_whole(self, length: i64) -> i64:
        tree: i64 = NONE
        for phrase in range(self.offsets[length - 1], self.offsets[length], _PHRASE):
            if self.phrases[phrase + _LEFT] == 0:
                if tree != NONE:
                    raise Handover
                tree = self.phrases[phrase + _TREE]
        if tree == NONE:
            raise Handover
        return tree
