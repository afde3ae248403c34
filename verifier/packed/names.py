"""A number for each label and math symbol, looked up by its bytes without making a Python object."""

from typing import Final, final

from librt.strings import read_i64_le
from librt.vecs import append, vec
from mypy_extensions import i32, i64

NONE: Final = -1
_FIRST_SLOTS: Final = 1 << 10
MOST_PROBES: Final = 200  # names that are made to collide would take quadratic time
_LOW: Final = (1 << 28) - 1  # pieces of this size can be multiplied and added with no overflow
_KEYED: Final = 12  # bytes of a name that its key holds
_NAME_BITS: Final = 26


class Handover(Exception):
    """The packed engine cannot do this work, and leaves it to the plain parser or machine."""


def filled(size: i64, value: i32) -> vec[i32]:
    return vec[i32]([value] * size)


@final
class Names:
    """An open-addressed hash table, never more than half full.

    A key is two integers: a name's first eight bytes, and its length with the next four. A slot holds the
    key, with the name's number in the low bits of the second. So all but the longest names are found with
    one read of memory.
    """

    def __init__(self, expected: int = 0) -> None:
        self.texts: list[bytes] = []  # by name
        self.strings: list[str | None] = []  # the same, once they are asked for
        self.count: i64 = 0
        self.slots = vec[i64]([NONE] * max(_FIRST_SLOTS, 4 << expected.bit_length()))

    def find(self, data: bytes, start: i64, end: i64) -> i64:
        """The name data[start:end], or NONE."""
        return self.name_in(self.slot(head_of(data, start, end), tail_of(data, start, end), data, start, end))

    def name_in(self, slot: i64) -> i64:
        word = self.slots[slot + 1]
        return word if word == NONE else word & ((1 << _NAME_BITS) - 1)

    def add(self, data: bytes, start: i64, end: i64) -> i64:
        name = self.find(data, start, end)
        if name == NONE:
            name = self.count
            if name >> _NAME_BITS:
                raise Handover
            self.enter(name, data, start, end)
            self.count += 1
            self.texts.append(data[start:end])
            self.strings.append(None)
            if 4 * name > len(self.slots):
                self.grow()
        return name

    def enter(self, name: i64, data: bytes, start: i64, end: i64) -> None:
        head, tail = head_of(data, start, end), tail_of(data, start, end)
        slot = self.slot(head, tail, data, start, end)
        self.slots[slot], self.slots[slot + 1] = head, tail << _NAME_BITS | name

    def text(self, name: i64) -> str:
        text = self.strings[name]
        if text is None:
            text = self.strings[name] = self.texts[name].decode()
        return text

    def is_before(self, name: i64, other: i64) -> bool:
        """Whether one name comes before the other alphabetically."""
        text, other_text = self.texts[name], self.texts[other]
        first, second = i64(text[0]), i64(other_text[0])
        return first < second if first != second else text < other_text

    def grow(self) -> None:
        self.slots = vec[i64]([NONE] * (2 * len(self.slots)))
        for name, text in enumerate(self.texts):
            self.enter(name, text, 0, len(text))

    def slot(self, head: i64, tail: i64, data: bytes, start: i64, end: i64) -> i64:
        """Where the name data[start:end], which has that key, is or would go."""
        rest = ((head >> 56) + tail + (tail >> 28) * 131) & _LOW
        mixed = (head & _LOW) * 0x9E3779B1 + (head >> 28 & _LOW) * 0x85EBCA6B + rest * 0xC2B2AE35
        slot = mixed >> 21 & (len(self.slots) - 2)
        for _turn in range(i64(MOST_PROBES)):
            word = self.slots[slot + 1]
            if word >> _NAME_BITS == tail and self.slots[slot] == head:
                if end - start <= _KEYED or self.texts[self.name_in(slot)] == data[start:end]:
                    return slot
            elif word == NONE:
                return slot
            slot = (slot + 2) & (len(self.slots) - 1)
        raise Handover


def head_of(data: bytes, start: i64, end: i64) -> i64:
    """The first half of a key: up to eight bytes as a number."""
    if start + 8 <= len(data):
        word = read_i64_le(data, start)
        return word if end - start >= 8 else word & ((i64(1) << 8 * (end - start)) - 1)
    word = 0
    for at in range(start, end):
        word |= i64(data[at]) << 8 * (at - start)
    return word


def tail_of(data: bytes, start: i64, end: i64) -> i64:
    """The second half: the length, and the bytes after the eighth; or a hash of those, if they do not fit."""
    tail: i64 = 0
    for at in range(start + 8, end):
        tail = (tail * 257 + i64(data[at])) & ((1 << 33) - 1)
    return tail << 4 | min(end - start, _KEYED + 1)


@final
class Numbering:
    """Gives small numbers to a few of the names or statements. It can be cleared in constant time."""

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
        """The number of the key, or a negative value if it has none."""
        return self.marks[key] - self.base
