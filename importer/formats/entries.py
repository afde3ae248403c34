"""What the readers of DAGs, worksheets, TSTP and other files without stack events take and give."""

from collections.abc import Callable
from typing import NamedTuple

from mmtrace.reconstruction.proofs import Proof
from mmtrace.runtime.diagnostics import Diagnostic
from mmtrace.runtime.limits import Limits


class Reading(NamedTuple):
    """How to read. With `prune`, steps that the conclusion does not use are dropped."""

    limits: Limits
    prune: bool
    warn: Callable[[Diagnostic], None]


class Entry(NamedTuple):
    """One proof of a file. `proof` parses and builds it, and is called only if the theorem is selected."""

    theorem: str
    proof: Callable[[], Proof]
