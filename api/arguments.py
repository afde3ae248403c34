"""Convert flexible arguments, such as a label or a list of them, to the types that are used inside."""

from collections.abc import Iterable

from mmtrace.runtime.diagnostics import UsageError
from mmtrace.verifier import Selection

Theorems = Selection | str | Iterable[str] | None
"""A label or a glob, several of them, or a Selection. None means all."""


def selection_of(theorems: Theorems) -> Selection:
    if theorems is None or isinstance(theorems, Selection):
        return theorems or Selection()
    selection = Selection(theorems)
    if not selection.theorems:
        raise UsageError("the list of theorems is empty; pass None for all of them")
    return selection
