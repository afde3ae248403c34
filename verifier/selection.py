"""Which proofs a command works on."""

from collections.abc import Collection, Iterable
from fnmatch import fnmatchcase
from typing import NamedTuple, Self

from mmtrace.runtime.arguments import expect, wrong_argument
from mmtrace.runtime.diagnostics import UsageError, quote


class _Fields(NamedTuple):
    theorems: tuple[str, ...] = ()
    begin: str | None = None
    stop: str | None = None


class Selection(_Fields):
    """Theorems that match any of `theorems` (labels or globs; none means all), from `begin` up to `stop`.

    `begin` is included and `stop` is not. In a database, either may be any label.
    """

    __slots__ = ()

    def __new__(cls, theorems: Iterable[str] = (), begin: str | None = None, stop: str | None = None) -> Self:
        if not isinstance(theorems, Iterable):
            raise wrong_argument("theorems", "labels or globs", theorems)
        labels = (theorems,) if isinstance(theorems, str) else tuple(theorems)  # a generator is read once
        for label in (*labels, *(end for end in (begin, stop) if end is not None)):
            expect("a label", label, str)
        return super().__new__(cls, labels, begin, stop)


EVERYTHING = Selection()


def is_glob(pattern: str) -> bool:
    return not set(pattern).isdisjoint("*?[")


class Selector:
    """Applies a selection to labels as they pass, and refuses at the end one that found nothing.

    A pattern that is one of `names` stands for that name alone. No Metamath label can look like a glob.
    """

    def __init__(self, selection: Selection, names: Collection[str] = ()) -> None:
        self._selection = selection = Selection(*expect("selection", selection, Selection))
        self._exact = set(selection.theorems)
        self._globs = [pattern for pattern in selection.theorems if is_glob(pattern) and pattern not in names]
        self._matched: set[str] = set()
        self._chosen: set[str] = set()
        self._begun = selection.begin is None
        self._stopped = False
        self._any = False
        self._labels: dict[str, bool] = {}

    def wants(self, label: str, has_proof: bool) -> bool:
        selection = self._selection
        if selection == EVERYTHING:
            return has_proof
        self._labels[label] = has_proof
        self._begun = self._begun or label == selection.begin
        self._stopped = self._stopped or label == selection.stop
        if not has_proof:
            return False
        patterns = [glob for glob in self._globs if fnmatchcase(label, glob)]
        if label in self._exact:
            patterns.append(label)
        self._matched.update(patterns)
        if not self._begun or self._stopped or (selection.theorems and not patterns):
            return False
        self._chosen.update(patterns)
        self._any = True
        return True

    def finish(self, source: str) -> None:
        selection = self._selection
        for label in (selection.begin, selection.stop):
            if label is not None and label not in self._labels:
                raise UsageError(f"{source} has no label {quote(label)}{_near(label, self._labels)}")
        for pattern in selection.theorems:
            if pattern not in self._chosen:
                raise UsageError(self._why_not(pattern, source))
        if selection.begin is not None and not self._any:
            raise UsageError(f"{source} has no proof from {quote(selection.begin)} to the stop label or end")

    def _why_not(self, pattern: str, source: str) -> str:
        if pattern in self._matched:
            return f"{quote(pattern)} is not between the begin label and the stop label"
        if pattern in self._labels:
            return f"{quote(pattern)} has no proof in {source}"
        theorems = [label for label, has_proof in self._labels.items() if has_proof]
        return f"{source} has no theorem {quote(pattern)}{_near(pattern, theorems)}"


def _near(label: str, labels: Collection[str]) -> str:
    from difflib import get_close_matches

    matches: Iterable[str] = [other for other in labels if other.lower() == label.lower()]
    matches = dict.fromkeys([*matches, *get_close_matches(label[:100], labels)])
    return f"; did you mean {' or '.join(map(quote, matches))}?" if matches else ""
