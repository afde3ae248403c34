"""Check data against a pydantic model, and say in one line what is wrong with it."""

from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import Any, TypeVar

import orjson

from mmtrace.runtime.diagnostics import Diagnostic, InputError, clip

Valid = TypeVar("Valid")


@cache
def validator_of(module: str, name: str) -> Any:
    """pydantic's validator for a type in a module of `schemas`. It is slow to make, so made on first use."""
    from pydantic import TypeAdapter

    adapter: TypeAdapter[Any] = TypeAdapter(getattr(import_module(f"mmtrace.schemas.{module}"), name))
    adapter.rebuild()
    return adapter.validator


def checked_line(
    validator: Any, line: bytes, restore: Callable[[dict[str, Any]], object], place: Diagnostic
) -> Any:
    """Parse and validate one JSON object. If it is not valid, try again with what `restore` makes of it."""
    try:
        return validator.validate_json(line)
    except ValueError:
        pass
    try:
        data = orjson.loads(line)
    except orjson.JSONDecodeError as error:
        raise InputError(place._replace(code="json", message=not_json(error))) from None
    return checked(validator.validate_python, restore(data) if isinstance(data, dict) else data, place)


def not_json(error: orjson.JSONDecodeError) -> str:
    """What is wrong with a line that orjson refused. Raises MemoryError if the line is not at fault."""
    if not error.doc:  # orjson gives the text only if it could decode it
        return "this line is not UTF-8; save the file as UTF-8"
    if error.pos == 0 and error.doc.lstrip(" \t\r").startswith(("{", "[")):
        raise MemoryError  # nothing is wrong at that place, so parsing never began
    return f"not one whole JSON record, as each line must be: {error.msg} at column {error.pos + 1}"


def checked(validate: Callable[[Any], Valid], data: object, place: Diagnostic) -> Valid:
    """Return `validate(data)`, or raise InputError at `place`, which has the file, line and theorem."""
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
    if error["type"] == "dict_type" and path[-1:] == ["substitution"]:
        message = 'should be an object, or a list of {"key": ..., "value": ...} with one value for each key'
    if isinstance(error["input"], str | int | float | None):
        message += f" (found {clip(repr(error['input']), 60)})"
    where = clip(".".join(map(str, path)))
    message = f"'{where}': {message}" if where else message
    raise InputError(place._replace(code="schema", message=clip(message, 400), event=event))
