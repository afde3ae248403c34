"""Where to declare the hypotheses of a trace, so that each assertion gets the frame that it has there.

A trace has frames, but no blocks. Most `$f` can stand at the top of the file. The other hypotheses go on a
stack, from which each assertion keeps as much as suits it. A label that must be declared again is renamed;
to spare that, a `$f` is declared early if it belongs under what is being declared.
"""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count, pairwise

from mmtrace.verifier import Frame, Hypothesis


@dataclass
class Declaration:
    hypothesis: Hypothesis
    label: str
    last: int
    """The index of the last frame in its scope."""


class Uses:
    """For each hypothesis, the first and last frame that need it in force, and what must be under it."""

    def __init__(self, frames: list[Frame]) -> None:
        self.earlier: dict[Hypothesis, dict[Hypothesis, None]] = {}  # those just before it in some frame
        self.first: dict[Hypothesis, int] = {}
        self.last: dict[Hypothesis, int] = {}
        for index, frame in enumerate(frames):
            for hypothesis in frame.hypotheses + frame.dummies:
                self.earlier.setdefault(hypothesis, {})
                self.first.setdefault(hypothesis, index)
                self.last[hypothesis] = index
            for first, second in pairwise(frame.hypotheses):
                self.earlier[second][first] = None
        order = self._ordered()
        for hypothesis in reversed(order):
            for each in self.earlier[hypothesis]:
                self.last[each] = max(self.last[each], self.last[hypothesis])
        floats = Counter(map(variable_of, self.earlier))
        self.outer: dict[Hypothesis, None] = {}
        """Each `$f` that is its variable's only one, and follows only such."""
        for each in order:
            is_only = each.kind == "floating" and floats[variable_of(each)] == 1
            if is_only and self.earlier[each].keys() <= self.outer.keys():
                self.outer[each] = None
        self._floats = [each for each in self.first if each.kind == "floating" and each not in self.outer]

    def _ordered(self) -> list[Hypothesis]:
        """In an order that suits all frames, without those on which the frames disagree."""
        waits = {each: len(earlier) for each, earlier in self.earlier.items()}
        later: dict[Hypothesis, list[Hypothesis]] = {}
        for hypothesis, earlier in self.earlier.items():
            for each in earlier:
                later.setdefault(each, []).append(hypothesis)
        order = [each for each, wait in waits.items() if not wait]
        for hypothesis in order:
            for each in later.get(hypothesis, ()):
                waits[each] -= 1
                if not waits[each]:
                    order.append(each)
        return order

    def under(self, hypothesis: Hypothesis, now: int) -> Iterator[Hypothesis]:
        """The inner `$f` that precede it, or that start between frame `now` and its end, and outlast it."""
        last = self.last[hypothesis]
        start = bisect_left(self._floats, now, key=self.first.__getitem__)
        end = bisect_right(self._floats, last, key=self.first.__getitem__)
        yield from (each for each in self._floats[start:end] if self.last[each] > last)
        yield from (each for each in self.earlier[hypothesis] if variable_of(each) and each not in self.outer)


class Scopes:
    """`inner[i]` is declared just before frame `i`, whose dummies then have the labels `renamed[i]`."""

    def __init__(self, frames: list[Frame], symbols: set[str]) -> None:
        self._uses = Uses(frames)
        self.outer = self._uses.outer
        self.inner: list[list[Declaration]] = []
        self.renamed: list[dict[str, str]] = []
        self._names = symbols | {each.label for each in frames} | {each.label for each in self._uses.first}
        self._declared: set[str] = set()
        self._stack: list[Declaration] = []
        self._typed: dict[str, Declaration] = {}  # the $f on the stack, by variable
        self._final = len(frames) - 1
        for frame in frames:
            self._enter(frame)

    def _enter(self, frame: Frame) -> None:
        floats = {variable_of(each): each for each in frame.hypotheses + frame.dummies}
        lacking = self._close_unfit([each for each in frame.hypotheses if each not in self.outer], floats)
        dummies = [each for each in frame.dummies if each not in self.outer]
        due = lacking + [each for each in dummies if variable_of(each) not in self._typed]
        order = self._with_foreseen(due, floats)
        mandatory = set(lacking)
        self.inner.append([])
        for hypothesis in order if [each for each in order if each in mandatory] == lacking else due:
            self._declare(hypothesis)
        self.renamed.append({each.label: self._typed[variable_of(each)].label for each in dummies})

    def _close_unfit(self, needed: list[Hypothesis], floats: dict[str, Hypothesis]) -> list[Hypothesis]:
        """Keep the bottom of the stack that begins `needed`, but for idle `$f`. Give the rest of `needed`."""
        mandatory = set(needed)
        now = len(self.inner)
        kept = found = 0
        for height, declaration in enumerate(self._stack, 1):
            each = declaration.hypothesis
            if needed[found : found + 1] == [each]:
                found += 1
            elif each.kind == "essential" or each in mandatory or floats.get(variable_of(each), each) != each:
                break
            if self._uses.last[each] >= now:
                kept = height
        for declaration in self._stack[kept:]:
            declaration.last = now - 1
            self._typed.pop(variable_of(declaration.hypothesis), None)
        del self._stack[kept:]
        return needed[found:]

    def _with_foreseen(self, due: list[Hypothesis], floats: dict[str, Hypothesis]) -> list[Hypothesis]:
        """`due`, each after the `$f` that belong under it and whose variables are free."""
        order: list[Hypothesis] = []
        seen = set(self._typed)
        path = [(due[0], iter(due))] if due else []
        while path:
            each = next(path[-1][1], None)
            if each is None:
                order.append(path.pop()[0])
                continue
            variable = variable_of(each)
            if not variable or (variable not in seen and floats.get(variable, each) == each):
                seen.add(variable)
                path.append((each, self._uses.under(each, len(self.inner))))
        return order[:-1]

    def _declare(self, hypothesis: Hypothesis) -> None:
        label = hypothesis.label
        if label in self._declared:
            numbered = (f"{hypothesis.label}-{number}" for number in count(len(self.inner)))
            label = next(each for each in numbered if each not in self._names)
            self._names.add(label)
        self._declared.add(label)
        declaration = Declaration(hypothesis, label, self._final)
        self._stack.append(declaration)
        self.inner[-1].append(declaration)
        if hypothesis.kind == "floating":
            self._typed[variable_of(hypothesis)] = declaration


def variable_of(hypothesis: Hypothesis) -> str:
    """Of a `$f`; and "" for a `$e`."""
    return hypothesis.expr.partition(" ")[2] if hypothesis.kind == "floating" else ""
