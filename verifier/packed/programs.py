"""A proof as the packed machine takes it, and the readers of the normal and the compressed format."""

from typing import Final, final

from librt.vecs import append, extend, vec
from mypy_extensions import i32, i64

from mmtrace.verifier.packed import tables as t
from mmtrace.verifier.packed.names import NONE, Handover, Numbering, filled, head_of, tail_of
from mmtrace.verifier.packed.tables import Tables
from mmtrace.verifier.packed.tokens import SPACE

SAVE_CODE: Final = -1
_OPEN: Final = 40
_CLOSE: Final = 41

# The columns of a word in the list of a compressed proof.
_FROM: Final = 0
_TO: Final = 1
_HEAD: Final = 2  # of its key in `Names`
_TAIL: Final = 3
_FOUND: Final = 4  # its name, and then its statement
_WORD: Final = 5

# The columns of a letter of a compressed proof.
_TIMES: Final = 0
_PLUS: Final = 1
_ENDS: Final = 2  # 1 if it ends a code
_LETTER: Final = 3
_WRONG: Final = -2


@final
class Program:
    """`codes[:length]` index `cited` and, past its end, the saved steps. One object serves many proofs."""

    def __init__(self, tables: Tables) -> None:
        self.tables = tables
        self.theorem: i64 = NONE
        self.cited = vec[i64]()  # statements; the mandatory hypotheses come first
        self.hypotheses = vec[i64]()  # the mandatory ones, and then the dummies
        self.mandatory: i64 = 0
        self.code_of = Numbering()  # by statement
        self.words = vec[i64]()
        self.letters = _letters()
        self.codes = vec[i32]()
        self.length: i64 = 0
        self.saves: i64 = 0

    def begin(self, theorem: i64, most_codes: i64) -> None:
        tables = self.tables
        frame = tables.frame(theorem)
        self.theorem = theorem
        self.cited = vec[i64](capacity=64)
        self.hypotheses = vec[i64](capacity=32)
        self.mandatory = i64(tables.runs[frame])
        self.code_of.reset(tables.count)
        self.length = self.saves = 0
        if len(self.codes) < most_codes:
            self.codes = filled(2 * most_codes, 0)
        for position in range(self.mandatory):
            self.cite(i64(tables.runs[frame + 1 + position]))

    def cite(self, statement: i64) -> i64:
        """A new code for a statement that this proof may cite."""
        code = len(self.cited)
        if self.code_of.get(statement) < 0:
            self.code_of.set(statement, code)
            if self.tables.is_hypothesis(statement):
                self.hypotheses = append(self.hypotheses, statement)
        self.cited = append(self.cited, statement)
        return code

    def code(self, statement: i64) -> i64:
        """The code that the statement has already, or a new one."""
        code = self.code_of.get(statement)
        return code if code >= 0 else self.cite(statement)

    def add(self, code: i64) -> None:
        if self.length == len(self.codes):
            self.codes = extend(self.codes, filled(self.length + 1, 0))
        self.codes[self.length] = i32(code)
        self.length += 1

    def save(self) -> i64:
        """Save the last step, and give the number that recalls it."""
        self.add(SAVE_CODE)
        self.saves += 1
        return self.saves - 1

    def recall(self, save: i64) -> None:
        """Its code follows those of all the labels, so it stays below SAVE_CODE until `number_recalls`."""
        self.add(SAVE_CODE - 1 - save)

    def number_recalls(self) -> None:
        codes, first = self.codes, i32(len(self.cited) + SAVE_CODE - 1)
        for at in range(self.length):
            if codes[at] < SAVE_CODE:
                codes[at] = first - codes[at]

    def used(self) -> vec[i64]:
        """The statements that its steps cite, in order. A compressed proof may list others too."""
        is_new = filled(len(self.cited), 1)
        statements = vec[i64](capacity=len(self.cited))
        for at in range(self.length):
            code = i64(self.codes[at])
            if 0 <= code < len(is_new) and is_new[code]:
                is_new[code] = 0
                statements = append(statements, self.cited[code])
        return statements

    def read(self, theorem: i64, data: bytes) -> None:
        """`data` is the file that holds the proof. A keyword follows it, and ends every search for a word."""
        start, end = self.tables.get(theorem, t.PROOF_START), self.tables.get(theorem, t.PROOF_END)
        self.begin(theorem, end - start)
        start = _word_start(data, start)
        if i64(data[start]) == _OPEN and i64(data[start + 1]) <= SPACE:
            self.read_letters(data, self.read_list(data, start + 1, end), end)
            return
        while start < end:
            stop = _word_end(data, start)
            self.add(self.code(self.resolve(data, start, stop)))
            start = _word_start(data, stop)

    def resolve(self, data: bytes, start: i64, end: i64) -> i64:
        statement = self.labelled(self.tables.names.find(data, start, end))
        if not self.is_citable(statement):
            raise Handover
        return statement

    def labelled(self, name: i64) -> i64:
        if name == NONE or self.tables.meaning(name, t.ROLE) != t.IS_LABEL:
            raise Handover
        return self.tables.meaning(name, t.BINDING)

    def is_citable(self, statement: i64) -> bool:
        """The rule of `proofs/citing.py`, applied to the packed tables of a database."""
        return statement < self.theorem and not 0 <= self.tables.get(statement, t.EXPIRES) <= self.theorem

    def read_list(self, data: bytes, start: i64, proof_end: i64) -> i64:
        """Returns where the letters start.

        Each label leads to several tables that are too large for the cache. A short loop for each table lets
        the processor fetch for many labels at once, where one long loop would wait for each in turn.
        """
        names, words = self.tables.names, self.words
        size: i64 = 0
        while True:
            start = _word_start(data, start)
            end = _word_end(data, start)
            if end == start + 1 and i64(data[start]) == _CLOSE:
                break
            if start >= proof_end:
                raise Handover
            if size == len(words):
                words = self.words = extend(words, vec[i64]([0] * (size + _WORD)))
            words[size + _FROM], words[size + _TO] = start, end
            words[size + _HEAD], words[size + _TAIL] = head_of(data, start, end), tail_of(data, start, end)
            size += _WORD
            start = end
        for at in range(0, size, _WORD):
            slot = names.slot(words[at + _HEAD], words[at + _TAIL], data, words[at + _FROM], words[at + _TO])
            words[at + _FOUND] = names.name_in(slot)
        for at in range(0, size, _WORD):
            words[at + _FOUND] = self.labelled(words[at + _FOUND])
        for at in range(0, size, _WORD):
            if not self.is_citable(words[at + _FOUND]):
                raise Handover
        for at in range(0, size, _WORD):
            statement = words[at + _FOUND]
            if not self.tables.is_hypothesis(statement):  # nothing looks its code up
                self.cited = append(self.cited, statement)
            elif 0 <= self.code_of.get(statement) < self.mandatory:
                raise Handover
            else:
                self.cite(statement)
        return end

    def read_letters(self, data: bytes, start: i64, end: i64) -> None:
        """Decode the letters into codes. It is left to the machine to check that each is in range."""
        codes, letters = self.codes, self.letters
        length: i64 = 0
        number: i64 = 0
        for at in range(start, end):
            row = i64(data[at]) * _LETTER
            number = number * letters[row + _TIMES] + letters[row + _PLUS]
            if number < SAVE_CODE or number > t.LARGEST:
                raise Handover
            codes[length] = i32(number)
            length += letters[row + _ENDS]
            number &= letters[row + _ENDS] - 1  # zero, if the code has ended
        if number:
            raise Handover
        self.length = length


def _letters() -> vec[i64]:
    """A table of what each byte does to the number being read.

    A table is quicker than a branch on the letter, which the processor would mispredict.
    """
    rows = [[1, 0, 0] if byte <= SPACE else [0, _WRONG, 0] for byte in range(256)]
    for digit in range(20):
        rows[ord("A") + digit] = [20, digit, 1]
    for digit in range(5):
        rows[ord("U") + digit] = [5, digit + 1, 0]
    rows[ord("Z")] = [_WRONG, SAVE_CODE, 1]  # so it is wrong in the middle of a number
    return vec[i64]([value for row in rows for value in row])


def _word_start(data: bytes, at: i64) -> i64:
    while i64(data[at]) <= SPACE:
        at += 1
    return at


def _word_end(data: bytes, at: i64) -> i64:
    size: i64 = len(data)
    while at < size and i64(data[at]) > SPACE:
        at += 1
    return at
