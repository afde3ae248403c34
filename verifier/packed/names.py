"""A number for each label and math symbol, found from its bytes with no object made."""

from typing import Final, final

from librt.strings import read_i64_le
from librt.vecs import append, vec
from mypy_extensions import i32, i64

NONE: Final = -1
_FIRST_SLOTS: Final = 1 << 10
MOST_PROBES: Final = 200  # names that are made to collide would take quadratic time
_LOW: Final = (1 << 28) - 1  # pieces of this size can be multiplied and added with no overflow


class Handover(Exception):
    """This work is the plain machine's."""


def filled(size: i64, value: i32) -> vec[i32]:
    return vec[i32]([value] * size)


@final
class Names:
    """An open-addressed hash table, never more than half full."""

    def __init__(self) -> None:
        self.texts: list[bytes] = []  # by name
        self.strings: list[str | None] = []  # the same, once they are asked for
        self.keys = vec[i64]()  # two for each name: its first 16 bytes, which decide all shorter names
        self.count: i64 = 0
        self.slots = filled(_FIRST_SLOTS, NONE)

    def find(self, data: bytes, start: i64, end: i64) -> i64:
        """The name data[start:end], or NONE."""
        return i64(self.slots[self.slot(data, start, end)])

    def add(self, data: bytes, start: i64, end: i64) -> i64:
        slot = self.slot(data, start, end)
        name = i64(self.slots[slot])
        if name == NONE:
            name = self.count
            self.count += 1
            self.slots[slot] = i32(name)
            self.keys = append(append(self.keys, _key(data, start, end)), _key(data, start + 8, end))
            self.texts.append(data[start:end])
            if 2 * name > len(self.slots):
                self.grow()
        return name

    def text(self, name: i64) -> str:
        while len(self.strings) <= name:
            self.strings.append(None)
        text = self.strings[name]
        if text is None:
            text = self.strings[name] = self.texts[name].decode()
        return text

    def is_before(self, name: i64, other: i64) -> bool:
        """In the order of the alphabet."""
        first, second = self.keys[2 * name] & 255, self.keys[2 * other] & 255
        return first < second if first != second else self.texts[name] < self.texts[other]

    def grow(self) -> None:
        self.slots = filled(4 * len(self.slots), NONE)
        for name, text in enumerate(self.texts):
            self.slots[self.slot(text, 0, len(text))] = name

    def slot(self, data: bytes, start: i64, end: i64) -> i64:
        """Where the name is, or would go."""
        first, second = _key(data, start, end), _key(data, start + 8, end)
        mask = len(self.slots) - 1
        slot = _hash(first, second, data, start + 16, end) & mask
        for _turn in range(i64(MOST_PROBES)):
            name = i64(self.slots[slot])
            if name == NONE:
                return slot
            is_like = self.keys[2 * name] == first and self.keys[2 * name + 1] == second
            if is_like and (end - start < 16 or self.texts[name] == data[start:end]):
                return slot
            slot = (slot + 1) & mask
        raise Handover


def _key(data: bytes, start: i64, end: i64) -> i64:
    """Up to eight bytes as a number, padded with zeros, which no name holds."""
    length = end - start
    if length <= 0:
        return 0
    if start + 8 <= len(data):
        word = read_i64_le(data, start)
        return word if length >= 8 else word & ((i64(1) << 8 * length) - 1)
    key: i64 = 0
    for index in range(length):
        key |= i64(data[start + index]) << 8 * index
    return key


def _hash(first: i64, second: i64, data: bytes, start: i64, end: i64) -> i64:
    """Of the two keys, and of the rest of the name, which is data[start:end]."""
    rest = (first >> 56) + (second & _LOW) * 131 + (second >> 28) & _LOW
    for index in range(start, end):
        rest = (rest * 131 + i64(data[index])) & _LOW
    return ((first & _LOW) * 0x9E3779B1 + (first >> 28 & _LOW) * 0x85EBCA6B + rest * 0xC2B2AE35) >> 21


@final
class Numbering:
    """Small numbers for a few names or statements. Forgetting them all costs nothing."""

    def __init__(self) -> None:
        self.marks = vec[i64]()  # by key: `base` plus its number; less than `base` if it has none
        self.base: i64 = 0
        self.ceiling: i64 = 0

    def reset(self, keys: i64) -> None:
        """Forget everything, and make room for keys below `keys`."""
        self.base = self.ceiling
        self.fit(keys)

    def fit(self, keys: i64) -> None:
        while len(self.marks) < keys:
            self.marks = append(self.marks, NONE)

    def set(self, key: i64, number: i64) -> None:
        self.marks[key] = self.base + number
        if self.base + number >= self.ceiling:
            self.ceiling = self.base + number + 1

    def get(self, key: i64) -> i64:
        """Negative if it has none."""
        return self.marks[key] - self.base
