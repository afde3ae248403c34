"""Mark as faulty every statement that depends on a faulty one, directly or not, so that it is not checked."""

import re
from bisect import bisect_left
from typing import final

from mmtrace.verifier.log import UNKNOWN_LABEL
from mmtrace.verifier.source.faults import Faults
from mmtrace.verifier.source.statements import ESSENTIAL, THEOREM, Disjoint, Statement


@final
class Doubts:
    """Keeps, for each `$e` and `$d`, the first statement for which its meaning is uncertain.

    That is the very next one if it is faulty itself, and a later one if a missing brace hides where it ends.
    """

    def __init__(self) -> None:
        self.essentials: dict[Statement, int] = {}
        self.disjoints: dict[Disjoint, int] = {}

    def doubt_since(
        self, essential: Statement | None, disjoint: Disjoint | None, first: int, now: int
    ) -> None:
        """Every active `$e` and `$d` that was declared since statement `first` is uncertain from `now` on."""
        while essential is not None and essential.index >= first and essential not in self.essentials:
            self.essentials[essential] = now
            essential = essential.essential
        while disjoint is not None and disjoint.index >= first and disjoint not in self.disjoints:
            self.disjoints[disjoint] = now
            disjoint = disjoint.previous

    def leak(
        self, statements: list[Statement], essential: Statement | None, disjoint: Disjoint | None, first: int
    ) -> None:
        """A block from statement `first` on is never closed. Each `$e` and `$d` in it surely holds only for
        the next assertion.
        """
        ends = [each.index + 1 for each in statements if not each.is_hypothesis] + [len(statements) + 1]
        while essential is not None and essential.index >= first:
            self.essentials.setdefault(essential, ends[bisect_left(ends, essential.index + 1)])
            essential = essential.essential
        while disjoint is not None and disjoint.index >= first:
            self.disjoints.setdefault(disjoint, ends[bisect_left(ends, disjoint.index + 1)])
            disjoint = disjoint.previous

    def spread(self, statements: list[Statement], labels: dict[str, Statement], faults: Faults) -> None:
        doubted: set[str] = set()  # labels; that of a faulty second statement covers the first from then on
        for statement in statements:
            if any(floating.faulty for floating in statement.floats):
                statement.faulty = True
            if statement.kind == ESSENTIAL:
                self.inherit(statement)
            elif not statement.is_hypothesis and not statement.faulty:
                cited = cited_labels(statement) if statement.kind == THEOREM else []
                lost = [label for label in cited if label not in labels]
                statement.faulty = (
                    not doubted.isdisjoint(cited)
                    or (bool(lost) and (faults.any_label_lost or not faults.lost_names.isdisjoint(lost)))
                    or self.has_doubted_frame(statement, [labels[each] for each in cited if each in labels])
                )
            if statement.faulty:
                doubted.add(statement.label)

    def inherit(self, essential: Statement) -> None:
        """An assertion has all the `$e` before its last one too, so only that last one needs checking."""
        starts = [essential.index] if essential.faulty else []
        starts += [
            self.essentials[each]
            for each in (essential, essential.essential)
            if each and each in self.essentials
        ]
        if starts:
            self.essentials[essential] = min(starts)

    def has_doubted_frame(self, assertion: Statement, cited: list[Statement]) -> bool:
        index = assertion.index
        if assertion.essential is not None and self.essentials.get(assertion.essential, index + 1) <= index:
            return True
        disjoint = assertion.disjoint if self.disjoints else None
        variables = {each.variable: 0 for each in assertion.mandatory() + cited} if disjoint else {}
        while disjoint is not None:
            # A faulty $d may have lost a variable, so every variable in it is uncertain.
            least = 1 if disjoint.faulty else 2
            if self.disjoints.get(disjoint, index + 1) <= index and len(disjoint.among(variables)) >= least:
                return True
            disjoint = disjoint.previous
        return False


def cited_labels(theorem: Statement) -> list[str]:
    """The labels that a proof names, in whichever format, whether or not it may cite them."""
    words = theorem.proof_text().split()
    if words[:1] == ["("]:
        return words[1 : words.index(")")] if ")" in words else words[1:]
    names = {word.partition(":")[0] for word in words if ":" in word} | {UNKNOWN_LABEL}
    return [label for word in words if (label := re.split("[:=]", word)[-1]) not in names]
