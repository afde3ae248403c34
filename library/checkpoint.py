"""Finished searches, kept on disk as they come, so that an interrupted run need not redo them."""

import hashlib
from pathlib import Path

import orjson

from mmtrace.reorder import Dag, Reordering
from mmtrace.reorder.reordering import assess
from mmtrace.runtime.diagnostics import UsageError
from mmtrace.runtime.outputs import errors_named

# Part of every key. Raise it only if results saved by an older version would have a wrong order or bound.
_SEARCH_VERSION = "0.1.0"
_START = b'\n{"key":'


class Checkpoint:
    """The file of finished searches.

    Lines are only ever appended. One that was cut short or altered is ignored, and its search is done again.
    """

    def __init__(self, path: Path, resume: bool, policy: str, effort: str, seed: int) -> None:
        refuse_other_file(path)
        self._path = path
        self._policy = policy
        self._options = [_SEARCH_VERSION, policy, effort, str(seed)]
        self._finished = _read(path) if resume and path.exists() else {}

    def _key(self, dag: Dag) -> str:
        return _digest([self._options, dag.premises, dag.weights])

    def find(self, dag: Dag) -> Reordering | None:
        found = self._finished.get(self._key(dag)) if self._finished else None
        if found is None:
            return None
        return assess(dag, self._policy, *found)

    def add(self, searches: list[tuple[Dag, Reordering]]) -> None:
        lines = []
        for dag, result in searches:
            entry = {"key": self._key(dag), "order": result.order, "lower_bound": result.lower_bound}
            # The newline comes first, to end a line that an interruption may have cut short.
            lines.append(b"\n" + orjson.dumps({**entry, "check": _digest(list(entry.values()))}))
        with errors_named(str(self._path)), self._path.open("ab") as stream:
            stream.write(b"".join(lines))


def refuse_other_file(path: Path) -> None:
    """Raise unless the file is a checkpoint. We append to it and later delete it, so it must be ours."""
    if path.exists():
        with path.open("rb") as stream:
            if not _START.startswith(stream.read(len(_START))):
                raise UsageError(f"{path} is no checkpoint, but the search needs that name; move it away")


def _digest(data: object) -> str:
    return hashlib.sha256(orjson.dumps(data)).hexdigest()[:32]


def _read(path: Path) -> dict[str, tuple[list[int], int]]:
    from mmtrace.schemas.dags import Checkpoint as Entry

    finished = {}
    with path.open("rb") as stream:
        for line in stream:
            try:
                entry = Entry.model_validate_json(line)
                if entry.check == _digest([entry.key, entry.order, entry.lower_bound]):
                    finished[entry.key] = entry.order, entry.lower_bound
            except (ValueError, TypeError):
                continue
    return finished
