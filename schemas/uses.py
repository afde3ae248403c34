"""What `uses --json` prints."""

from mmtrace.schemas.base import Label, Model


class Uses(Model):
    """What one statement rests on through logical steps, directly or not, in the order of the source.

    With `--reverse`, `theorems` are those that rest on it. `unproved` are the theorems behind it, itself
    included, whose proofs are incomplete, failed, or left out of the trace.

    Only `--to` adds `route`, a shortest chain of citations from the statement to a match with both its ends,
    and `between`, the theorems on any such chain without the ends. Both are empty if there is no chain.
    """

    theorem: Label
    axioms: list[Label]
    theorems: list[Label]
    unproved: list[Label]
    route: list[Label] | None = None
    between: list[Label] | None = None
