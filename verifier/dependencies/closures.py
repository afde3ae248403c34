"""Follow citations to any depth, and remember the answers. A set of labels is an integer, a bit for each."""

from collections.abc import Callable, Iterable, Iterator
from threading import RLock
from typing import Any, Final, TypeVar, final

Node = TypeVar("Node")

_MANY: Final = 500  # from this many labels on, numpy lists them faster than a loop does


def breadth_first(
    starts: list[Node], links: Callable[[Node], Iterable[Node]]
) -> Iterator[tuple[Node, Node | None]]:
    """All that `links` lead to from `starts`, nearest first, each with the node that first led to it.

    >>> list(breadth_first(["c"], {"a": "", "b": "a", "c": "ba"}.__getitem__))
    [('c', None), ('b', 'c'), ('a', 'c')]
    """
    led_from: dict[Node, Node | None] = dict.fromkeys(starts)
    level = list(led_from)
    while level:
        following: list[Node] = []
        for node in level:
            yield node, led_from[node]
            for linked in links(node):
                if linked not in led_from:
                    led_from[linked] = node
                    following.append(linked)
        level = following


@final
class Numbering:
    """Gives each of some labels a bit, the first the lowest."""

    def __init__(self, labels: Iterable[str]) -> None:
        self.ordered = list(dict.fromkeys(labels))
        self.places = {label: place for place, label in enumerate(self.ordered)}
        self.array: Any = []  # `ordered` for numpy, made when it is needed

    def add(self, label: str) -> None:
        if label not in self.places:
            self.places[label] = len(self.ordered)
            self.ordered.append(label)

    def bit(self, label: str) -> int:
        place = self.places.get(label)
        return 0 if place is None else 1 << place

    def labels(self, bits: int) -> list[str]:
        """
        >>> Numbering(["a", "b", "c"]).labels(0b101)
        ['a', 'c']
        """
        if bits.bit_count() >= _MANY:
            return self.many_labels(bits)
        labels: list[str] = []
        while bits:
            place = bits.bit_length() - 1
            labels.append(self.ordered[place])
            bits ^= 1 << place
        return labels[::-1]

    def many_labels(self, bits: int) -> list[str]:
        import numpy

        if len(self.array) < bits.bit_length():
            self.array = numpy.array(self.ordered, dtype=object)
        packed = numpy.frombuffer(bits.to_bytes((bits.bit_length() + 7) // 8, "little"), numpy.uint8)
        chosen = numpy.unpackbits(packed, bitorder="little").view(bool).nonzero()[0]
        labels: list[str] = self.array.take(chosen).tolist()
        return labels


@final
class Closure:
    """`closure[label]` is `bit(label)` together with the bits of all that `links` lead to from there.

    Links must form no cycle. Each label is worked out once, when it is first needed.

    >>> closure = Closure({"a": (), "b": ("a",), "c": ("b",)}.__getitem__, Numbering("ab").bit)
    >>> closure["c"], "c" in closure
    (3, True)
    """

    def __init__(self, links: Callable[[str], tuple[str, ...]], bit: Callable[[str], int]) -> None:
        self.links = links
        self.bit = bit
        self.reached: dict[str, int] = {}
        self.lock = RLock()  # threads may share a loaded database

    def __getitem__(self, label: str) -> int:
        bits = self.reached.get(label)
        if bits is not None:
            return bits
        with self.lock:
            self.work_out(label)
        return self.reached[label]

    def __contains__(self, label: str) -> bool:
        return self[label] != 0

    def union(self, labels: Iterable[str]) -> int:
        bits = 0
        for label in labels:
            bits |= self[label]
        return bits

    def work_out(self, start: str) -> None:
        """With a stack of its own, since a chain of citations may be too long for recursion."""
        reached = self.reached
        pending = [start]
        while pending:
            label = pending[-1]
            if label in reached:
                pending.pop()
                continue
            height = len(pending)
            bits = 0
            for linked in self.links(label):
                below = reached.get(linked)
                if below is None:
                    pending.append(linked)
                elif below:
                    bits |= below
            if len(pending) == height:
                reached[pending.pop()] = bits | self.bit(label)
