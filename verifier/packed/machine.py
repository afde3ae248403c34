"""The stack machine over arrays. It makes every check that `verifier/machine.py` makes.

The symbols of all of a proof's expressions stand in one `arena`, without their typecodes. `entries` has a
row of ENTRY integers for each expression: first the hypotheses, then the results of the rules. The
stack holds the offsets of such rows.
"""

from typing import Final, final

from librt.vecs import extend, vec
from mypy_extensions import i32, i64

from mmtrace.runtime.limits import Limits
from mmtrace.verifier.packed import tables as t
from mmtrace.verifier.packed.names import Handover, Numbering, filled
from mmtrace.verifier.packed.programs import SAVE_CODE, Program
from mmtrace.verifier.packed.rules import Rules, disjoint_sets
from mmtrace.verifier.packed.tables import Tables

# The columns of an entry.
FROM: Final = 0  # in the arena
TO: Final = 1
TYPECODE: Final = 2
VARIABLES: Final = 3  # a bit for each
# The checks do not read these, which say how the entry came about.
CODE: Final = 4
ARGUMENTS: Final = 5  # the offset in `arguments` of the entries that its rule was applied to
IS_SAVED: Final = 6
ENTRY: Final = 7

_BARE: Final = 3  # where the conclusion starts in a rule with no hypothesis, and so with no `$d`
MOST_VARIABLES: Final = 63
_RESIDUES: Final = 67  # each of the 63 bits leaves another remainder, which spares a search for its number
_FIRST_ARENA: Final = 1 << 12
_LARGEST_ARENA: Final = 1 << 26


@final
class Machine:
    def __init__(self, tables: Tables, limits: Limits) -> None:
        self.tables = tables
        self.limits = limits
        self.rules = Rules(tables)
        self.arena = filled(_FIRST_ARENA, 0)
        self.entries = vec[i64]()
        self.stack = vec[i64]()
        self.arguments = vec[i64]()
        self.actions = vec[i64]()  # by code: the offset of a rule, or the complement (~) of an entry
        self.arities = vec[i64]()  # by code
        self.bits = Numbering()  # by variable
        self.disjoint_from = vec[i64]([0] * _RESIDUES)  # by the remainder of a variable's bit
        self.used: i64 = 0  # of the arena
        self.made: i64 = 0  # of the entries
        self.assumed: i64 = 0  # of them, for the hypotheses and the single constants
        # The limits count characters. These count symbols, as if each were the widest.
        self.longest: i64 = 0
        self.allowance: i64 = 0

    def run(self, program: Program) -> None:
        """Run the program. Raises Handover unless it proves its theorem."""
        self.prepare(program)
        codes, actions, rule = program.codes, self.actions, self.rules.runs
        stack, entries, arguments = self.stack, self.entries, self.arguments
        saved = len(program.cited)
        top = popped = i64(0)
        for index in range(program.length):
            code = i64(codes[index])
            if code == SAVE_CODE:
                if index == 0 or codes[index - 1] == SAVE_CODE:
                    raise Handover
                stack[top - 1] = self.save(entries, stack[top - 1])
                actions[saved] = ~stack[top - 1]
                saved += 1
                continue
            if code >= saved:
                raise Handover
            at = actions[code]
            if at < 0:
                stack[top] = ~at
                top += 1
                continue
            # ... h1 .. hn -> ... conclusion
            arity = i64(rule[at])
            top -= arity
            if top < 0:
                raise Handover
            for position in range(arity):
                entry = arguments[popped + position] = stack[top + position]
                if entries[entry + TYPECODE] != i64(rule[at + 1 + position]):
                    raise Handover
            at += 1 + arity
            at = self.check_hypotheses(at, top) if rule[at] or rule[at + 1] else at + 2
            entry = stack[top] = self.substitute(rule, stack, entries, at, top)
            entries[entry + CODE] = code
            entries[entry + ARGUMENTS] = popped
            popped += arity
            top += 1
        if top != 1 or not self.states(stack[0], program.theorem):
            raise Handover

    def argument(self, entry: i64, position: i64) -> i64:
        """The entry that filled a hypothesis of the rule that made `entry`."""
        return self.arguments[self.entries[entry + ARGUMENTS] + position]

    def prepare(self, program: Program) -> None:
        size = len(program.cited) + program.length
        if len(self.stack) < size:
            self.stack = vec[i64]([0] * (2 * size))
            self.arguments = vec[i64]([0] * (2 * size))
            self.actions = vec[i64]([0] * (2 * size))
            self.arities = vec[i64]([0] * (2 * size))
            self.entries = vec[i64]([0] * (2 * size * ENTRY))
        self.used = self.made = 0
        self.longest = min(self.limits.expression_length // self.tables.widest, t.LARGEST)
        self.allowance = min(self.limits.proof_size // self.tables.widest, _LARGEST_ARENA)
        self.number_variables(program.hypotheses)
        self.allow_disjoint(program.theorem)
        for hypothesis in program.hypotheses:
            code = program.code_of.get(hypothesis)
            self.actions[code] = ~self.assume(hypothesis, code)
        for code in range(len(program.cited)):
            statement = program.cited[code]
            if self.tables.is_hypothesis(statement):
                self.actions[code] = self.actions[program.code_of.get(statement)]
            else:
                self.actions[code] = self.rules.rule(statement)
        # In a loop of its own, this brings the rules into the cache all at once.
        actions, arities, rule = self.actions, self.arities, self.rules.runs
        for code in range(len(program.cited)):
            arities[code] = i64(0) if actions[code] < 0 else i64(rule[actions[code]])
        # Many steps only push one constant. Its entry is made once, as that of a hypothesis is.
        for code in range(len(program.cited)):
            if arities[code] == 0 and actions[code] >= 0 and rule[actions[code] + _BARE + 1] == 1:
                entry = self.substitute(rule, self.stack, self.entries, actions[code] + _BARE, 0)
                self.entries[entry + CODE] = code
                actions[code] = ~entry
        self.assumed = self.made

    def number_variables(self, hypotheses: vec[i64]) -> None:
        tables = self.tables
        self.bits.reset(tables.names.count)
        count: i64 = 0
        for hypothesis in hypotheses:
            if tables.get(hypothesis, t.KIND) == t.FLOATING:
                if count == MOST_VARIABLES:
                    raise Handover
                self.bits.set(tables.variable(hypothesis), count)
                self.disjoint_from[(i64(1) << count) % _RESIDUES] = 0
                count += 1

    def allow_disjoint(self, theorem: i64) -> None:
        for members in disjoint_sets(self.tables, theorem, self.bits):
            rest = members
            while rest:
                bit = rest & -rest
                self.disjoint_from[bit % _RESIDUES] |= members ^ bit
                rest ^= bit

    def assume(self, hypothesis: i64, code: i64) -> i64:
        """The entry for one of the theorem's own hypotheses."""
        symbols, bits = self.tables.runs, self.bits
        start, end = self.tables.get(hypothesis, t.START), self.tables.get(hypothesis, t.END)
        arena = self.room(self.used + end - start)
        used = self.used
        variables: i64 = 0
        for at in range(start + 1, end):
            arena[used] = symbols[at]
            used += 1
            bit = bits.get(i64(symbols[at]))
            if bit >= 0:
                variables |= i64(1) << bit
        entry = self.new_entry(self.entries, i64(symbols[start]), used, variables)
        self.entries[entry + CODE] = code
        return entry

    def room(self, size: i64) -> vec[i32]:
        """The arena, with at least `size` places."""
        if size - self.used > min(self.longest, self.allowance):
            raise Handover
        while len(self.arena) < size:
            self.arena = extend(self.arena, filled(len(self.arena), 0))
        return self.arena

    def new_entry(self, entries: vec[i64], typecode: i64, end: i64, variables: i64) -> i64:
        """For the symbols that were just put into the arena, up to `end`."""
        entry, start = self.made, self.used
        entries[entry + FROM] = start
        entries[entry + TO] = end
        entries[entry + TYPECODE] = typecode
        entries[entry + VARIABLES] = variables
        entries[entry + IS_SAVED] = 0
        self.allowance -= end - start
        if end - start > self.longest or self.allowance < 0:
            raise Handover
        self.used = end
        self.made = entry + ENTRY
        return entry

    def save(self, entries: vec[i64], entry: i64) -> i64:
        """Save an entry for recall.

        All pushes of a hypothesis share one entry, so the saved one is a copy.
        """
        if entry < self.assumed:
            for column in range(i64(ENTRY)):
                entries[self.made + column] = entries[entry + column]
            entry = self.made
            self.made += ENTRY
        entries[entry + IS_SAVED] = 1
        return entry

    def check_hypotheses(self, at: i64, base: i64) -> i64:
        """Check a rule's `$e` and then its `$d`, which start at `at`. Returns where they end."""
        rule, stack, entries, arena = self.rules.runs, self.stack, self.entries, self.arena
        essentials = i64(rule[at])
        at += 1
        for _turn in range(essentials):
            at = self.match(rule, stack, entries, arena, at, base)
        groups = i64(rule[at])
        at += 1
        for _turn in range(groups):
            at = self.check_disjoint(at, base)
        return at

    def match(
        self, rule: vec[i32], stack: vec[i64], entries: vec[i64], arena: vec[i32], at: i64, base: i64
    ) -> i64:
        """Compare the hypothesis at `at` with its entry, in place. Returns where its template ends."""
        entry = stack[base + i64(rule[at])]
        at += 1
        found, found_end = entries[entry + FROM], entries[entry + TO]
        self.allowance -= found_end - found
        end = at + 1 + i64(rule[at])
        for place in range(at + 1, end):
            symbol = rule[place]
            if symbol >= 0:
                if found >= found_end or arena[found] != symbol:
                    raise Handover
                found += 1
                continue
            filler = stack[base + ~i64(symbol)]
            start, stop = entries[filler + FROM], entries[filler + TO]
            if found + stop - start > found_end:
                raise Handover
            for source in range(start, stop):
                if arena[found] != arena[source]:
                    raise Handover
                found += 1
        if found != found_end or self.allowance < 0:
            raise Handover
        return end

    def check_disjoint(self, at: i64, base: i64) -> i64:
        """Check the group at `at`. No variable is disjoint from itself. Returns where the group ends."""
        rule, stack, entries = self.rules.runs, self.stack, self.entries
        end = at + 1 + i64(rule[at])
        earlier: i64 = 0
        for place in range(at + 1, end):
            variables = entries[stack[base + i64(rule[place])] + VARIABLES]
            rest = variables if earlier else i64(0)
            while rest:
                bit = rest & -rest
                if earlier & ~self.disjoint_from[bit % _RESIDUES]:
                    raise Handover
                rest ^= bit
            earlier |= variables
        return end

    def substitute(self, rule: vec[i32], stack: vec[i64], entries: vec[i64], at: i64, base: i64) -> i64:
        """The entry for the conclusion whose typecode is at `at`."""
        arena = self.arena
        length = i64(rule[at + 1])
        used = self.used
        if used + length > len(arena):
            arena = self.room(used + length)
        variables: i64 = 0
        for place in range(at + 2, at + 2 + length):
            symbol = rule[place]
            if symbol >= 0:
                arena[used] = symbol
                used += 1
                continue
            filler = stack[base + ~i64(symbol)]
            start, stop = entries[filler + FROM], entries[filler + TO]
            variables |= entries[filler + VARIABLES]
            if used + stop - start + length > len(arena):
                arena = self.room(used + stop - start + length)
            for source in range(start, stop):
                arena[used] = arena[source]
                used += 1
        return self.new_entry(entries, i64(rule[at]), used, variables)

    def states(self, entry: i64, theorem: i64) -> bool:
        symbols, arena = self.tables.runs, self.arena
        start, end = self.tables.get(theorem, t.START), self.tables.get(theorem, t.END)
        found = self.entries[entry + FROM]
        if (
            self.entries[entry + TYPECODE] != i64(symbols[start])
            or self.entries[entry + TO] - found != end - start - 1
        ):
            return False
        at = start + 1
        while at < end and arena[found] == symbols[at]:
            at += 1
            found += 1
        return at == end
