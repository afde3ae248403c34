"""Turn what a caller passes, which may be any sequence or come from numpy, into plain lists and integers."""

from collections.abc import Iterable, Mapping, Set
from operator import index
from typing import Any

from mmtrace.reorder.errors import DagError


def as_list(name: str, values: Any) -> list[Any]:
    """A new list of the values. Text, sets and mappings can be iterated, but are never what was meant."""
    if type(values) is list:
        plain: list[Any] = values
        return plain.copy()
    items = values.tolist() if hasattr(values, "tolist") else values
    if not isinstance(items, Iterable) or isinstance(items, str | Set | Mapping):
        raise DagError(f"{name} must be a list, not {type(values).__name__}")
    return list(items)


def as_integer(value: Any) -> int | None:
    """The value as a plain int, or None if it is no integer. A bool does not count as one."""
    if isinstance(value, bool):
        return None
    try:
        return int(index(value))
    except TypeError:
        return None


def positions(order: Any, size: int) -> list[int]:
    """The position of each vertex. Raises DagError unless the order is a permutation.

    >>> positions((2, 0, 1), 3)
    [1, 2, 0]
    """
    steps: list[Any] = order if type(order) is list else as_list("the order", order)
    if len(steps) != size:
        raise DagError(f"the order has length {len(steps)}, but the DAG has {size} vertices")
    made = [-1] * size
    for position in range(size):
        entry = steps[position]
        vertex: int | None = entry if type(entry) is int else as_integer(entry)
        if vertex is None or not 0 <= vertex < size:
            raise DagError(f"position {position} of the order is not a vertex from 0 to {size - 1}")
        if made[vertex] >= 0:
            raise DagError(f"the order has vertex {vertex} twice")
        made[vertex] = position
    return made
