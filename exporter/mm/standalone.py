"""Write a list of axioms and theorems as a whole database, with the declarations and blocks they need."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from mmtrace.exporter.mm.compressed import Compressed, proof_lines, wrapped
from mmtrace.exporter.mm.scopes import Declaration, Scopes, variable_of
from mmtrace.verifier import Frame
from mmtrace.verifier.dependencies.marks import MODIFICATION_MARK, USAGE_MARK

_DEEPEST_INDENT = 8
_NO_BREAK = "\0"


class Assertion(NamedTuple):
    frame: Frame
    is_axiom: bool
    proof: Compressed | None
    """None for an axiom, and for a theorem whose proof is to be `?`."""
    description: str | None


def standalone(assertions: list[Assertion], origin: str) -> bytes:
    """`origin` says, in the opening comment, where the statements came from."""
    return "".join(line + "\n" for line in _lines(assertions, origin)).encode()


def _lines(assertions: list[Assertion], origin: str) -> Iterator[str]:
    frames = [assertion.frame for assertion in assertions]
    hypotheses = dict.fromkeys(each for frame in frames for each in frame.hypotheses + frame.dummies)
    exprs = [each.expr for each in hypotheses] + [frame.expr for frame in frames]
    symbols = dict.fromkeys(symbol for expr in exprs for symbol in expr.split())
    variables = dict.fromkeys(filter(None, map(variable_of, hypotheses)))
    scopes = Scopes(frames, set(symbols))
    yield from _comment(f"Written by mmtrace from {origin}.", "")
    yield ""
    for keyword, names in (("$c", [each for each in symbols if each not in variables]), ("$v", variables)):
        if names:
            yield from _statement(f"{keyword} {' '.join(names)} $.", "")
    for hypothesis in scopes.outer:
        yield from _statement(f"{hypothesis.label} $f {hypothesis.expr} $.", "")
    blocks: list[int] = []  # the index of the last assertion in each that is open
    for index, assertion in enumerate(assertions):
        yield ""
        yield from _context(assertion.frame, index, scopes.inner[index], blocks)
        yield from _assertion(assertion, scopes.renamed[index], _indent(blocks))
        while blocks and blocks[-1] == index:
            blocks.pop()
            yield _indent(blocks) + "$}"


def _context(frame: Frame, index: int, declarations: list[Declaration], blocks: list[int]) -> Iterator[str]:
    """The hypotheses and `$d` to declare before a frame. Those that end together share a block."""
    statements = [
        (each.last, f"{each.label} ${each.hypothesis.kind[0]} {each.hypothesis.expr} $.")
        for each in declarations
    ]
    if frame.disjoint:
        statements.append((index, " ".join(f"$d {' '.join(group)} $." for group in frame.disjoint)))
    for last, text in statements:
        if blocks[-1:] != [last]:
            yield _indent(blocks) + "${"
            blocks.append(last)
        yield from _statement(text, _indent(blocks))


def _assertion(assertion: Assertion, renamed: dict[str, str], indent: str) -> list[str]:
    frame, is_axiom, proof, description = assertion
    lines = _comment(description, indent) if description else []
    if is_axiom:
        return lines + _statement(f"{frame.label} $a {frame.expr} $.", indent)
    if proof is None:
        return lines + _statement(f"{frame.label} $p {frame.expr} $= ? $.", indent)
    lines += _statement(f"{frame.label} $p {frame.expr} $=", indent)
    lines += proof_lines(
        proof._replace(labels=[renamed.get(each, each) for each in proof.labels]), indent + "  "
    )
    return lines


def _statement(text: str, indent: str) -> list[str]:
    return wrapped(text.split(), indent, indent + "    ")


def _comment(text: str, indent: str) -> list[str]:
    """Only printable ASCII may stand in a comment, and a `$` in it must not make a keyword."""
    text = re.sub(r"[^ -~\n]", lambda found: " " if found[0].isspace() else ascii(found[0])[1:-1], text)
    text = re.sub(r"\$(?=[()\[\]]|[tj]\b)", "$ ", text)
    for mark in (USAGE_MARK, MODIFICATION_MARK):  # `metamath` sees a mark only if it stands on one line
        text = text.replace(mark, mark.replace(" ", _NO_BREAK))
    lines: list[str] = []
    for paragraph in filter(str.strip, re.split(r"\n\s*\n", f"$( {text} $)")):
        lines += ["", *wrapped(paragraph.split(), indent + "   " if lines else indent, indent + "   ")]
    return [line.replace(_NO_BREAK, " ") for line in lines[1:]]


def _indent(blocks: list[int]) -> str:
    return "  " * min(len(blocks), _DEEPEST_INDENT)
