"""Cut a stream of work into batches for the workers."""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

Item = TypeVar("Item")


def batches(items: Iterable[Item], size_of: Callable[[Item], int], least: int) -> Iterator[list[Item]]:
    """Group the items into lists. A list ends with the item that brings its total size to `least`.

    The cuts depend on the items alone, so no output depends on the number of workers.

    >>> list(batches(["a", "bcd", "e", "f", "g"], len, 2))
    [['a', 'bcd'], ['e', 'f'], ['g']]
    """
    batch: list[Item] = []
    size = 0
    try:
        for item in items:
            batch.append(item)
            size += size_of(item)
            if size >= least:
                yield batch
                batch, size = [], 0
    except Exception:
        if batch:
            yield batch  # faults of these items come earlier in the input, so they are told first
        raise
    if batch:
        yield batch
