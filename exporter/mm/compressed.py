"""A proof in the compressed format (appendix B of the Metamath book), and lines of source text."""

from typing import Final, NamedTuple

from mmtrace.verifier.frames import Frame
from mmtrace.verifier.log import PUSH, RECALL, UNKNOWN_LABEL, Log, op_of, step_of

_WIDTH: Final = 79


class Compressed(NamedTuple):
    labels: list[str]
    letters: str


def compress(frame: Frame, log: Log) -> Compressed:
    """The most cited labels get the shortest numbers, and only a step that is recalled is saved.

    A hypothesis or a `?` is cited again instead: the `metamath` program refuses to save one.
    """
    numbers = {hypothesis.label: number for number, hypothesis in enumerate(frame.hypotheses)}
    uses: dict[str, int] = {}
    for label in log.labels[1:]:
        if label not in numbers and label != UNKNOWN_LABEL:
            uses[label] = uses.get(label, 0) + 1
    labels = sorted(uses, key=uses.__getitem__, reverse=True)
    for label in labels:
        numbers[label] = len(numbers)
    codes = {label: _letters(number) for label, number in numbers.items()}
    codes[UNKNOWN_LABEL] = UNKNOWN_LABEL
    recalled = {step_of(event) for event in log.events if op_of(event) == RECALL}
    saved: dict[int, str] = {}
    letters: list[str] = []
    for event in log.events:
        step = step_of(event)
        if op_of(event) == RECALL:
            letters.append(saved.get(step) or codes[log.labels[step]])
        elif op_of(event) == PUSH:
            letters.append(codes[log.labels[step]])
            if step in recalled and log.rules[step] is not None:
                letters.append("Z")
                saved[step] = _letters(len(numbers) + len(saved))
    return Compressed(labels, "".join(letters))


def _letters(number: int) -> str:
    """From 0: a last letter from A to T, after digits from U to Y that count from 1.

    >>> [_letters(number) for number in (0, 19, 20, 119, 120)]
    ['A', 'T', 'UA', 'YT', 'UUA']
    """
    letters = chr(ord("A") + number % 20)
    number //= 20
    while number:
        letters = chr(ord("U") + (number - 1) % 5) + letters
        number = (number - 1) // 5
    return letters


def proof_lines(proof: Compressed, indent: str) -> list[str]:
    """The last line leaves room for ` $.`."""
    lines = wrapped(["(", *proof.labels, ")"], indent, indent)
    text = proof.letters
    start = max(0, _WIDTH - len(lines[-1]) - 1)
    if start:
        lines[-1] += " " + text[:start]
    width = max(20, _WIDTH - len(indent))
    lines += [indent + text[at : at + width] for at in range(start, len(text), width)]
    if len(lines[-1]) + len(" $.") > _WIDTH and lines[-1][-2] != " ":
        lines[-1:] = [lines[-1][:-1], indent + lines[-1][-1]]
    return lines


def wrapped(words: list[str], first_indent: str, indent: str) -> list[str]:
    lines: list[str] = []
    line = first_indent + words[0]
    for word in words[1:]:
        if len(line) + 1 + len(word) > _WIDTH:
            lines.append(line)
            line = indent + word
        else:
            line += " " + word
    lines.append(line)
    return lines
