"""The stack machine. It defines what a true proof is: verifying, logging and replay all run on it.

Two other things have a say in a verdict. What a proof may cite is decided before it gets here, in
`proofs/citing.py`. And `packed/` verifies most proofs of a compiled install, by the same checks.

A machine serves one proof. It knows that theorem's hypotheses and `$d` pairs, and gives each of its
variables a bit, so that an expression carries the set of its variables as one integer.
"""

from typing import Final, final

from mypy_extensions import i64

from mmtrace.runtime.diagnostics import Fault, clip
from mmtrace.runtime.limits import Limits, exceeded
from mmtrace.verifier.frames import Frame
from mmtrace.verifier.log import UNKNOWN_LABEL, Log
from mmtrace.verifier.rules import Entry, Rule, Template, typecode_of

SAVE_CODE: Final = -1
UNKNOWN_CODE: Final = -2


UNKNOWN: Final = Entry("", "", 0, False)


@final
class Machine:
    def __init__(self, frame: Frame, limits: Limits, log: Log | None = None) -> None:
        self.goal = frame.expr
        self.log = log
        self.longest: int = limits.expression_length
        self.proof_size: int = limits.proof_size
        self.spent = 0
        self.incomplete = False
        # The stack is stack[:top]. Leaving popped entries in place saves resizing the list at each step.
        self.stack: list[Entry] = []
        self.top: i64 = 0
        self.progress: i64 = 0  # how many codes `run` has carried out
        self.names: list[str] = []  # of the variables, by bit
        self.bits: dict[str, int] = {}
        self.hypotheses: dict[str, Entry] = {}
        for label, kind, expr in frame.hypotheses + frame.dummies:
            if kind == "floating":
                typecode, _, name = expr.partition(" ")
                self.hypotheses[label] = Entry(typecode_of(typecode), " " + name, 1 << len(self.names), True)
                self.bits[name] = len(self.names)
                self.names.append(name)
        for label, kind, expr in frame.hypotheses:
            if kind == "essential":
                self.hypotheses[label] = self.entry(expr)
        self.disjoint_from = [0] * len(self.names)  # by bit; a variable's own bit in its set means nothing
        for group in frame.disjoint:
            members = 0
            for name in group:
                members |= 1 << self.bits[name]
            for name in group:
                bit = self.bits[name]
                others = self.disjoint_from[bit]
                self.disjoint_from[bit] = others | members if others else members

    def entry(self, expr: str) -> Entry:
        """The entry for single-spaced text over this theorem's variables."""
        symbols = expr.split(" ")
        variables = 0
        for symbol in symbols:
            bit = self.bits.get(symbol)
            if bit is not None:
                variables |= 1 << bit
        return Entry(typecode_of(symbols[0]), expr[len(symbols[0]) :], variables, True)

    def run(self, labels: list[str], table: list[Rule | Entry], codes: list[int]) -> None:
        """Carry out a proof, from `progress` on.

        Each code is an index into `table`, which has an item for each label and gains one with each save.

        A code indexes `table`, which has an item a label and grows with each save.
        """
        log = self.log
        while self.progress < len(codes):
            code = codes[self.progress]
            if code >= 0:
                item = table[code]
                if isinstance(item, Rule):
                    self.apply(item)
                else:
                    self.push(item)
                if log is not None:
                    self.record(log, labels, code, item)
            elif code == SAVE_CODE:
                table.append(self.stack[self.top - 1])
                if log is not None:
                    log.save()
            else:
                self.push_unknown()
                if log is not None:
                    log.push(UNKNOWN_LABEL, None, None)
            self.progress += 1

    def record(self, log: Log, labels: list[str], code: int, item: Rule | Entry) -> None:
        if isinstance(item, Rule):
            log.pop(item.arity)
            log.push(item.label, self.stack[self.top - 1].text(), item)
        elif code < len(labels):
            log.push(labels[code], item.text(), None)
        else:
            log.recall(log.saved[code - len(labels)])

    def push(self, entry: Entry) -> None:
        """... -> ... entry"""
        if self.top < len(self.stack):
            self.stack[self.top] = entry
        else:
            self.stack.append(entry)
        self.top += 1

    def push_unknown(self) -> None:
        """... -> ... ?"""
        self.incomplete = True
        self.push(UNKNOWN)

    def apply(self, rule: Rule) -> None:
        """... h1 .. hn -> ... conclusion, under the substitution that the floating hypotheses give."""
        stack = self.stack
        base = self.top - rule.arity
        if base < 0:
            message = f"{rule.label} needs {rule.arity} stack entries, but there are {self.top}"
            raise Fault("stack-underflow", message)
        index = base
        for typecode in rule.typecodes:
            if stack[index].typecode is not typecode and stack[index] is not UNKNOWN:
                raise self.wrong_typecode(rule, base, index - base)
            index += 1
        for template in rule.essentials:
            found = stack[base + template.position]
            if self.fill(template, base) != found.body and found.known and self.knows(template, base):
                raise mismatch(rule, template.position, self.substitute(template, base).shown(), found)
        if rule.disjoint:
            self.check_disjoint(rule, base)
        conclusion = rule.constant
        if conclusion is None:
            conclusion = self.substitute(rule.conclusion, base)
        self.top = base
        self.push(conclusion)

    def substitute(self, template: Template, base: i64) -> Entry:
        body = self.fill(template, base)
        variables = 0
        for slot in template.slots:
            variables |= self.stack[base + slot.position].variables
        if self.incomplete and not self.knows(template, base):
            return Entry(template.typecode, "", variables, False)
        return Entry(template.typecode, body, variables, True)

    def knows(self, template: Template, base: i64) -> bool:
        """Whether no `?` stands for a variable of the template."""
        return all(self.stack[base + slot.position].known for slot in template.slots)

    def fill(self, template: Template, base: i64) -> str:
        """Replace all variables at once, each by the body on the stack for its floating hypothesis."""
        stack = self.stack
        slots = template.slots
        # Most templates are short, and need no list. They cannot overshoot the limit by much.
        if len(slots) == 1:
            a = slots[0]
            body = f"{template.head}{stack[base + a.position].body}{a.tail}"
        elif len(slots) == 2:
            a, b = slots[0], slots[1]
            x, y = stack[base + a.position], stack[base + b.position]
            body = f"{template.head}{x.body}{a.tail}{y.body}{b.tail}"
        elif len(slots) == 3:
            a, b, c = slots[0], slots[1], slots[2]
            x, y, z = stack[base + a.position], stack[base + b.position], stack[base + c.position]
            body = f"{template.head}{x.body}{a.tail}{y.body}{b.tail}{z.body}{c.tail}"
        else:
            pieces = [template.head]
            length = template.length
            for slot in slots:
                filler = stack[base + slot.position].body
                length += len(filler)
                pieces.append(filler)
                pieces.append(slot.tail)
            self.spend(length)
            return "".join(pieces)
        self.spend(len(body))
        return body

    def spend(self, length: int) -> None:
        self.spent += length
        if length > self.longest:
            raise exceeded("expression-length", self.longest)
        if self.spent > self.proof_size:
            raise exceeded("proof-size", self.proof_size)

    def check_disjoint(self, rule: Rule, base: i64) -> None:
        """Check a rule's `$d`.

        For any two variables in it, each variable in the value of one must have a `$d` with each in the value
        of the other.
        """
        missing: set[tuple[int, int]] = set()
        for group in rule.disjoint:
            earlier = 0
            for position in group:
                variables = self.stack[base + position].variables
                if variables & earlier:
                    raise self.shared(rule, (variables & earlier).bit_length() - 1)
                for bit in bits_of(variables if earlier else 0):
                    lacking = earlier & ~self.disjoint_from[bit]
                    if lacking:
                        missing.update([(min(bit, other), max(bit, other)) for other in bits_of(lacking)])
                earlier |= variables
        if missing:
            raise self.not_disjoint(rule, sorted(missing))

    def finish(self) -> None:
        """Check that the stack holds the theorem's statement, and nothing else."""
        if self.top == 0:
            raise Fault("proof-empty", "the proof has no steps")
        result = self.stack[self.top - 1]
        if self.top > 1:
            message = f"the proof ends with {self.top} entries on the stack, not one"
            raise Fault("stack-left-over", message, self.goal, result.shown())
        typed = result is UNKNOWN or result.typecode == self.goal.partition(" ")[0]
        if not typed or (result.known and result.text() != self.goal):
            raise Fault("wrong-result", "the proof proves another statement", self.goal, result.shown())

    def wrong_typecode(self, rule: Rule, base: i64, position: i64) -> Fault:
        found = self.stack[base + position]
        for template in rule.essentials:
            if template.position == position:
                return mismatch(rule, position, self.substitute(template, base).shown(), found)
        typecode = rule.typecodes[position]
        message = (
            f"hypothesis {rule.hypotheses[position].label} of {rule.label} needs typecode {clip(typecode)}"
        )
        return Fault("typecode-mismatch", message, f"{typecode} ...", found.shown())

    def shared(self, rule: Rule, bit: int) -> Fault:
        name = self.names[bit]
        message = f"a $d of {rule.label} is broken: both of its expressions hold {clip(name)}"
        return Fault("disjoint-shared", message, disjoint=(name, name))

    def not_disjoint(self, rule: Rule, bits: list[tuple[int, int]]) -> Fault:
        pairs = tuple([(self.names[first], self.names[second]) for first, second in bits])
        message = (
            f"{rule.label} needs '$d {clip(pairs[0][0])} {clip(pairs[0][1])} $.', which the theorem lacks"
        )
        fault = Fault("disjoint-missing", message, disjoint=pairs[0])
        fault.cause = fault.cause._replace(missing=pairs)
        return fault


def bits_of(variables: int) -> list[int]:
    bits: list[int] = []
    while variables:
        bits.append(variables.bit_length() - 1)
        variables ^= 1 << bits[-1]
    return bits


def mismatch(rule: Rule, position: int, expected: str, found: Entry) -> Fault:
    message = f"the stack does not match hypothesis {rule.hypotheses[position].label} of {rule.label}"
    return Fault("hypothesis-mismatch", message, expected, found.shown())
