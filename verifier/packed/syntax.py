"""The grammar as the packed engine uses it, and where each assertion's variables stand in its formulas."""

from collections.abc import Callable
from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from mmtrace.verifier.grammar.productions import NEVER, Grammar, Production
from mmtrace.verifier.packed import tables as t
from mmtrace.verifier.packed.names import NONE, Handover, Numbering
from mmtrace.verifier.packed.pairs import Pairs
from mmtrace.verifier.packed.parser import Parser
from mmtrace.verifier.packed.tables import Tables

# The columns of a source, which says what fills one hypothesis of an assertion.
FORMULA: Final = 0  # of the step: the number of a premise, from 0, or CONCLUSION
PATH: Final = 1  # WHOLE for the premise itself; else the way from the top of the formula's tree to a part
SOURCE: Final = 2

CONCLUSION: Final = -1
WHOLE: Final = 0
# A path has a bit for each move, the lowest first: 0 to the first of a pair, 1 to the second. A 1 ends it.
ARRIVED: Final = 1
_LONGEST_PATH: Final = 60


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
        # Runs of integers, and their offsets by statement.
        self.runs = vec[i64]()
        self.positions = Numbering()  # of a syntax axiom: its arity, then `Production.positions`
        self.sources = Numbering()  # of an assertion: its arity, how many premises it takes, then its sources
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
        """Learn a production. A syntax theorem is left out if the axioms already derive its formula."""
        statement: i64 = self.find(production.label)
        if statement == NONE:
            raise Handover
        self.take_floats(statement)
        if production.is_axiom:
            self.parser.add(statement, production.place, self.floats)
            self.store(self.positions, statement, [len(production.positions), *production.positions])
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
        return self.parser.parse(0, end - start, self.floats, before, self.trees)

    def store(self, offsets: Numbering, statement: i64, run: list[int]) -> None:
        offsets.fit(self.tables.count)
        offsets.set(statement, len(self.runs))
        for value in run:
            self.runs = append(self.runs, value)

    def sources_of(self, assertion: i64, before: i64) -> i64:
        """The offset of the run that says where each hypothesis of the assertion is filled from."""
        self.sources.fit(self.tables.count)
        if self.sources.get(assertion) < 0:
            self.store(self.sources, assertion, self.find_sources(assertion, before))
        return self.sources.get(assertion)

    def find_sources(self, assertion: i64, before: i64) -> list[int]:
        hypotheses = self.tables.hypotheses(assertion)
        self.learn_for(hypotheses)
        self.take_floats(assertion)
        premises = [each for each in hypotheses if self.tables.get(each, t.KIND) == t.ESSENTIAL]
        found: dict[int, tuple[int, int]] = {each: (number, WHOLE) for number, each in enumerate(premises)}
        for number, premise in enumerate(premises):
            if len(found) < len(hypotheses):
                self.find_variables(self.tree(premise, before), number, 0, 0, found)
        if len(found) < len(hypotheses):
            self.find_variables(self.tree(assertion, before), CONCLUSION, 0, 0, found)
        if len(found) < len(hypotheses):
            raise Handover
        run: list[int] = [len(hypotheses), len(premises)]
        for hypothesis in hypotheses:
            run.extend(found[hypothesis])
        return run

    def find_variables(
        self, tree: i64, formula: int, path: i64, moves: i64, found: dict[int, tuple[int, int]]
    ) -> None:
        """Add a source for each `$f` in the tree that has none yet. `moves` along `path` led to the tree."""
        trees = self.trees
        if self.tables.is_hypothesis(trees.second(tree)) and trees.second(tree) not in found:
            found[trees.second(tree)] = formula, path | i64(ARRIVED) << moves
        arguments, moves = trees.first(tree), moves + 1
        while arguments != NONE and moves < _LONGEST_PATH:
            self.find_variables(trees.second(arguments), formula, path | i64(1) << moves, moves + 1, found)
            arguments, moves = trees.first(arguments), moves + 1
