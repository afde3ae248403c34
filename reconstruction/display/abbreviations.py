"""Names for the subformulas that a proof repeats most."""

import heapq
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from string import ascii_uppercase
from typing import NamedTuple

from mmtrace.reconstruction.applications import subformulas
from mmtrace.reconstruction.proofs import Proof

MOST_NAMES = 12
_SHORTEST = 8  # symbols in a subformula that is worth a name
_LEAST_SAVING = 100  # symbols that a name must save,
_LEAST_SHARE = 0.01  # and the share of the whole proof
_CANDIDATES = 150
_LONGEST_BRACKET = 500  # or the brackets of one deep formula would take quadratic space
_CLOSERS = {"(": ")", "[": "]", "{": "}", "<.": ">."}


class Abbreviations(NamedTuple):
    definitions: dict[str, str]
    """What each name stands for. A definition uses only the names before it."""
    replacements: list[tuple[str, str]]
    """Each text with its name, in the order in which they are replaced."""

    def shorten(self, formulas: Sequence[str]) -> list[str]:
        """The formulas with the names in them."""
        if not self.replacements or not formulas:
            return list(formulas)
        text = _joined(formulas)
        for subformula, name in self.replacements:
            text = _replaced(text, subformula, name)
        return text[1:-1].split(" \n ")


def abbreviate(proof: Proof, candidates: Callable[[int], dict[str, int]] | None = None) -> Abbreviations:
    """Choose names greedily, by the symbols that each saves. Small proofs get none.

    The candidates are the results of the syntax steps or, if none is long enough, whatever is in brackets.
    `candidates(shortest)` is a quicker way to the former, for a caller that has one.

    >>> from mmtrace.reorder import Dag
    >>> exprs = [f"|- ( ( a + b + c + d + e ) = {n} )" for n in range(20)]
    >>> names = abbreviate(Proof(Dag([[]] + [[n] for n in range(19)], exprs=exprs)))
    >>> names.definitions, names.shorten(exprs[:1])
    ({'$A': '( a + b + c + d + e )'}, ['|- ( $A = 0 )'])
    """
    exprs = proof.dag.exprs or []
    text = _joined(exprs)
    # A line end within a formula, which only a generic DAG can have, would be taken for the formula's end.
    if text.count(" ") < 2 * _LEAST_SAVING or text.count("\n") >= len(exprs):
        return Abbreviations({}, [])
    mark = "$"  # which no Metamath symbol holds
    while f" {mark}" in text:
        mark += "$"
    found = candidates(_SHORTEST) if candidates else subformulas(proof)
    estimates = {each: count for each, count in found.items() if each.count(" ") + 1 >= _SHORTEST}
    chosen = _choose(text, estimates or _bracketed(exprs), mark)
    return _named(chosen, mark)


def _joined(formulas: Iterable[str]) -> str:
    """One text in which every symbol has a space on each side."""
    return " " + " \n ".join(formulas) + " "


def _replaced(text: str, subformula: str, name: str) -> str:
    # Twice, because two in a row share the space between them.
    return text.replace(f" {subformula} ", f" {name} ").replace(f" {subformula} ", f" {name} ")


def _saving(subformula: str, count: int) -> int:
    """Each use shrinks to one symbol, and the definition costs the subformula and its name."""
    length = subformula.count(" ") + 1
    return count * (length - 1) - length - 1 if length >= _SHORTEST else 0


def _choose(text: str, estimates: dict[str, int], mark: str) -> list[tuple[str, str]]:
    """Pairs of a subformula and its text when it was chosen, in which `mark` and a number is an earlier one.

    A name can only lower what the others save, so a candidate is counted anew only when it leads.
    """
    least = max(_LEAST_SAVING, _LEAST_SHARE * text.count(" "))
    # An estimate misses the places where a cited assertion spells the subformula out, so it is doubled.
    hopes = [(-_saving(each, 2 * count + 1), each) for each, count in estimates.items()]
    queue = heapq.nsmallest(_CANDIDATES, hopes)
    chosen: list[tuple[str, str]] = []
    while queue and -queue[0][0] >= least and len(chosen) < MOST_NAMES:
        subformula = heapq.heappop(queue)[1]
        short = f" {subformula} "
        for number, (_, earlier) in enumerate(chosen):
            short = _replaced(short, earlier, f"{mark}{number}")
        saving = _saving(short[1:-1], text.count(short))
        if saving < least:
            continue
        if queue and saving < -queue[0][0]:
            heapq.heappush(queue, (-saving, subformula))
        else:
            text = _replaced(text, short[1:-1], f"{mark}{len(chosen)}") + f"\n{short}"
            chosen.append((subformula, short[1:-1]))
    return chosen


def _named(chosen: list[tuple[str, str]], mark: str) -> Abbreviations:
    """Letters go by length, so that a part is defined before the whole."""
    by_length = sorted(range(len(chosen)), key=lambda number: len(chosen[number][0]))
    names = {f"{mark}{number}": mark + ascii_uppercase[rank] for rank, number in enumerate(by_length)}
    replacements = [
        (" ".join([names.get(symbol, symbol) for symbol in short.split(" ")]), names[f"{mark}{number}"])
        for number, (_, short) in enumerate(chosen)
    ]
    definitions = {}
    for number in by_length:
        subformula, name = replacements[number]
        definitions[name] = Abbreviations({}, replacements[number + 1 :]).shorten([subformula])[0]
    return Abbreviations(definitions, replacements)


def _bracketed(exprs: list[str]) -> dict[str, int]:
    found: Counter[str] = Counter()
    for expr in exprs:
        symbols = expr.split(" ")
        opened: list[int] = []
        for index, symbol in enumerate(symbols):
            if symbol in _CLOSERS:
                opened.append(index)
            elif opened and symbol == _CLOSERS[symbols[opened[-1]]]:
                start = opened.pop()
                if _SHORTEST <= index - start + 1 <= _LONGEST_BRACKET:
                    found[" ".join(symbols[start : index + 1])] += 1
    return found
