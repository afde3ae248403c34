"""Hold more text than fits in memory, until it is known in what order to write it."""

import tempfile
from typing import Self


def squeezed(data: bytes) -> bytes:
    """Compress data for `Spool.put`. This is a separate function so that a worker can do it."""
    import zstandard

    return zstandard.compress(data, 1)


class Spool:
    def __init__(self) -> None:
        self._file = tempfile.TemporaryFile()  # noqa: SIM115
        self._places: dict[str, tuple[int, int]] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._file.close()

    def put(self, key: str, squeezed: bytes) -> None:
        """Store one item. All items must be stored before the first call of `get`."""
        self._places[key] = self._file.tell(), self._file.write(squeezed)

    def get(self, key: str) -> bytes:
        import zstandard

        start, length = self._places[key]
        self._file.seek(start)
        return zstandard.decompress(self._file.read(length))
