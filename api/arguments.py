"""The loose arguments of the front door, as the stages take them."""

from collections.abc import Iterable

from mmtrace.importer.inputs import Input
from mmtrace.runtime.diagnostics import UsageError
from mmtrace.runtime.inputs import PathName
from mmtrace.runtime.limits import Limits
from mmtrace.verifier import Database, Selection
from mmtrace.verifier.database import refuse_load_options
from mmtrace.verifier.engines import EngineName

Theorems = Selection | str | Iterable[str] | None
"""A label or a glob, several of them, or a Selection. None means all."""


def selection_of(theorems: Theorems) -> Selection:
    if theorems is None or isinstance(theorems, Selection):
        return theorems or Selection()
    selection = Selection(theorems)
    if not selection.theorems:
        raise UsageError("the list of theorems is empty; pass None for all of them")
    return selection


def database_of(
    source: PathName | Database, strict: bool, limits: Limits, engine: EngineName = "auto"
) -> Database:
    """A database that is loaded already keeps the options that it was loaded with."""
    if isinstance(source, Database):
        refuse_load_options(source, strict, limits, engine)
        return source
    with Input(source) as opened:
        return opened.database(strict, limits, engine)
