"""The compressed proof format (appendix B of the Metamath book)."""

from typing import Final

from mmtrace.runtime.diagnostics import Fault, quote
from mmtrace.verifier.machine import SAVE_CODE, UNKNOWN_CODE
from mmtrace.verifier.proofs.programs import Program
from mmtrace.verifier.source.files import departure, word_offsets

_A: Final = 65
_U: Final = 85
_Z: Final = 90
_QUESTION_MARK: Final = 63


def read_compressed(program: Program) -> None:
    words = program.words
    program.fault_word = 0
    if ")" not in words:
        raise Fault("list-unclosed", "the label list of the compressed proof has no ')'")
    close = words.index(")")
    mandatory = len(program.mandatory)
    hypotheses: dict[str, int] = {program.cited[code].label: code for code in range(mandatory)}
    for index in range(1, close):
        program.fault_word = index
        statement = program.resolve(words[index])
        if statement.is_hypothesis:
            code = hypotheses.setdefault(statement.label, len(program.cited))
            if code < mandatory:
                message = f"the label list names {quote(statement.label)}, a mandatory hypothesis"
                raise Fault("list-mandatory", message)
            if code == len(program.cited):
                program.dummies.append(statement)
        program.cited.append(statement)
    program.fault_word = -1
    _read_letters(program, "".join(words[close + 1 :]).encode())


def _read_letters(program: Program, letters: bytes) -> None:
    """A number is any of U to Y (base 5, from 1) and then one of A to T (base 20)."""
    codes = program.codes
    size = len(program.cited)
    prefix = 0
    for index in range(len(letters)):
        letter = letters[index]
        if _A <= letter < _U:
            code = prefix * 20 + letter - _A
            if code >= size:
                raise _out_of_range(size)
            codes.append(code)
            prefix = 0
        elif _U <= letter < _Z:
            prefix = prefix * 5 + letter - _U + 1
            if prefix > size:  # at once, or a long run of letters would take quadratic time
                raise _out_of_range(size)
        elif letter != _Z and letter != _QUESTION_MARK:
            raise Fault("letter-invalid", f"compressed steps are A to Z and ?, not {quote(chr(letter))}")
        elif prefix:
            break
        elif letter == _QUESTION_MARK:
            codes.append(UNKNOWN_CODE)
        elif index == 0:
            raise Fault("save-first", "'Z' has no step before it to save")
        else:
            if letters[index - 1] == _Z:
                program.depart(departure("save-twice", "'Z' is written twice after one step"))
            codes.append(SAVE_CODE)
            size += 1
    if prefix:
        raise Fault("number-unfinished", "a letter from U to Y is not followed by the rest of its number")


def _out_of_range(size: int) -> Fault:
    return Fault("number-out-of-range", f"this number is past the {size} labels and saved steps so far")


def letter_offset(program: Program, code: int) -> int:
    """Where the letters of code number `code` start in the proof's text."""
    start = word_offsets(program.text)[program.words.index(")")] + 1
    for offset in range(start, len(program.text)):
        letter = program.text[offset]
        if not letter.isspace():
            if code == 0:
                return offset
            if letter not in "UVWXY":
                code -= 1
    return len(program.text)
