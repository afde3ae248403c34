"""Find all the `$d` pairs that a failed proof lacks, so that they can be added in one go."""

from collections.abc import Callable

from mmtrace.runtime.diagnostics import Diagnostic, Fault
from mmtrace.verifier.machine import Machine


def with_all_missing(
    cause: Diagnostic, machine: Machine, go_on: Callable[[], None]
) -> tuple[Diagnostic, Diagnostic | None]:
    """`cause` with every missing pair; and the fault that would show next once they are added, if any.

    `go_on` runs the rest of the proof, from the step that failed. The machine is granted each pair that it
    misses, so nothing that it accepts from now on counts.
    """
    pairs: list[tuple[str, str]] = []
    later: Diagnostic | None = cause
    while later is not None and later.missing:
        pairs += later.missing
        for first, second in later.missing:
            machine.disjoint_from[machine.bits[first]] |= 1 << machine.bits[second]
            machine.disjoint_from[machine.bits[second]] |= 1 << machine.bits[first]
        try:
            go_on()
            later = None
        except Fault as fault:
            later = fault.cause
    pairs.sort(key=lambda pair: (machine.bits[pair[0]], machine.bits[pair[1]]))
    return cause._replace(missing=tuple(pairs)), later
