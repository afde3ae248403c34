"""Names, expressions and numbers as text, written straight into a buffer."""

from typing import Final, final

from librt.strings import BytesWriter, write_i64_le
from librt.vecs import append, vec
from mypy_extensions import i32, i64, u8

from mmtrace.verifier.packed import tables as t
from mmtrace.verifier.packed.machine import FROM, TO, TYPECODE, Machine
from mmtrace.verifier.packed.tables import Tables

_LENGTH_SHIFT: Final = 56
_SPACE: Final = 32
_ZERO: Final = 48


@final
class Spelling:
    """With `for_json`, the text is as it stands inside a JSON string."""

    def __init__(self, tables: Tables, for_json: bool) -> None:
        self.tables = tables
        self.for_json = for_json
        self.texts: list[bytes] = []  # by name
        # By name: a space and the text, with their length in the top byte; 0 if that is too long. A symbol
        # then costs one store and no copy.
        self.spaced = vec[i64]()

    def learn(self) -> None:
        """Call this once the tables have new names. A label needs no work, which keeps a first use quick."""
        tables = self.tables
        known: i64 = len(self.texts)
        self.texts += tables.names.texts[known:]
        for name in range(known, len(self.texts)):
            word: i64 = 0
            if tables.meaning(name, t.ROLE) != t.IS_LABEL:
                if self.for_json:
                    self.texts[name] = self.texts[name].replace(b"\\", b"\\\\").replace(b'"', b'\\"')
                word = _spaced(self.texts[name])
            self.spaced = append(self.spaced, word)

    def label(self, out: BytesWriter, statement: i64) -> None:
        out.write(self.texts[self.tables.get(statement, t.LABEL)])

    def statement(self, out: BytesWriter, statement: i64) -> None:
        start = self.tables.get(statement, t.START)
        self.symbols(out, self.tables.runs, start, self.tables.get(statement, t.END))

    def expression(self, out: BytesWriter, machine: Machine, entry: i64) -> None:
        out.write(self.texts[machine.entries[entry + TYPECODE]])
        self.each_after_a_space(
            out, machine.arena, machine.entries[entry + FROM], machine.entries[entry + TO]
        )

    def body(self, out: BytesWriter, machine: Machine, entry: i64) -> None:
        self.symbols(out, machine.arena, machine.entries[entry + FROM], machine.entries[entry + TO])

    def symbols(self, out: BytesWriter, names: vec[i32], start: i64, end: i64) -> None:
        if start < end:
            out.write(self.texts[i64(names[start])])
            self.each_after_a_space(out, names, start + 1, end)

    def each_after_a_space(self, out: BytesWriter, names: vec[i32], start: i64, end: i64) -> None:
        spaced = self.spaced
        size: i64 = len(out)
        for at in range(start, end):
            word = spaced[i64(names[at])]
            if word:
                write_i64_le(out, word)
                size += word >> _LENGTH_SHIFT
                out.truncate(size)
            else:
                out.append(_SPACE)
                out.write(self.texts[i64(names[at])])
                size = len(out)


def _spaced(text: bytes) -> i64:
    length: i64 = len(text) + 1
    if length > 7:
        return 0
    word = length << _LENGTH_SHIFT | _SPACE
    for index in range(1, length):
        word |= i64(text[index - 1]) << 8 * index
    return word


def write_number(out: BytesWriter, number: i64) -> None:
    if number >= 10:
        write_number(out, number // 10)
    out.append(u8(_ZERO + number % 10))
