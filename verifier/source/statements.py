"""Labelled statements as the parser leaves them, and their frames.

An assertion only points at the `$e` and `$d` statements that were last in force; each of those points at
the one before. So parsing costs the same at any depth, and a frame is put together when it is needed.
"""

from typing import Final, final

from mmtrace.verifier.frames import Frame, Hypothesis
from mmtrace.verifier.rules import Rule
from mmtrace.verifier.source.files import SourceFile, without_comments

FLOATING: Final = "f"
ESSENTIAL: Final = "e"
AXIOM: Final = "a"
THEOREM: Final = "p"
ALL_KINDS: Final = FLOATING + ESSENTIAL + AXIOM + THEOREM
_LONG_GROUP: Final = 32


@final
class Disjoint:
    """One `$d` statement."""

    def __init__(self, variables: list[str], previous: "Disjoint | None", index: int) -> None:
        self.variables = variables
        self.previous = previous
        self.index = index  # of the next labelled statement
        self.faulty = False
        self.members: set[str] | None = set(variables) if len(variables) > _LONG_GROUP else None

    def among(self, variables: dict[str, int]) -> list[str]:
        """The variables of this `$d` that are also among the given ones.

        The time is that of the smaller set.
        """
        members = self.members
        if members is not None and len(variables) < len(members):
            return [variable for variable in variables if variable in members]
        return [variable for variable in self.variables if variable in variables]


@final
class Statement:
    def __init__(self, label: str, kind: str, index: int, file: SourceFile, keyword: int) -> None:
        # What a citation reads comes first, to share a cache line.
        self.index = index
        self.expires = -1  # of a hypothesis whose block has closed: the index of the next statement
        self.rule: Rule | None = None
        self.is_hypothesis = kind in (FLOATING, ESSENTIAL)
        self.label = label
        self.kind = kind
        self.file = file
        self.keyword = keyword  # its offset in the file
        self.faulty = False  # whether it is wrong, or rests on a statement that is
        self.expr = ""
        self.variable = ""  # of a $f
        self.floats: list[Statement] = []  # the $f of each variable in `expr`
        self.essential: Statement | None = None  # the last $e in force before this statement
        self.disjoint: Disjoint | None = None  # likewise the last $d
        self.proof_start = 0
        self.proof_end = 0
        self.hypothesis: Hypothesis | None = None

    def label_offset(self) -> int:
        return max(0, self.file.text.rfind(self.label, 0, self.keyword))

    def place(self) -> str:
        return self.file.place(self.label_offset())

    def proof_text(self) -> str:
        """The text of the proof, with spaces in place of its comments."""
        text: str = self.file.part(self.proof_start, self.proof_end)
        return without_comments(text) if "$" in text else text

    def as_rule(self) -> Rule:
        rule = self.rule
        if rule is None:
            rule = self.rule = Rule(self.frame([]))
        return rule

    def is_active_at(self, later: "Statement") -> bool:
        return self.index < later.index and not 0 <= self.expires <= later.index

    def as_hypothesis(self) -> Hypothesis:
        hypothesis = self.hypothesis
        if hypothesis is None:
            hypothesis = Hypothesis(self.label, "floating" if self.variable else "essential", self.expr)
            self.hypothesis = hypothesis
        return hypothesis

    def mandatory(self) -> "list[Statement]":
        """The mandatory hypotheses, in order of appearance."""
        found = {floating.index: floating for floating in self.floats}
        essential = self.essential
        while essential is not None:
            found[essential.index] = essential
            for floating in essential.floats:
                found[floating.index] = floating
            essential = essential.essential
        return [found[index] for index in sorted(found)]

    def groups(self, variables: dict[str, int]) -> list[list[str]]:
        """The `$d` statements in force, cut down to `variables`."""
        groups: list[list[str]] = []
        disjoint = self.disjoint
        while disjoint is not None:
            group = disjoint.among(variables)
            if len(group) > 1:
                groups.append(group)
            disjoint = disjoint.previous
        groups.reverse()
        return groups

    def frame(self, dummies: "list[Statement]") -> Frame:
        return self.frame_from(self.mandatory(), dummies)

    def frame_from(self, mandatory: "list[Statement]", dummies: "list[Statement]") -> Frame:
        variables = {} if self.disjoint is None else {each.variable: 0 for each in mandatory + dummies}
        return Frame(
            self.label,
            self.expr,
            tuple([hypothesis.as_hypothesis() for hypothesis in mandatory]),
            tuple([tuple(group) for group in self.groups(variables)]),
            tuple([dummy.as_hypothesis() for dummy in dummies]),
        )
