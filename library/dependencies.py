"""What rests on what, directly or not. A set of assertions is an integer, with a bit for each."""

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from mmtrace.library.citations import Citer


class Uses(NamedTuple):
    """What a theorem rests on through its logical steps. Each list is in the order of the source."""

    theorem: str
    axioms: list[str]
    theorems: list[str]
    """In reverse, those that rest on it."""
    unproved: list[str]
    """The theorems behind it, itself included, whose proofs are incomplete, failed or not in the trace."""

    def __repr__(self) -> str:
        counts = ", ".join(f"{name}: {len(getattr(self, name)):,}" for name in self._fields[1:])
        return f"<Uses of {self.theorem!r}: {counts}>"


class Numbering:
    """Gives each of some labels a bit."""

    def __init__(self, labels: Iterable[str]) -> None:
        import numpy

        self.places = {label: place for place, label in enumerate(labels)}
        self._labels = numpy.array(list(self.places), dtype=object)

    def bit(self, label: str) -> int:
        place = self.places.get(label)
        return 0 if place is None else 1 << place

    def labels(self, bits: int) -> list[str]:
        import numpy

        if not bits:
            return []
        packed = numpy.frombuffer(bits.to_bytes((bits.bit_length() + 7) // 8, "little"), numpy.uint8)
        chosen = numpy.unpackbits(packed, bitorder="little").view(bool).nonzero()[0]
        labels: list[str] = self._labels.take(chosen).tolist()
        return labels


class Dependencies:
    """`citers` come in the order of their source, so each cites only earlier ones.

    The set of an assertion holds that assertion too, if it is of the set's kind.
    """

    def __init__(self, citers: Iterable[Citer]) -> None:
        self.citers = {each.label: each for each in citers}
        statuses = [(each.label, each.status) for each in self.citers.values()]
        self.axioms = Numbering(label for label, status in statuses if status == "axiom")
        self.theorems = Numbering(label for label, status in statuses if status != "axiom")
        self.unproved = Numbering(label for label, status in statuses if status not in ("axiom", "verified"))

    def uses(self, label: str, reverse: bool = False) -> Uses:
        theorems = (self._theorems_above if reverse else self._theorems_below)[label]
        return Uses(
            label,
            self.axioms.labels(self.axioms_below[label] ^ self.axioms.bit(label)),
            self.theorems.labels(theorems ^ self.theorems.bit(label)),
            self.unproved.labels(self.unproved_below[label]),
        )

    def standing(self, label: str) -> str:
        """The status of an assertion, or "resting" if its own proof is sound but rests on a gap."""
        status = self.citers[label].status
        return "resting" if status == "verified" and self.unproved_below[label] else status

    @cached_property
    def users(self) -> dict[str, list[str]]:
        """The theorems that cite each assertion directly."""
        users: dict[str, list[str]] = {label: [] for label in self.citers}
        for citer in self.citers.values():
            for cited in citer.cited:
                users[cited].append(citer.label)
        return users

    @cached_property
    def axioms_below(self) -> dict[str, int]:
        return _closure(self.axioms, ((each.label, each.cited) for each in self.citers.values()))

    @cached_property
    def unproved_below(self) -> dict[str, int]:
        """A gap in the proof of a syntax lemma is a gap too."""
        citations = ((each.label, each.cited + each.lemmas) for each in self.citers.values())
        return _closure(self.unproved, citations)

    @cached_property
    def _theorems_below(self) -> dict[str, int]:
        return _closure(self.theorems, ((each.label, each.cited) for each in self.citers.values()))

    @cached_property
    def _theorems_above(self) -> dict[str, int]:
        return _closure(self.theorems, reversed(self.users.items()))


def _closure(numbering: Numbering, links: Iterable[tuple[str, Iterable[str]]]) -> dict[str, int]:
    """For each label, all that its links lead to. A link leads to a label that came before."""
    reached: dict[str, int] = {}
    for label, linked in links:
        bits = numbering.bit(label)
        for each in linked:
            bits |= reached[each]
        reached[label] = bits
    return reached
