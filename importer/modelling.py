"""Check data against a pydantic model, and say in one line what is wrong with it."""

from collections.abc import Callable
from typing import Any, TypeVar

from mmtrace.runtime.diagnostics import Diagnostic, InputError, clip

Valid = TypeVar("Valid")


def checked(validate: Callable[[Any], Valid], data: object, place: Diagnostic) -> Valid:
    """`validate(data)`; `place` has the file, line and theorem for the error."""
    from pydantic import ValidationError

    try:
        return validate(data)
    except ValidationError as errors:
        error = errors.errors(include_url=False)[0]
    path = list(error["loc"])
    event = None
    if path[:1] == ["events"] and len(path) > 1:
        event, path = int(path[1]) + 1, path[3:]
    message = error["msg"].replace("Input should", "should")
    if error["type"] == "string_pattern_mismatch":
        message = "is not a Metamath label or single-spaced expression"
    if isinstance(error["input"], str | int | float | None):
        message += f" (found {clip(repr(error['input']), 60)})"
    where = clip(".".join(map(str, path)))
    message = f"'{where}': {message}" if where else message
    raise InputError(place._replace(code="schema", message=clip(message, 400), event=event))
