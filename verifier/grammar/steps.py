"""Logical steps, and the full proof that they make once their substitutions are typed."""

from typing import final

from mypy_extensions import i64

from mmtrace.runtime.diagnostics import Diagnostic, clip, quote
from mmtrace.verifier.grammar.derivations import Derivation
from mmtrace.verifier.grammar.phrasing import Phrasing
from mmtrace.verifier.log import UNKNOWN_LABEL
from mmtrace.verifier.rules import Rule


@final
class Step:
    """`premises` are indices of earlier steps. `number` is what the step's source calls it.

    `rule` is None for a hypothesis or a `?`. `expr`, or the value of a variable, is None if it is not known.
    """

    def __init__(
        self,
        number: int,
        label: str,
        rule: Rule | None,
        premises: list[int],
        substitution: dict[str, str | None],
        expr: str | None,
    ) -> None:
        self.number = number
        self.label = label
        self.rule = rule
        self.premises = premises
        self.substitution = substitution
        self.expr = expr


@final
class Assembly:
    """Builds a derivation for each step in turn.

    After a fault, the first step without one is the faulty one.
    """

    def __init__(self, phrasing: Phrasing) -> None:
        self.phrasing = phrasing
        self.derivations: list[Derivation] = []
        self.doubts: dict[Derivation, Diagnostic] = {}  # why each typing that is assumed could not be decided

    def assemble(self, steps: list[Step]) -> None:
        self.type_longest_first(steps)
        for step in steps:
            rule = step.rule
            arguments = [] if rule is None else self.arguments(step, rule)
            self.derivations.append(Derivation(step.label, arguments, len(self.derivations) + 1))

    def type_longest_first(self, steps: list[Step]) -> None:
        """Parse the longest values first.

        Most others are parts of those, and then need no parse of their own.
        """
        typecodes: dict[str, str] = {}
        for step in steps:
            rule = step.rule
            if rule is not None:
                for variable, text in step.substitution.items():
                    if text is not None:
                        typecodes[text] = rule.typecodes[rule.positions[variable]]
        for text in sorted(typecodes, key=len, reverse=True):
            if self.phrasing.derive(typecodes[text], text) is None:
                return

    def arguments(self, step: Step, rule: Rule) -> list[Derivation]:
        arguments: list[Derivation] = []
        premise: i64 = 0
        for variable, position in rule.positions.items():
            while len(arguments) < position:
                arguments.append(self.derivations[step.premises[premise]])
                premise += 1
            arguments.append(self.typing(step, variable, rule.typecodes[position]))
        while premise < len(step.premises):
            arguments.append(self.derivations[step.premises[premise]])
            premise += 1
        return arguments

    def typing(self, step: Step, variable: str, typecode: str) -> Derivation:
        text = step.substitution[variable]
        if text is None:
            return Derivation(UNKNOWN_LABEL, [])
        derivation = self.phrasing.derive(typecode, text)
        if derivation is not None:
            return derivation
        if self.phrasing.decides(typecode):
            derivation = self.phrasing.derive_leniently(typecode, text)
            if derivation is None:
                raise self.phrasing.ill_typed(variable, typecode, text)
            return derivation
        derivation = Derivation(UNKNOWN_LABEL, [])
        derivation.assumed = f"{typecode} {text}" if text else typecode
        message = (
            f"the proof is incomplete: no derivation shows that the substitution for {clip(variable)}, "
            f"{quote(text)}, is a {clip(typecode)}. There may be one, since "
            f"{self.phrasing.why_undecided(typecode, text)}; export the full level, "
            "which has the syntax steps"
        )
        self.doubts[derivation] = Diagnostic("typing-undecided", message, "warning", step=step.number)
        return derivation
