"""What `uses --json` prints."""

from mmtrace.schemas.base import Label, Model


class Uses(Model):
    """What one statement rests on through logical steps, directly or not, in the order of the source.

    With `--reverse`, `theorems` are those that rest on it. `unproved` are the theorems behind it, itself
    included, whose proofs are incomplete, failed, or left out of the trace.
    """

    theorem: Label
    axioms: list[Label]
    theorems: list[Label]
    unproved: list[Label]
