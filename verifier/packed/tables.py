"""The statements of a database or a trace, as arrays.

`statements` has a row of STATEMENT integers for each, and `meanings` a row of MEANING for each name.
Lists of any length stand in `runs`:

    an expression   its names, typecode first; then the number of the $f of each of its variables
    a $d            the offset of the $d before it or NONE, how many variables it has, and their names
    a frame         how many mandatory hypotheses there are, and their numbers, in order
"""

from typing import Final, final

from librt.vecs import append, extend, vec
from mypy_extensions import i32, i64

from mmtrace.verifier.packed.names import NONE, Handover, Names, Numbering, filled

# The columns of a statement. What a citation reads comes first, to share a cache line.
KIND: Final = 0  # the character of its keyword
EXPIRES: Final = 1  # of a hypothesis whose block has closed: the number of the next statement; else NONE
RULE: Final = 2  # its offset among the rules, once it is needed; NONE before
FRAME: Final = 3  # likewise, in `runs`
LABEL: Final = 4
START: Final = 5  # of its expression
END: Final = 6  # of the names, where the $f numbers start
FLOATS_END: Final = 7
LAST_ESSENTIAL: Final = 8  # the number of the last $e in force, or NONE
LAST_DISJOINT: Final = 9  # the offset of the last $d in force, or NONE
FILE: Final = 10
KEYWORD: Final = 11  # this and the next two are offsets in that file
PROOF_START: Final = 12
PROOF_END: Final = 13
STATEMENT: Final = 14

FLOATING: Final = 102
ESSENTIAL: Final = 101
AXIOM: Final = 97
THEOREM: Final = 112

# The columns of a meaning.
ROLE: Final = 0
BINDING: Final = 1  # of a label, its statement; of a variable, its active $f or NONE
FIRST_TYPE: Final = 2  # of a variable, or NONE
SEEN: Final = 3  # the offset of the last run that held it
MEANING: Final = 4

CONSTANT: Final = 0
VARIABLE: Final = 1
INACTIVE: Final = 2  # a variable whose block has closed
IS_LABEL: Final = 3

LARGEST: Final = 1 << 30  # no offset may come near the end of 32 bits
LONGEST_GROUP: Final = 256  # the plain machine has a quicker way with a longer $d
_MOST_HYPOTHESES: Final = 1000  # they are sorted by insertion
_DOLLAR: Final = 36


@final
class Tables:
    def __init__(self, text_size: i64 = 0) -> None:
        """Allocate generously.

        Memory that is never used costs nothing, whereas growing an array copies it.
        """
        self.names = Names(text_size // 500)  # set.mm has a name for every 450 bytes
        self.meanings = vec[i32]()
        self.statements = vec[i32](capacity=text_size // 16)
        self.runs = vec[i32](capacity=text_size // 4)
        self.count: i64 = 0  # of statements
        self.widest: i64 = 1  # characters in the longest math symbol and its space
        self.found = Numbering()
        self.blank_statement = filled(STATEMENT, NONE)
        self.blank_meaning = filled(MEANING, NONE)

    def get(self, statement: i64, column: i64) -> i64:
        return i64(self.statements[statement * STATEMENT + column])

    def put(self, statement: i64, column: i64, value: i64) -> None:
        self.statements[statement * STATEMENT + column] = i32(value)

    def meaning(self, name: i64, column: i64) -> i64:
        return i64(self.meanings[name * MEANING + column])

    def mean(self, name: i64, column: i64, value: i64) -> None:
        self.meanings[name * MEANING + column] = i32(value)

    def push(self, value: i64) -> None:
        self.runs = append(self.runs, i32(value))

    def is_hypothesis(self, statement: i64) -> bool:
        kind = self.get(statement, KIND)
        return kind == FLOATING or kind == ESSENTIAL

    def typecode(self, statement: i64) -> i64:
        return i64(self.runs[self.get(statement, START)])

    def variable(self, floating: i64) -> i64:
        return i64(self.runs[self.get(floating, START) + 1])

    def label(self, statement: i64) -> str:
        return self.names.text(self.get(statement, LABEL))

    def texts(self, start: i64, end: i64) -> list[str]:
        """Of the names in a part of `runs`."""
        return [self.names.text(i64(self.runs[at])) for at in range(start, end)]

    def expr(self, statement: i64) -> str:
        return " ".join(self.texts(self.get(statement, START), self.get(statement, END)))

    def name(self, data: bytes, start: i64, end: i64, is_label: bool) -> i64:
        """The name data[start:end]. A new one has NONE in every column."""
        name = self.names.add(data, start, end)
        if name * MEANING == len(self.meanings):
            self.meanings = extend(self.meanings, self.blank_meaning)
        if self.meaning(name, ROLE) == NONE:
            _check_alphabet(data, start, end, is_label)
            if not is_label and end - start >= self.widest:
                self.widest = end - start + 1
        return name

    def add_statement(self, kind: i64, label: i64) -> i64:
        """Add a row for a statement. The caller must push its expression next."""
        if len(self.runs) > LARGEST or len(self.statements) > LARGEST:
            raise Handover
        self.statements = extend(self.statements, self.blank_statement)
        statement = self.count
        self.count += 1
        self.put(statement, KIND, kind)
        self.put(statement, LABEL, label)
        self.put(statement, START, len(self.runs))
        return statement

    def frame(self, assertion: i64) -> i64:
        """The offset of its frame."""
        if self.get(assertion, FRAME) == NONE:
            if len(self.runs) > LARGEST:
                raise Handover
            mandatory = self.mandatory(assertion)
            self.put(assertion, FRAME, len(self.runs))
            self.push(len(mandatory))
            for hypothesis in mandatory:
                self.push(hypothesis)
        return self.get(assertion, FRAME)

    def hypotheses(self, assertion: i64) -> vec[i64]:
        """The mandatory hypotheses of the statement."""
        frame = self.frame(assertion)
        return vec[i64]([i64(self.runs[frame + 1 + at]) for at in range(i64(self.runs[frame]))])

    def mandatory(self, assertion: i64) -> vec[i64]:
        self.found.reset(self.count)
        mandatory = vec[i64]()
        statement = assertion
        while statement != NONE:
            if statement != assertion:
                mandatory = _insert(mandatory, statement)
            for at in range(self.get(statement, END), self.get(statement, FLOATS_END)):
                floating = i64(self.runs[at])
                if self.found.get(floating) < 0:
                    self.found.set(floating, 0)
                    mandatory = _insert(mandatory, floating)
            statement = self.get(statement, LAST_ESSENTIAL)
        return mandatory


def _insert(ordered: vec[i64], value: i64) -> vec[i64]:
    at = len(ordered)
    if at >= _MOST_HYPOTHESES:
        raise Handover
    ordered = append(ordered, value)
    while at > 0 and ordered[at - 1] > value:
        ordered[at] = ordered[at - 1]
        at -= 1
    ordered[at] = value
    return ordered


def _check_alphabet(data: bytes, start: i64, end: i64, is_label: bool) -> None:
    if start >= end:
        raise Handover
    for index in range(start, end):
        byte = i64(data[index])
        if not (_in_label(byte) if is_label else 32 < byte < 127 and byte != _DOLLAR):
            raise Handover


def _in_label(byte: i64) -> bool:
    """Whether a label may have this character: a letter, a digit, a hyphen, an underscore or a full stop."""
    return 97 <= byte <= 122 or 65 <= byte <= 90 or 48 <= byte <= 57 or byte == 45 or byte == 46 or byte == 95
