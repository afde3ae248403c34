"""A number for each pair of numbers, so that a tree is one integer and equal trees are the same integer."""

from typing import Final, final

from librt.vecs import extend, vec
from mypy_extensions import i64

from mmtrace.verifier.packed.names import MOST_PROBES, NONE, Handover

_FIRST_SLOTS: Final = 1 << 11
_MOST_SLOTS: Final = 1 << 21
_LOW: Final = (1 << 32) - 1


@final
class Pairs:
    """An open-addressed hash table. The first of a pair may be NONE; both are below 2 ** 31."""

    def __init__(self) -> None:
        self.keys = vec[i64]([0] * _FIRST_SLOTS)  # by number: both parts in one integer
        self.count: i64 = 0
        # A slot is two integers: a key, and `base` plus its number. It is free if that is less than `base`,
        # so raising `base` frees them all.
        self.slots = vec[i64]([NONE] * (2 * _FIRST_SLOTS))
        self.base: i64 = 0
        self.size: i64 = _FIRST_SLOTS  # how many slots are in use

    def clear(self) -> None:
        self.base += self.count
        self.count = 0
        self.size = _FIRST_SLOTS  # a small table stays in the processor's cache

    def first(self, pair: i64) -> i64:
        return self.keys[pair] >> 32

    def second(self, pair: i64) -> i64:
        return self.keys[pair] & _LOW

    def find(self, first: i64, second: i64) -> i64:
        """Negative if the pair has no number."""
        return self.slots[self.slot(first, second) + 1] - self.base

    def add(self, first: i64, second: i64) -> i64:
        slot = self.slot(first, second)
        pair = self.slots[slot + 1] - self.base
        return pair if pair >= 0 else self.insert(slot, first << 32 | second)

    def slot(self, first: i64, second: i64) -> i64:
        """The offset where the pair is, or would go."""
        slot = ((first * 0x4F1BBCDD + second * 0x61C88647) & _LOW) * self.size >> 32 << 1
        probes: i64 = 0
        while self.slots[slot + 1] >= self.base and self.slots[slot] != first << 32 | second:
            slot = (slot + 2) & (2 * self.size - 1)
            probes += 1
            if probes == MOST_PROBES:
                raise Handover
        return slot

    def insert(self, slot: i64, key: i64) -> i64:
        pair = self.count
        self.count += 1
        self.slots[slot] = self.keys[pair] = key
        self.slots[slot + 1] = self.base + pair
        if 3 * pair > self.size:
            self.grow()
        return pair

    def grow(self) -> None:
        if self.size >= _MOST_SLOTS:
            raise Handover
        self.size *= 2
        if len(self.slots) < 2 * self.size:
            self.slots = vec[i64]([NONE] * (2 * self.size))
        if 2 * len(self.keys) < self.size:
            self.keys = extend(self.keys, vec[i64]([0] * len(self.keys)))
        self.base += self.count
        for pair in range(self.count):
            slot = self.slot(self.first(pair), self.second(pair))
            self.slots[slot], self.slots[slot + 1] = self.keys[pair], self.base + pair
