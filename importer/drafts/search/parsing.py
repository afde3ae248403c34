"""From symbols to a tree and back, by the syntax axioms of a database.

The parser works from the last symbol to the first, and lists every phrase that starts at each. So it needs
no recursion to follow the grammar, left recursion is no special case, and it sees when there are two parses.
"""

from typing import Final, final

from mypy_extensions import i64

from mmtrace.importer.drafts.search.terms import NOTHING, SEQUENCE, Term, Terms

DEEPEST: Final = 250
"""Trees are walked by recursion, so a deeper formula is kept as a sequence."""
_MOVES_A_SYMBOL: Final = 100  # set.mm takes about 4; far more is a sign of an ambiguous grammar


@final
class Production:
    """A syntax axiom. `pieces` are the constants before, between and after its variables."""

    def __init__(self, op: i64, sort: i64, pieces: list[str]) -> None:
        self.op = op
        self.sort = sort
        self.pieces = pieces


@final
class _Branch:
    """A beginning that some productions share."""

    def __init__(self, leads_to: int = 0) -> None:
        self.leads_to = leads_to  # the sorts of those productions, a bit for each
        self.constants: dict[str, _Branch] = {}
        self.sorts: list[_Branch | None] = []
        self.ending: list[Production] = []

    def after(self, sort: i64) -> "_Branch | None":
        return self.sorts[sort] if sort < len(self.sorts) else None


_COMPLETE: Final = _Branch(-1)  # where a variable by itself leads, whatever its sort


@final
class _Phrase:
    """Symbols that have a sort. With no production, it is the variable at `end - 1`."""

    def __init__(self, sort: i64, end: i64, production: Production | None, parts: "_Parts | None") -> None:
        self.sort = sort
        self.end = end
        self.production = production
        self.parts = parts
        self.is_ambiguous = False
        self.next: _Phrase | None = None  # that starts at the same symbol


@final
class _Parts:
    def __init__(self, last: _Phrase, earlier: "_Parts | None") -> None:
        self.last = last
        self.earlier = earlier


@final
class Syntax:
    """The productions of a database. Sorts are the typecodes that formulas are built from, by number."""

    def __init__(self) -> None:
        self.sorts: dict[str, int] = {}
        self.productions = [Production(SEQUENCE, -1, [])]  # by `op`
        self.start = _Branch()
        self.constants: set[str] = set()
        self.roots: dict[str, Production] = {}  # by typecode; the sort is that of what follows the typecode

    def sort(self, typecode: str) -> int:
        return self.sorts.setdefault(typecode, len(self.sorts))

    def add_axiom(self, symbols: list[str], typecodes: dict[str, str]) -> None:
        """`typecodes` has that of each variable. A second axiom of the same form would only add ambiguity."""
        sort = self.sort(symbols[0])
        branch = self.start
        pieces: list[list[str]] = [[]]
        for symbol in symbols[1:]:
            if symbol in typecodes:
                part = self.sort(typecodes[symbol])
                while len(branch.sorts) <= part:
                    branch.sorts.append(None)
                following = branch.sorts[part] or _Branch()
                branch.sorts[part] = following
                branch = following
                pieces.append([])
            else:
                branch = branch.constants.setdefault(symbol, _Branch())
                pieces[-1].append(symbol)
                self.constants.add(symbol)
            branch.leads_to |= 1 << sort
        if all(each.sort != sort for each in branch.ending):
            branch.ending.append(self.add(sort, [" ".join(piece) for piece in pieces]))

    def add_root(self, typecode: str, sort: int) -> None:
        self.roots[typecode] = self.add(sort, [typecode, ""])

    def add(self, sort: int, pieces: list[str]) -> Production:
        self.productions.append(Production(len(self.productions), sort, pieces))
        return self.productions[-1]


@final
class Parser:
    """Parses formulas over the variables in `sorts`.

    `leaves` has the term of each variable. One that it lacks is given the next slot of a pattern.
    """

    def __init__(self, syntax: Syntax, terms: Terms, sorts: dict[str, int], leaves: dict[str, Term]) -> None:
        self.syntax = syntax
        self.terms = terms
        self.sorts = sorts
        self.leaves = leaves
        self.symbols: list[str] = []
        self.phrases: list[_Phrase | None] = []  # the first that starts at each symbol
        self.moves: i64 = 0

    def parse(self, symbols: list[str]) -> Term:
        """The tree of a formula, typecode first; or NOTHING unless it has exactly one."""
        root = self.syntax.roots.get(symbols[0])
        if root is None:
            return NOTHING
        body = self.parse_as(root.sort, symbols)
        return NOTHING if body is NOTHING else self.terms.make(root.op, [body])

    def parse_as(self, sort: i64, symbols: list[str]) -> Term:
        phrase = self.whole(sort, symbols)
        return NOTHING if phrase is None or self.moves < 0 else self.tree(phrase, 0)

    def whole(self, sort: i64, symbols: list[str]) -> _Phrase | None:
        self.symbols = symbols
        self.phrases = [None] * (len(symbols) + 1)
        self.moves = _MOVES_A_SYMBOL * len(symbols)
        start: i64 = len(symbols) - 1
        while start > 0:
            self.find_phrases(start)
            start -= 1
        phrase = self.phrases[1]
        while phrase is not None and (phrase.sort != sort or phrase.end != len(symbols)):
            phrase = phrase.next
        return phrase

    def find_phrases(self, start: i64) -> None:
        symbol = self.symbols[start]
        sort = self.sorts.get(symbol)
        if sort is not None:
            self.phrases[start] = _Phrase(sort, start + 1, None, None)
        else:
            self.follow(self.syntax.start.constants.get(symbol), start, start + 1, None)
        # A phrase may begin a longer one. That joins the end of this list, and so gets its turn too.
        phrase = self.phrases[start]
        while phrase is not None:
            branch = self.syntax.start.after(phrase.sort)
            if branch is not None:
                self.follow(branch, start, phrase.end, _Parts(phrase, None))
            phrase = phrase.next

    def follow(self, branch: _Branch | None, start: i64, at: i64, parts: _Parts | None) -> None:
        while branch is not None and self.moves >= 0:
            self.moves -= 1
            for production in branch.ending:
                self.note(start, _Phrase(production.sort, at, production, parts))
            phrase = self.phrases[at] if branch.sorts else None
            while phrase is not None:
                self.moves -= 1
                following = branch.after(phrase.sort)
                if following is not None:
                    self.follow(following, start, phrase.end, _Parts(phrase, parts))
                phrase = phrase.next
            if at == len(self.symbols) or not branch.constants:
                return
            branch = branch.constants.get(self.symbols[at])
            at += 1

    def note(self, start: i64, new: _Phrase) -> None:
        phrase = self.phrases[start]
        if phrase is None:
            self.phrases[start] = new
        while phrase is not None:
            self.moves -= 1
            if phrase.sort == new.sort and phrase.end == new.end:
                phrase.is_ambiguous = True
                return
            if phrase.next is None:
                phrase.next = new
                return
            phrase = phrase.next

    def tree(self, phrase: _Phrase, depth: i64) -> Term:
        if phrase.is_ambiguous or depth > DEEPEST:
            return NOTHING
        production = phrase.production
        if production is None:
            name = self.symbols[phrase.end - 1]
            leaf = self.leaves.get(name)
            if leaf is None:
                leaf = self.leaves[name] = self.terms.slot(len(self.leaves))
            return leaf
        phrases: list[_Phrase] = []
        parts = phrase.parts
        while parts is not None:
            phrases.append(parts.last)
            parts = parts.earlier
        terms = self.terms
        base = terms.top
        while phrases:
            term = self.tree(phrases.pop(), depth + 1)
            if term is NOTHING:
                terms.top = base
                return NOTHING
            terms.push(term)
        return terms.pop(production.op, base, True)

    def first_misfit(self, symbols: list[str]) -> int | None:
        """The index of the first symbol that no formula could have there, or the length if one is missing.

        None if the formula is well formed, as far as can be told: it may be ambiguous, or too deep.
        """
        root = self.syntax.roots.get(symbols[0])
        if root is None:
            return 0
        if self.whole(root.sort, symbols) is not None or self.moves < 0:
            return None
        furthest = 1
        pending = [(self.syntax.start, int(root.sort), 1)]  # a branch, the sort that is sought, a position
        seen = set(pending)
        while pending:
            branch, sort, at = pending.pop()
            furthest = max(furthest, at)
            fresh = [each for each in self.continuations(branch, sort, at) if each not in seen]
            seen.update(fresh)
            pending += fresh
        return furthest

    def continuations(self, branch: _Branch, sort: int, at: int) -> list[tuple[_Branch, int, int]]:
        if at == len(self.symbols):
            return []
        symbol = self.symbols[at]
        moves = [(branch.constants.get(symbol), at + 1)]
        if branch is self.syntax.start and self.sorts.get(symbol) == sort:
            moves.append((_COMPLETE, at + 1))
        phrase = self.phrases[at]
        while phrase is not None:
            moves.append((branch.after(phrase.sort), phrase.end))
            phrase = phrase.next
        found = [(each, sort, end) for each, end in moves if each is not None and each.leads_to >> sort & 1]
        for part, each in enumerate(branch.sorts):
            if each is not None and each.leads_to >> sort & 1:
                found.append((self.syntax.start, part, at))
        return found


@final
class Speller:
    """Gives the text of terms. `texts` starts with the leaves that no production made."""

    def __init__(self, syntax: Syntax) -> None:
        self.syntax = syntax
        self.texts: dict[Term, str] = {}

    def text(self, term: Term) -> str:
        text = self.texts.get(term)
        if text is None:
            if term.op == SEQUENCE:
                words = [self.text(part) for part in term.parts]
            else:
                pieces = self.syntax.productions[term.op].pieces
                words = [pieces[0]] if pieces[0] else []
                for at, part in enumerate(term.parts):
                    words.append(self.text(part))
                    if pieces[at + 1]:
                        words.append(pieces[at + 1])
            text = self.texts[term] = " ".join(words)
        return text
