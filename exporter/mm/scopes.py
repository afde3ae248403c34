"""Where to declare the hypotheses of a trace, so that each assertion gets the frame that it has there.

A trace has frames, but no blocks. Most `$f` can stand at the top of the file. The other hypotheses go on a
stack, from which each assertion keeps as much as suits it. A label that must be declared again is renamed.
"""

from collections import Counter
from dataclasses import dataclass
from itertools import count, pairwise

from mmtrace.verifier import Frame, Hypothesis


@dataclass
class Declaration:
    hypothesis: Hypothesis
    label: str
    last: int
    """The index of the last frame in its scope."""


class Scopes:
    """`inner[i]` is declared just before frame `i`, whose dummies then have the labels `renamed[i]`."""

    def __init__(self, frames: list[Frame], symbols: set[str]) -> None:
        self._earlier: dict[Hypothesis, dict[Hypothesis, None]] = {}  # those just before it in some frame
        for frame in frames:
            for hypothesis in frame.hypotheses + frame.dummies:
                self._earlier.setdefault(hypothesis, {})
            for first, second in pairwise(frame.hypotheses):
                self._earlier[second][first] = None
        self.outer = self._outermost()
        self.inner: list[list[Declaration]] = []
        self.renamed: list[dict[str, str]] = []
        self._names = symbols | {each.label for each in frames} | {each.label for each in self._earlier}
        self._declared: set[str] = set()
        self._stack: list[Declaration] = []
        self._typed: dict[str, Declaration] = {}  # the $f on the stack, by variable
        self._final = len(frames) - 1
        for frame in frames:
            self._enter(frame)

    def _outermost(self) -> dict[Hypothesis, None]:
        """Each `$f` that is its variable's only one and follows only such, in an order that suits all."""
        floats = Counter(map(variable_of, self._earlier))
        waits = {each: len(earlier) for each, earlier in self._earlier.items()}
        later: dict[Hypothesis, list[Hypothesis]] = {}
        for hypothesis, earlier in self._earlier.items():
            for each in earlier:
                later.setdefault(each, []).append(hypothesis)
        ready = [each for each, wait in waits.items() if not wait]
        outer: dict[Hypothesis, None] = {}
        for hypothesis in ready:
            if hypothesis.kind == "floating" and floats[variable_of(hypothesis)] == 1:
                outer[hypothesis] = None
                for each in later.get(hypothesis, ()):
                    waits[each] -= 1
                    if not waits[each]:
                        ready.append(each)
        return outer

    def _enter(self, frame: Frame) -> None:
        floats = {variable_of(each): each for each in frame.hypotheses + frame.dummies}
        lacking = self._close_unfit([each for each in frame.hypotheses if each not in self.outer], floats)
        dummies = [each for each in frame.dummies if each not in self.outer]
        self.inner.append([])
        for hypothesis in [each for each in dummies if variable_of(each) not in self._typed] + lacking:
            for each in self._foreseen(hypothesis, floats):
                self._declare(each)
            self._declare(hypothesis)
        self.renamed.append({each.label: self._typed[variable_of(each)].label for each in dummies})

    def _close_unfit(self, needed: list[Hypothesis], floats: dict[str, Hypothesis]) -> list[Hypothesis]:
        """Keep the bottom of the stack that begins `needed`, but for idle `$f`. Give the rest of `needed`."""
        mandatory = set(needed)
        kept = found = 0
        for declaration in self._stack:
            each = declaration.hypothesis
            if needed[found : found + 1] == [each]:
                found += 1
            elif each.kind == "essential" or each in mandatory or floats.get(variable_of(each), each) != each:
                break
            kept += 1
        for declaration in self._stack[kept:]:
            declaration.last = len(self.inner) - 1
            self._typed.pop(variable_of(declaration.hypothesis), None)
        del self._stack[kept:]
        return needed[found:]

    def _foreseen(self, hypothesis: Hypothesis, floats: dict[str, Hypothesis]) -> list[Hypothesis]:
        """The `$f` that other frames have before `hypothesis`, which could not be put under it later."""
        order: list[Hypothesis] = []
        seen: set[str] = set()
        path = [(hypothesis, iter(self._earlier[hypothesis]))]
        while path:
            each = next(path[-1][1], None)
            if each is None:
                order.append(path.pop()[0])
            elif each.kind == "floating" and each not in self.outer:
                variable = variable_of(each)
                if variable not in seen and variable not in floats and variable not in self._typed:
                    seen.add(variable)
                    path.append((each, iter(self._earlier[each])))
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
