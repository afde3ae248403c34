"""Write a proof in the compressed format (appendix B of the Metamath book), exactly as `metamath` would.

The format leaves the order of the labels and the line breaks open. set.mm's own checks save every proof again
with `save proof */compressed/fast` and refuse any change, so we must make the choices that `metamath` makes.
"""

from typing import Final, NamedTuple

from mmtrace.verifier.frames import Frame
from mmtrace.verifier.log import PUSH, RECALL, UNKNOWN_LABEL, Log, op_of, step_of

WIDTH: Final = 79
_NARROWEST: Final = 4  # room that is left for a proof, however deep its indent
_SAVE: Final = -1
_UNKNOWN: Final = -2


class Compressed(NamedTuple):
    """A proof before it is laid out. Its label list is not yet ordered, since that depends on the indent."""

    hypotheses: int
    """How many mandatory hypotheses the theorem has."""
    labels: list[str]
    """The other labels that it cites: dummy variables and then assertions, each in the order of first use."""
    steps: list[int]
    """Indices into the hypotheses, `labels` and the saved steps, joined. `Z` and `?` are negative."""


def compress(frame: Frame, log: Log) -> Compressed:
    """From the full log of a proof of `frame`. Only a step that is used again is saved.

    A hypothesis or a `?` is cited again instead, since `metamath` refuses to save one.
    """
    numbers = {hypothesis.label: number for number, hypothesis in enumerate(frame.hypotheses)}
    cited = [each for each in dict.fromkeys(log.labels[1:]) if each not in numbers and each != UNKNOWN_LABEL]
    dummies = {dummy.label for dummy in frame.dummies}
    labels = [each for each in cited if each in dummies] + [each for each in cited if each not in dummies]
    for label in labels:
        numbers[label] = len(numbers)
    recalled = {step_of(event) for event in log.events if op_of(event) == RECALL}
    saved: dict[int, int] = {}
    steps: list[int] = []
    for event in log.events:
        step = step_of(event)
        if op_of(event) == RECALL and step in saved:
            steps.append(saved[step])
        elif op_of(event) == RECALL or op_of(event) == PUSH:
            steps.append(numbers.get(log.labels[step], _UNKNOWN))
            if step in recalled and log.rules[step] is not None:
                steps.append(_SAVE)
                saved[step] = len(numbers) + len(saved)
    return Compressed(len(frame.hypotheses), labels, steps)


def proof_lines(proof: Compressed, indent: str) -> list[str]:
    """All that follows `$=`, with the closing `$.`. `metamath` indents it two spaces more than the label.

    >>> proof_lines(Compressed(2, ["both", "join"], [0, 0, 2, 0, 0, 0, 1, 1, 3, 1, 3]), "  ")
    ['  ( both join ) AACAAABBDBD $.']
    """
    room = max(_NARROWEST, WIDTH - len(indent))
    order = _label_order(proof, room)
    numbers = {proof.hypotheses + old: proof.hypotheses + new for new, old in enumerate(order)}
    codes = {step: _letters(numbers.get(step, step)) for step in set(proof.steps) if step >= 0}
    codes[_SAVE], codes[_UNKNOWN] = "Z", UNKNOWN_LABEL
    listing = "( " + " ".join([proof.labels[each] for each in order]) + " ) "
    text = listing + "".join([codes[step] for step in proof.steps]) + " $."
    return [indent + line for line in _broken(text, len(listing), room)]


def _label_order(proof: Compressed, room: int) -> list[int]:
    """Indices of `proof.labels`, in the order of the label list.

    The labels that are cited most get the shortest codes. Among those whose codes are equally long the order
    costs nothing, so `metamath` uses it to fill each line of the list as far as it can.
    """
    uses = [0] * len(proof.labels)
    for step in proof.steps:
        if 0 <= step - proof.hypotheses < len(uses):
            uses[step - proof.hypotheses] += 1
    by_code_length: dict[int, list[int]] = {}
    for rank, index in enumerate(sorted(range(len(uses)), key=uses.__getitem__, reverse=True)):
        by_code_length.setdefault(len(_letters(proof.hypotheses + rank)), []).append(index)
    sizes = [len(label) + 1 for label in proof.labels]  # with its space, which may hang over the line's end
    order: list[int] = []
    column = len("( ")
    for group in by_code_length.values():
        waiting = sorted(group)
        while waiting:
            line = _fullest_line(waiting, sizes, room + 1 - column)
            if not line and column == 0:
                line = waiting[:1]  # it is longer than a whole line
            order += line
            waiting = [index for index in waiting if index not in line]
            column = 0 if waiting else column + sum([sizes[index] for index in line])
    return order


def _fullest_line(waiting: list[int], sizes: list[int], room: int) -> list[int]:
    """Those of `waiting` that fill most of `room`. Of equal choices, the one that needs no later label."""
    if room <= 0:
        return []
    # Bit n of `sums[i]` says that some of the first i labels are n wide together.
    sums = [1]
    for index in waiting:
        if sums[-1] >> room:
            break
        sums.append((sums[-1] | sums[-1] << sizes[index]) & ((2 << room) - 1))
    left = sums[-1].bit_length() - 1
    line: list[int] = []
    for count in range(len(sums) - 2, -1, -1):
        if not sums[count] >> left & 1:
            line.append(waiting[count])
            left -= sizes[waiting[count]]
    return line[::-1]


def _letters(number: int) -> str:
    """The code of a number from 0: any digits from U to Y, which count from 1, then one from A to T.

    >>> [_letters(number) for number in (0, 19, 20, 119, 120)]
    ['A', 'T', 'UA', 'YT', 'UUA']
    """
    letters = chr(ord("A") + number % 20)
    number //= 20
    while number:
        letters = chr(ord("U") + (number - 1) % 5) + letters
        number = (number - 1) // 5
    return letters


def _broken(text: str, letters_start: int, room: int) -> list[str]:
    """Full lines, each broken at a space or between two letters of the steps."""
    lines: list[str] = []
    start = 0
    while len(text) - start > room:
        end = start + room
        if end < letters_start or end > len(text) - len("$."):
            end = text.rfind(" ", start, end + 1)
            if end <= start:
                end = text.index(" ", start + 1)
        lines.append(text[start:end].rstrip())
        start = end + 1 if text[end] == " " else end
    return [*lines, text[start:]]


def wrapped(words: list[str], first_indent: str, indent: str) -> list[str]:
    """The lines of a statement or a comment."""
    lines: list[str] = []
    line = first_indent + words[0]
    for word in words[1:]:
        if len(line) + 1 + len(word) > WIDTH:
            lines.append(line)
            line = indent + word
        else:
            line += " " + word
    lines.append(line)
    return lines
