"""A number for each label and math symbol, found from its bytes with no object made."""

from typing import Final, final

from librt.strings import read_i64_le
from librt.vecs import append, vec
from mypy_extensions import i32, i64

NONE: Final = -1
_FIRST_SLOTS: Final = 1 << 10
MOST_PROBES: Final = 200  # names that are made to collide would take quadratic time
_LOW: Final = (1 << 28) - 1  # pieces of this size can be multiplied and added with no overflow
_LONG: Final = (1 << 55) - 1


class Handover(Exception):
    """The packed engine cannot do this work, and leaves it to the plain parser or machine."""


def filled(size: i64, value: i32) -> vec[i32]:
    return vec[i32]([value] * size)


@final
class Names:
    """An open-addressed hash table, never more than half full."""

    def __init__(self) -> None:
        self.texts: list[bytes] = []  # by name
        self.strings: list[str | None] = []  # the same, once they are asked for
        self.count: i64 = 0
        self.slots = vec[i64]([NONE] * _FIRST_SLOTS)  # in twos: a key, and its name or NONE

    def find(self, data: bytes, start: i64, end: i64) -> i64:
        """The name data[start:end], or NONE."""
        return self.slots[self.slot(data, start, end) + 1]

    def add(self, data: bytes, start: i64, end: i64) -> i64:
        slot = self.slot(data, start, end)
        name = self.slots[slot + 1]
        if name == NONE:
            name = self.count
            self.count += 1
            self.slots[slot] = _key(data, start, end)
            self.slots[slot + 1] = name
            self.texts.append(data[start:end])
            self.strings.append(None)
            if 4 * name > len(self.slots):
                self.grow()
        return name

    def text(self, name: i64) -> str:
        text = self.strings[name]
        if text is None:
            text = self.strings[name] = self.texts[name].decode()
        return text

    def is_before(self, name: i64, other: i64) -> bool:
        """In the order of the alphabet."""
        text, other_text = self.texts[name], self.texts[other]
        first, second = i64(text[0]), i64(other_text[0])
        return first < second if first != second else text < other_text

    def grow(self) -> None:
        self.slots = vec[i64]([NONE] * (2 * len(self.slots)))
        for name, text in enumerate(self.texts):
            slot = self.slot(text, 0, len(text))
            self.slots[slot], self.slots[slot + 1] = _key(text, 0, len(text)), name

    def slot(self, data: bytes, start: i64, end: i64) -> i64:
        """Where the name is, or would go."""
        key = _key(data, start, end)
        mixed = (key & _LOW) * 0x9E3779B1 + (key >> 28 & _LOW) * 0x85EBCA6B + (key >> 56) * 0xC2B2AE35
        slot = mixed >> 21 & (len(self.slots) - 2)
        for _turn in range(i64(MOST_PROBES)):
            name = self.slots[slot + 1]
            if name == NONE or (
                self.slots[slot] == key and (key >= 0 or self.spells(name, data, start, end))
            ):
                return slot
            slot = (slot + 2) & (len(self.slots) - 1)
        raise Handover

    def spells(self, name: i64, data: bytes, start: i64, end: i64) -> bool:
        text = self.texts[name]
        if len(text) != end - start:
            return False
        at = start
        while at < end and i64(data[at]) == i64(text[at - start]):
            at += 1
        return at == end


def _key(data: bytes, start: i64, end: i64) -> i64:
    """A short name as a number: its bytes, with its length above them. A longer one gets a negative hash."""
    length = end - start
    if length <= 7 and start + 8 <= len(data):
        return read_i64_le(data, start) & ((i64(1) << 8 * length) - 1) | length << 56
    key: i64 = 0
    if length <= 7:
        for index in range(length):
            key |= i64(data[start + index]) << 8 * index
        return key | length << 56
    for at in range(start, end):
        key = (key * 131 + i64(data[at])) & _LONG
    return ~key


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
