"""The grammar as the packed engine uses it, and where each assertion's variables stand in its formulas."""

from collections.abc import Callable
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from mmtrace.verifier.grammar.productions import NEVER, Grammar, Production
from mmtrace.verifier.packed import tables as t
from mmtrace.verifier.packed.names import NONE, Handover, Numbering
from mmtrace.verifier.packed.pairs import Pairs
from mmtrace.verifier.packed.parser import Parser
from mmtrace.verifier.packed.tables import Tables

CONCLUSION: Final = -1
_LONGEST_PATH: Final = 60


@final
class Source:
    """What fills one hypothesis of an assertion: a premise, or a part of the tree of a formula of the step.

    `formula` counts the premises from 0, or is CONCLUSION. `path` leads from the top of its tree to the part,
    one bit for each of its `moves`, the lowest first: 0 for the first of a pair, and 1 for the second.
    """

    def __init__(self, formula: i64, is_premise: bool, path: i64, moves: i64) -> None:
        self.formula = formula
        self.is_premise = is_premise
        self.path = path
        self.moves = moves


@final
class Syntax:
    """`find` gives the statement in `tables` for a label of `grammar`, or NONE."""

    def __init__(self, tables: Tables, grammar: Grammar, find: Callable[[str], int]) -> None:
        self.tables = tables
        self.grammar = grammar
        self.find = find
        self.parser = Parser(tables)
        self.learnt = 0  # how many of the grammar's productions
        self.horizon: i64 = NEVER  # the place of the first production that only the chart can use
        self.positions: dict[int, list[int]] = {}  # by syntax axiom, as in `Production`
        self.sources: dict[int, list[Source]] = {}  # by assertion
        self.floats = Numbering()  # by variable, its `$f` in the assertion in hand
        self.trees = Pairs()

    def is_sort(self, typecode: i64) -> bool:
        """Whether the grammar has been asked for phrases of this typecode."""
        return self.grammar.named(self.tables.names.text(typecode)).wanted

    def learn_for(self, hypotheses: vec[i64]) -> None:
        """Learn the productions for the typecodes of these variables, and all others that are due."""
        tables = self.tables
        for hypothesis in hypotheses:
            if tables.get(hypothesis, t.KIND) == t.FLOATING:
                self.grammar.want(tables.names.text(tables.typecode(hypothesis)))
        self.grammar.read_due()
        if self.learnt == len(self.grammar.productions):
            return
        new = self.grammar.productions[self.learnt :]
        self.learnt += len(new)
        for production in sorted(new, key=lambda each: not each.is_axiom):
            try:
                self.add(production)
            except Handover:
                self.horizon = min(self.horizon, production.place)

    def add(self, production: Production) -> None:
        """A syntax theorem can be left out, if the axioms give what it gives."""
        statement: i64 = self.find(production.label)
        if statement == NONE:
            raise Handover
        self.take_floats(statement)
        if production.is_axiom:
            self.parser.add(statement, production.place, self.floats)
            self.positions[statement] = production.positions
        else:
            top = self.trees.second(self.tree(statement, production.place))
            if self.tables.typecode(top) != self.tables.typecode(statement):
                raise Handover

    def take_floats(self, assertion: i64) -> None:
        tables = self.tables
        self.trees.clear()
        self.floats.reset(tables.names.count)
        for hypothesis in tables.hypotheses(assertion):
            if tables.get(hypothesis, t.KIND) == t.FLOATING:
                self.floats.set(tables.variable(hypothesis), hypothesis)

    def tree(self, statement: i64, before: i64) -> i64:
        start, end = self.tables.get(statement, t.START), self.tables.get(statement, t.END)
        symbols = self.parser.room(end - start)
        for at in range(start, end):
            symbols[at - start] = self.tables.runs[at]
        return self.parser.parse(end - start, self.floats, before, self.trees)

    def sources_of(self, assertion: i64, before: i64) -> list[Source]:
        """One for each of its hypotheses."""
        sources = self.sources.get(assertion)
        if sources is None:
            self.learn_for(self.tables.hypotheses(assertion))
            sources = self.sources[assertion] = self.find_sources(assertion, before)
        return sources

    def find_sources(self, assertion: i64, before: i64) -> list[Source]:
        tables = self.tables
        hypotheses = tables.hypotheses(assertion)
        found: dict[int, Source] = {}  # by hypothesis
        for hypothesis in hypotheses:
            if tables.get(hypothesis, t.KIND) == t.ESSENTIAL:
                found[hypothesis] = Source(len(found), True, 0, 0)
        formulas = [(statement, source.formula) for statement, source in found.items()]
        self.take_floats(assertion)
        for statement, formula in [*formulas, (assertion, CONCLUSION)]:
            if len(found) < len(hypotheses):
                self.find_variables(self.tree(statement, before), Source(formula, False, 0, 0), found)
        if len(found) < len(hypotheses):
            raise Handover
        return [found[hypothesis] for hypothesis in hypotheses]

    def find_variables(self, tree: i64, at: Source, found: dict[int, Source]) -> None:
        """Add each `$f` in the tree, which stands `at` that place in its formula, that `found` lacks."""
        trees = self.trees
        if self.tables.is_hypothesis(trees.second(tree)):
            found.setdefault(trees.second(tree), at)
        arguments, moves = trees.first(tree), at.moves + 1
        while arguments != NONE and moves < _LONGEST_PATH:
            below = Source(at.formula, False, at.path | i64(1) << moves, moves + 1)
            self.find_variables(trees.second(arguments), below, found)
            arguments, moves = trees.first(arguments), moves + 1
