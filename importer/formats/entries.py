"""What the readers of files of ready-made DAGs have in common."""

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
    """One proof of a file, which is checked and built only if it is chosen."""

    theorem: str
    proof: Callable[[], Proof]
