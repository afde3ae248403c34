"""Check what a caller passes, so that a wrong argument raises UsageError and gives no wrong result."""

import math
import os
from typing import Any, TypeVar, get_args

from mmtrace.runtime.diagnostics import UsageError, clip
from mmtrace.runtime.limits import Limits

Value = TypeVar("Value")

_NO_LIMIT = 2**60  # compiled code counts in 64 bits


def wrong_argument(name: str, wanted: str, value: object) -> UsageError:
    shown = clip(repr(value), 60) if isinstance(value, str | int | float | None) else type(value).__name__
    return UsageError(f"{name} must be {wanted}, not {shown}")


def expect(name: str, value: object, kind: type[Value]) -> Value:
    if not isinstance(value, kind):
        raise wrong_argument(name, f"a {kind.__name__}", value)
    return value


def expect_choice(name: str, value: object, choices: Any) -> None:
    """Check that the value is one of `choices`, which is a Literal type."""
    if not isinstance(value, str) or value not in get_args(choices):
        raise wrong_argument(name, f"one of {', '.join(get_args(choices))}", value)


def expect_function(name: str, value: object) -> None:
    """Check an optional function. None or False means that it is left out."""
    if value and not callable(value):
        raise wrong_argument(name, "a function", value)


def expect_path(name: str, value: object) -> str:
    """Check a path. A number is refused: `open` would take it for a file descriptor, which we would close."""
    if not isinstance(value, str | bytes | os.PathLike) or "\0" in os.fsdecode(value):
        raise wrong_argument(name, "a path", value)
    return os.fsdecode(value)


def expect_integer(name: str, value: Any, least: int | None = None) -> int:
    """Check an integer. Any whole number will do, such as one of numpy's integers or `1e9`."""
    is_whole = hasattr(value, "__index__") or (isinstance(value, float) and value.is_integer())
    if not is_whole or (least is not None and value < least):
        raise wrong_argument(name, "an integer" + ("" if least is None else f" of {least} or more"), value)
    return int(value)


def expect_width(value: object) -> int:
    """Check a width, and make it at least 1. A terminal that does not know its size reports 0."""
    return max(1, expect_integer("width", value))


def expect_limits(value: object) -> Limits:
    return Limits(*(_limit(*field) for field in expect("limits", value, Limits)._asdict().items()))


def _limit(name: str, value: Any) -> int:
    """Check a limit. It is only used in comparisons, so any number will do; infinity or None lifts it."""
    if value is None:
        return _NO_LIMIT
    if isinstance(value, float) and not math.isnan(value):
        value = int(max(0, min(value, _NO_LIMIT)))
    return max(0, min(expect_integer(f"the limit {name}", value), _NO_LIMIT))
