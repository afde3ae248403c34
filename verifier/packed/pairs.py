"""A number for each pair of numbers, so that a tree is one integer and equal trees are the same integer."""

from typing import Final, final

from librt.vecs import extend, vec
from mypy_extensions import i64

from mmtrace.verifier.packed.names import MOST_PROBES, NONE, Handover

_FIRST_SLOTS: Final = 1 << 10
_MOST_SLOTS: Final = 1 << 24
_LOW: Final = (1 << 32) - 1


@final
class Pairs:
    """An open-addressed hash table. The first of a pair may be NONE; both are below 2 ** 31."""

    def __init__(self) -> None:
        self.keys = vec[i64]([0] * _FIRST_SLOTS)  # by number: both parts in one integer
        self.count: i64 = 0
        # A slot holds `base` plus a number, and is free if it holds less. So raising `base` frees them all.
        self.slots = vec[i64]([NONE] * _FIRST_SLOTS)
        self.base: i64 = 0
        self.mask: i64 = _FIRST_SLOTS - 1

    def clear(self) -> None:
        self.base += self.count
        self.count = 0
        self.mask = _FIRST_SLOTS - 1  # a small table stays in the processor's cache

    def first(self, pair: i64) -> i64:
        return self.keys[pair] >> 32

    def second(self, pair: i64) -> i64:
        return self.keys[pair] & _LOW

    def find(self, first: i64, second: i64) -> i64:
        """Negative if the pair has no number."""
        return self.slots[self.slot(first, second)] - self.base

    def add(self, first: i64, second: i64) -> i64:
        slot = self.slot(first, second)
        pair = self.slots[slot] - self.base
        if pair < 0:
            pair = self.count
            self.count += 1
            self.slots[slot] = self.base + pair
            self.keys[pair] = first << 32 | second
            if 4 * pair > self.mask:
                self.grow()
        return pair

    def slot(self, first: i64, second: i64) -> i64:
        """Where the pair is, or would go."""
        start = (first * 0x4F1BBCDD + second * 0x61C88647) >> 13
        for probe in range(start, start + MOST_PROBES):
            pair = self.slots[probe & self.mask] - self.base
            if pair < 0 or self.keys[pair] == first << 32 | second:
                return probe & self.mask
        raise Handover

    def grow(self) -> None:
        if self.mask >= _MOST_SLOTS:
            raise Handover
        self.mask = 4 * self.mask + 3
        while len(self.slots) <= self.mask:
            self.slots = extend(self.slots, vec[i64]([NONE] * len(self.slots)))
        while 2 * len(self.keys) <= self.mask:
            self.keys = extend(self.keys, vec[i64]([0] * len(self.keys)))
        self.base += self.count
        for pair in range(self.count):
            self.slots[self.slot(self.first(pair), self.second(pair))] = self.base + pair
