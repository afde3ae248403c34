"""Rebuild a full proof from its logical steps, as `grammar/` does for the plain machine.

Each substitution is read off the trees of the step's formulas. That is not trusted, and nothing is compared
here: the machine then runs the proof, and the caller compares the machine's formulas with those it was given.
"""

from typing import Final, final

from librt.vecs import append, pop, vec
from mypy_extensions import i32, i64

from mmtrace.verifier.grammar.chart import MOVE
from mmtrace.verifier.packed import tables as t
from mmtrace.verifier.packed.engine import Engine
from mmtrace.verifier.packed.names import NONE, Handover, Numbering
from mmtrace.verifier.packed.pairs import Pairs
from mmtrace.verifier.packed.syntax import ARRIVED, CONCLUSION, FORMULA, PATH, SOURCE, WHOLE, Syntax
from mmtrace.verifier.packed.tokens import SPACE

# A proof on which the chart might reach its limit is left to the chart. These overestimate its moves.
_MOVES_PER_SYMBOL: Final = 8
_SPARE_MOVES: Final = 100_000


@final
class Step:
    """`code` is the program's for its label. Only a step that `is_saved` may be a premise twice."""

    def __init__(self, code: i64, formula: bytes, is_saved: bool) -> None:
        self.code = code
        self.formula = formula
        self.is_saved = is_saved
        self.premises: list[Step] = []
        self.is_begun = False
        self.source: i64 = 0  # the offset in `Syntax.runs` of the next hypothesis to fill
        self.end: i64 = 0  # and where those end
        self.save: i64 = NONE
        self.tree: i64 = NONE


@final
class Rebuilder:
    """`declared` lists the `$f` statements of each variable of a database, any of which may be a dummy."""

    def __init__(self, engine: Engine, syntax: Syntax, declared: dict[int, list[int]]) -> None:
        self.declared = declared
        self.engine = engine
        self.program = engine.program
        self.tables = engine.tables
        self.syntax = syntax
        self.floats = Numbering()  # by variable, its `$f`
        self.trees = Pairs()
        self.saves = Numbering()  # by tree
        self.before: i64 = 0
        self.moves: i64 = 0
        self.last = b""  # the formula that the parser has

    def rebuild(self, steps: list[Step], before: i64) -> list[Step]:
        """Finish the program that has cited the steps' labels, and give the steps in its order.

        The last step is the conclusion, and must use all the others. `before` is the theorem's place.
        """
        self.prepare(steps, before)
        program, runs = self.program, self.syntax.runs
        order: list[Step] = []
        path = [steps[-1]]
        steps[-1].is_begun = True
        while path:
            step = path[-1]
            if step.source == step.end:
                order.append(path.pop())
                program.add(step.code)
                if step.is_saved:
                    step.save = program.save()
                continue
            formula, way = runs[step.source + FORMULA], runs[step.source + PATH]
            step.source += SOURCE
            other = step if formula == CONCLUSION else step.premises[formula]
            if way != WHOLE:
                self.add_syntax(self.part(other, way))
            elif other.save != NONE:
                program.recall(other.save)
            elif not other.is_begun:
                other.is_begun = True
                path.append(other)
            else:  # a cycle, or a step that was not saved
                raise Handover
        if len(order) != len(steps):
            raise Handover
        program.number_recalls()
        return order

    def prepare(self, steps: list[Step], before: i64) -> None:
        tables, program, syntax = self.tables, self.program, self.syntax
        syntax.learn_for(program.hypotheses)
        for step in steps:
            cited = program.cited[step.code]
            wanted: i64 = 0
            if not tables.is_hypothesis(cited):
                run = syntax.sources_of(cited, before)
                step.source, step.end = run + 2, run + 2 + SOURCE * syntax.runs[run]
                wanted = syntax.runs[run + 1]
            if wanted != len(step.premises):
                raise Handover
        if not steps or before > syntax.horizon:
            raise Handover
        self.floats.reset(tables.names.count)
        for hypothesis in program.hypotheses:
            if tables.get(hypothesis, t.KIND) == t.FLOATING:
                self.floats.set(tables.variable(hypothesis), hypothesis)
            elif syntax.is_sort(tables.typecode(hypothesis)):  # the chart would use it to type a phrase
                raise Handover
        program.code_of.fit(tables.count)
        self.trees.clear()
        self.saves.reset(0)
        self.before = before
        self.last = b""
        self.moves = min(self.engine.machine.limits.proof_size // MOVE, t.LARGEST) - _SPARE_MOVES

    def part(self, step: Step, path: i64) -> i64:
        if step.tree == NONE:
            step.tree = self.parse(step.formula)
        tree = step.tree
        while path != ARRIVED:
            tree = self.trees.second(tree) if path & 1 else self.trees.first(tree)
            path >>= 1
            if tree == NONE:
                raise Handover
        return tree

    def parse(self, formula: bytes) -> i64:
        """The tree of all but its typecode. Most formulas start as the last did, with the same antecedent."""
        size: i64 = len(formula)
        symbols, names, last = self.syntax.parser.room(size // 2 + 1), self.tables.names, self.last
        shared = start = i64(0)
        for at in range(min(size, len(last))):
            if i64(formula[at]) != i64(last[at]):
                break
            if i64(formula[at]) == SPACE:
                shared, start = shared + 1, at + 1
        count = shared
        for end in range(start, size + 1):
            if end == size or i64(formula[end]) == SPACE:
                name = names.find(formula, start, end)
                if name == NONE:
                    raise Handover
                if self.floats.get(name) < 0 and self.tables.meaning(name, t.FIRST_TYPE) != NONE:
                    self.find_dummy(name)
                symbols[count] = i32(name)
                count += 1
                start = end + 1
        self.moves -= _MOVES_PER_SYMBOL * count
        if self.moves < 0:
            raise Handover
        self.last = formula
        tree = self.syntax.parser.parse(shared, count, self.floats, self.before, self.trees)
        self.saves.fit(self.trees.count)
        return tree

    def find_dummy(self, variable: i64) -> None:
        for floating in self.declared[variable]:
            if self.program.is_citable(floating):
                self.floats.set(variable, floating)

    def add_syntax(self, whole: i64) -> None:
        """Add the proof of a tree. Each part is proved once, and recalled after that."""
        program, trees = self.program, self.trees
        if self.saves.get(whole) >= 0:
            program.recall(self.saves.get(whole))
            return
        pending = vec[i64]([whole], capacity=32)  # a complement (~) has its arguments in the program
        while len(pending):
            pending, tree = pop(pending)
            if tree < 0 or trees.first(tree) == NONE:
                program.add(program.code(trees.second(~tree if tree < 0 else tree)))
                if tree < 0:
                    self.saves.set(~tree, program.save())
            elif self.saves.get(tree) >= 0:
                program.recall(self.saves.get(tree))
            else:
                pending = self.with_arguments(append(pending, ~tree), tree)

    def with_arguments(self, pending: vec[i64], tree: i64) -> vec[i64]:
        """Adds them in the order of the axiom's hypotheses, the first on top."""
        runs, run = self.syntax.runs, self.syntax.positions.get(self.trees.second(tree))
        for _turn in range(runs[run]):
            pending = append(pending, NONE)
        arguments = self.trees.first(tree)
        for at in range(run + 1, run + 1 + runs[run]):
            pending[len(pending) - 1 - runs[at]] = self.trees.second(arguments)
            arguments = self.trees.first(arguments)
        return pending
