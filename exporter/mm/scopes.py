"""Work out the `${ ... $}` blocks of a database of which we have only the frames.

A frame lists the hypotheses of one assertion, in order. In source text they come from the blocks around
it: an assertion gets every `$e` that is in force, and the `$f` of each variable that it uses. So we must
choose where to declare each hypothesis and when to close its block, such that every frame comes out right.

Most variables have one `$f` throughout, which can stand at the top of the file; we call those *outer*.
The other hypotheses are kept on a stack, like the open blocks. For each frame we close what does not belong
in it and declare what it lacks. A hypothesis that is closed and needed again later must get a new label. To
avoid that, a long-lived `$f` is declared early, so that it lies under the hypotheses that will close first.
"""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count, pairwise

from mmtrace.verifier import Frame, Hypothesis


@dataclass
class Declaration:
    """A hypothesis at one place in the file, with the label that it gets there."""

    hypothesis: Hypothesis
    label: str
    last: int
    """The index of the last frame in its scope."""


class Lifetimes:
    """For each hypothesis, the first and the last frame that need it, and what must be declared before it.

    Blocks close in reverse order, so whatever is declared before a hypothesis lasts at least as long.
    """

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
        """Each `$f` that is its variable's only one, and that no frame puts after an inner hypothesis."""
        for each in order:
            is_only = each.kind == "floating" and floats[variable_of(each)] == 1
            if is_only and self.earlier[each].keys() <= self.outer.keys():
                self.outer[each] = None
        self._floats = [each for each in self.first if each.kind == "floating" and each not in self.outer]

    def _ordered(self) -> list[Hypothesis]:
        """The hypotheses in an order that agrees with every frame. Where frames clash, some are missing."""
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
        """The inner `$f` that should be declared before `hypothesis`, if that is declared at frame `now`.

        They are those that some frame puts before it, and those that will be first needed while it is in
        force and are still needed after it closes.
        """
        last = self.last[hypothesis]
        start = bisect_left(self._floats, now, key=self.first.__getitem__)
        end = bisect_right(self._floats, last, key=self.first.__getitem__)
        yield from (each for each in self._floats[start:end] if self.last[each] > last)
        yield from (each for each in self.earlier[hypothesis] if variable_of(each) and each not in self.outer)


class Scopes:
    """The plan. `outer` is declared at the top of the file, and `inner[i]` just before frame `i`.

    `renamed[i]` gives the label that each dummy variable's `$f` has at that point, for the proof to cite.
    """

    def __init__(self, frames: list[Frame], symbols: set[str]) -> None:
        self._lifetimes = Lifetimes(frames)
        self.outer = self._lifetimes.outer
        self.inner: list[list[Declaration]] = []
        self.renamed: list[dict[str, str]] = []
        self._names = (
            symbols | {each.label for each in frames} | {each.label for each in self._lifetimes.first}
        )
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
        """Close the hypotheses that must not be in force, and return those of `needed` that are missing.

        What stays on the stack must match the start of `needed`. A `$f` may stay in between if the frame
        does not use its variable, since it then does not become part of the frame.
        """
        mandatory = set(needed)
        now = len(self.inner)
        kept = found = 0
        for height, declaration in enumerate(self._stack, 1):
            each = declaration.hypothesis
            if needed[found : found + 1] == [each]:
                found += 1
            elif each.kind == "essential" or each in mandatory or floats.get(variable_of(each), each) != each:
                break
            if self._lifetimes.last[each] >= now:
                kept = height
        for declaration in self._stack[kept:]:
            declaration.last = now - 1
            self._typed.pop(variable_of(declaration.hypothesis), None)
        del self._stack[kept:]
        return needed[found:]

    def _with_foreseen(self, due: list[Hypothesis], floats: dict[str, Hypothesis]) -> list[Hypothesis]:
        """The hypotheses `due`, each preceded by the `$f` that should be declared early to lie under it.

        A `$f` is skipped if its variable already has one in force, or needs another in this frame.
        """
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
                path.append((each, self._lifetimes.under(each, len(self.inner))))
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
    """The variable that a `$f` declares, or "" for a `$e`."""
    return hypothesis.expr.partition(" ")[2] if hypothesis.kind == "floating" else ""
