"""An assertion with all that it takes to apply it or to prove it, as plain text."""

from typing import Literal, NamedTuple


class Hypothesis(NamedTuple):
    """A `$f` statement, which gives a variable its type, or a `$e` statement, which is a premise."""

    label: str
    kind: Literal["floating", "essential"]
    expr: str
    """Single-spaced, typecode first."""


class Frame(NamedTuple):
    """What an axiom or a theorem states: its formula, its hypotheses and its `$d` restrictions."""

    label: str
    expr: str
    hypotheses: tuple[Hypothesis, ...]
    """The mandatory ones, in the order in which a proof stacks them."""
    disjoint: tuple[tuple[str, ...], ...]
    """Groups of variables that are pairwise disjoint."""
    dummies: tuple[Hypothesis, ...] = ()
    """Floating hypotheses that only the proof uses. `disjoint` covers their variables too."""
