"""The JSON Schema of each format."""

from typing import Any

from pydantic import TypeAdapter

from mmtrace.runtime.diagnostics import UsageError, clip
from mmtrace.schemas.checks import Attempt
from mmtrace.schemas.dags import Checkpoint, Dag, Order
from mmtrace.schemas.results import Replay, Verdict
from mmtrace.schemas.steps import MmverifyStep, StepRow
from mmtrace.schemas.trace import Record
from mmtrace.schemas.uses import Uses

_TYPES: dict[str, Any] = {
    "trace": Record,
    "steps": StepRow,
    "mmverify": dict[str, list[MmverifyStep]],
    "dag": Dag,
    "order": Order,
    "verdict": Verdict,
    "replay": Replay,
    "checkpoint": Checkpoint,
    "uses": Uses,
    "check": Attempt,
}
FORMATS = tuple(_TYPES)


def json_schema(name: str) -> dict[str, Any]:
    """The schema of one of FORMATS. Where the format is JSON Lines, it describes one line."""
    if name not in FORMATS:
        raise UsageError(f"there is no format {clip(repr(name), 60)}; choose from {', '.join(FORMATS)}")
    schema = TypeAdapter(_TYPES[name]).json_schema()
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **schema, "title": f"mmtrace {name}"}
