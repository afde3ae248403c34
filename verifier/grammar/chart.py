"""A parser for any context-free grammar: ambiguous, left-recursive, or with empty productions.

A phrase is a stretch of symbols that has a typecode, or sort. Like Earley's parser, this one looks for each
sort at each position only once, and gives each phrase found there to every production that needs it, now or
later. So the work can be done in any order. It goes depth first, because one derivation is enough, and in an
ambiguous grammar the first is usually found long before all the others.
"""

from typing import Final, final

from mypy_extensions import i64

from mmtrace.runtime.diagnostics import Fault
from mmtrace.verifier.grammar.derivations import Derivation
from mmtrace.verifier.grammar.productions import Node, Production, Sort
from mmtrace.verifier.grammar.restrictions import Restrictions

MOVE: Final = 25
"""How many characters of the limit proof-size one move of the parser counts for."""
# Moves for each symbol, beyond which trying each possible end is cheaper than filling the chart.
_PATIENCE: Final = 100


@final
class Budget:
    """How much more work the parser may do for one proof, in the moves that docs/limits.md defines."""

    def __init__(self, proof_size: int) -> None:
        self.limit = proof_size
        self.moves: i64 = min(proof_size // MOVE, 1 << 60)

    def spend(self, moves: i64) -> None:
        self.moves -= moves
        if self.moves < 0:
            message = (
                f"typing this proof takes more than {self.limit // MOVE:,} moves of the parser, each of "
                f"which counts as {MOVE} of the proof size; raise it with --limit proof-size=N"
            )
            raise Fault("limit-proof-size", message)


@final
class Given:
    """A hypothesis of the theorem. It shows that its symbols have its typecode, with no production."""

    def __init__(self, typecode: str, symbols: list[str], derivation: Derivation) -> None:
        self.typecode = typecode
        self.symbols = symbols
        self.derivation = derivation


@final
class Phrase:
    """A stretch of symbols that has a sort.

    It comes from a hypothesis, or from a production whose last variable `item` has taken.
    """

    def __init__(
        self, search: "Search", end: i64, production: Production | None, item: "Item | None"
    ) -> None:
        self.sort = search.sort
        self.start = search.start
        self.end = end
        self.production = production
        self.item = item
        self.derivation: Derivation | None = None
        self.next = search.found


@final
class Search:
    """The search for one sort from one position. Its lists are linked, since most have one member or none."""

    def __init__(self, sort: Sort, start: i64, number: i64, other: "Search | None") -> None:
        self.sort = sort
        self.start = start
        self.number = number
        self.found: Phrase | None = None
        self.waiting: Waiter | None = None
        self.next = other  # at the same position


@final
class Item:
    """Productions that are read up to `node`. `phrase` filled their last variable, after `previous`."""

    def __init__(
        self, node: Node, search: i64, position: i64, phrase: Phrase | None, previous: "Item | None"
    ) -> None:
        self.node = node
        self.search = search
        self.position = position
        self.phrase = phrase
        self.previous = previous

    def phrases(self) -> list[Phrase]:
        """Those that filled the variables, from left to right."""
        phrases: list[Phrase] = []
        item: Item | None = self
        while item is not None and item.phrase is not None:
            phrases.append(item.phrase)
            item = item.previous
        phrases.reverse()
        return phrases


@final
class Waiter:
    """An item that waits for a phrase, and goes on to `node` with each one that is found."""

    def __init__(self, node: Node, item: Item, other: "Waiter | None") -> None:
        self.node = node
        self.item = item
        self.next = other


@final
class Chart:
    """One parse. `givens` are listed by their first symbol, which is "" for an empty one.

    A production is used only where its `$d` holds under `restrictions`; with None, it is used anywhere.
    """

    def __init__(
        self,
        symbols: list[str],
        givens: dict[str, list[Given]],
        before: i64,
        theorems: bool,
        budget: Budget,
        restrictions: Restrictions | None,
    ) -> None:
        self.symbols = symbols
        self.givens = givens
        self.empty = givens.get("")
        self.before = before
        self.theorems = theorems
        self.budget = budget
        self.restrictions = restrictions
        self.searches: list[Search] = []
        self.at: list[Search | None] = [None] * (len(symbols) + 1)
        self.agenda: list[Item] = []
        self.furthest: i64 = 0  # the first symbol that nothing could take
        self.looked_ahead = False  # whether any after that may have been read
        # Nothing can be reached in two ways until some search has found two phrases.
        self.forked = False
        self.ends: set[int] = set()
        self.reached: dict[Node, set[int]] = {}

    def whole(self, sort: Sort) -> Phrase | None:
        """A phrase of all the symbols."""
        search = self.search(sort, 0)
        while search.found is None or search.found.end < len(self.symbols):
            if not self.agenda:
                break
            self.advance(self.agenda.pop())
        phrase = search.found
        while phrase is not None and phrase.end < len(self.symbols):
            phrase = phrase.next
        return phrase

    def prefixes(self, sort: Sort) -> list[int]:
        """How many symbols each phrase at the start has; or every count, if the grammar is too ambiguous."""
        search = self.search(sort, 0)
        floor = self.budget.moves - _PATIENCE * (len(self.symbols) + _PATIENCE)
        while self.agenda:
            if self.budget.moves < floor:
                self.furthest = len(self.symbols)
                return list(range(len(self.symbols) + 1))
            self.advance(self.agenda.pop())
        ends: list[int] = []
        phrase = search.found
        while phrase is not None:
            ends.append(phrase.end)
            phrase = phrase.next
        return ends

    def advance(self, item: Item) -> None:
        node: Node | None = item.node
        position = item.position
        while node is not None and node.place < self.before:
            self.budget.spend(1)
            if position > self.furthest:
                self.furthest = position
            for production in node.productions:
                if production.place < self.before and self.allows(production, item):
                    self.complete(self.searches[item.search], position, production, item)
                    break
            # The agenda is a stack. Work that reads further symbols is put on it last, so that it is done
            # first.
            for branch in node.variables:
                if branch.place < self.before:
                    self.wait(branch, item, position)
            if position == len(self.symbols):
                break
            node = node.constants.get(self.symbols[position])
            position += 1

    def allows(self, production: Production, last: Item) -> bool:
        """Whether the phrases that fill its variables keep its `$d`."""
        if self.restrictions is None or len(production.disjoint) == 0:
            return True
        values: list[list[str]] = [[] for _ in production.positions]
        for position, phrase in zip(production.positions, last.phrases(), strict=True):
            self.budget.spend(1 + phrase.end - phrase.start)
            values[position] = self.symbols[phrase.start : phrase.end]
        return self.restrictions.allow(production.disjoint, values)

    def wait(self, node: Node, item: Item, position: i64) -> None:
        assert node.sort is not None
        search = self.search(node.sort, position)
        waiter = search.waiting = Waiter(node, item, search.waiting)
        phrase = search.found
        while phrase is not None:
            self.resume(waiter, phrase)
            phrase = phrase.next

    def search(self, sort: Sort, position: i64) -> Search:
        search = self.at[position]
        while search is not None:
            if search.sort is sort:
                return search
            self.budget.moves -= 1
            search = search.next
        search = self.at[position] = Search(sort, position, len(self.searches), self.at[position])
        self.searches.append(search)
        if sort.first < self.before:
            root = sort.assertions if self.theorems else sort.axioms
            self.agenda.append(Item(root, search.number, position, None, None))
        if position < len(self.symbols):
            self.offer(search, self.givens.get(self.symbols[position]))
        self.offer(search, self.empty)
        return search

    def offer(self, search: Search, givens: list[Given] | None) -> None:
        if givens is None:
            return
        for given in givens:
            if given.typecode != search.sort.typecode:
                continue
            end = search.start + len(given.symbols)
            self.budget.spend(len(given.symbols))
            self.looked_ahead = self.looked_ahead or len(given.symbols) > 1
            if len(given.symbols) < 2 or self.symbols[search.start : end] == given.symbols:
                self.furthest = max(self.furthest, end)
                phrase = self.complete(search, end, None, None)
                if phrase is not None:
                    phrase.derivation = given.derivation

    def complete(
        self, search: Search, end: i64, production: Production | None, item: Item | None
    ) -> Phrase | None:
        """Record a phrase. Only its first derivation is kept, so that no derivation contains itself."""
        last = search.found
        if last is not None:
            self.forked = True
            self.ends.add(self.key(search.number, last.end))
            if self.key(search.number, end) in self.ends:
                return None
        phrase = search.found = Phrase(search, end, production, item)
        waiter = search.waiting
        while waiter is not None:
            self.resume(waiter, phrase)
            waiter = waiter.next
        return phrase

    def resume(self, waiter: Waiter, phrase: Phrase) -> None:
        self.budget.spend(1)
        item = waiter.item
        # One way to get this far is enough, unless a `$d` may hold for one way and not for another.
        if self.forked and item.phrase is not None and not waiter.node.has_disjoint:
            reached = self.reached.setdefault(waiter.node, set())
            key = self.key(item.search, phrase.end)
            if key in reached:
                return
            reached.add(key)
        self.agenda.append(Item(waiter.node, item.search, phrase.end, phrase, item))

    def key(self, search: i64, position: i64) -> int:
        return search * len(self.at) + position
