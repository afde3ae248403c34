"""Inputs that the benchmarks make: step rows, and databases whose size is one number."""

from pathlib import Path

import orjson

from mmtrace.runtime.inputs import InputFile

_NEEDED = ("theorem", "step", "label", "premises", "expr")
_BASE = """$c t |- o ( ) + $. $v x y $. tx $f t x $. ty $f t y $.
zero $a t o $. plus $a t ( x + y ) $. start $a |- o $. any $a |- x $.
${ again.1 $e |- o $. again $a |- o $. $}
${ both.1 $e |- o $. both.2 $e |- o $. both $a |- o $. $}
${ join.1 $e |- x $. join.2 $e |- y $. join $a |- ( x + y ) $. $}
${ left.1 $e |- ( x + y ) $. left $a |- x $. $}
"""


def write_bare_rows(rows: Path, bare: Path) -> None:
    """Copy step rows with only the keys that `replay` needs, so without their substitutions."""
    with InputFile(rows) as source, bare.open("wb") as output:
        for row in map(orjson.loads, source.utf8()):
            output.write(orjson.dumps({key: row[key] for key in _NEEDED}, option=orjson.OPT_APPEND_NEWLINE))


def library(size: int) -> str:
    """About `size` bytes of short theorems; each has a comment and a hypothesis, and cites the last."""
    blocks = [_BASE, "${ $d x y $. h0 $e |- ( x + y ) $. p0 $a |- x $. $}\n"]
    comment = "Take the left of two terms, by a way that is longer than it need be.\n" * 10
    proof = "AB" + "ABAB" * 12 + "C" + "DBFE" * 12 + "D"
    while size > 0:
        number = len(blocks) - 1
        blocks.append(
            f"$( {comment} $)\n${{ $d x y $. h{number} $e |- ( x + y ) $.\n"
            f"p{number} $p |- x $= ( p{number - 1} join any ) {proof} $. $}}\n"
        )
        size -= len(blocks[-1])
    return "".join(blocks)


def chain(steps: int) -> str:
    """Each step is the one premise of the next."""
    return f"{_BASE}goal $p |- o $= ( start again ) A{'B' * (steps - 1)} $.\n"


def wide(steps: int) -> str:
    """Half the steps are on the stack before any is used."""
    return f"{_BASE}goal $p |- o $= ( start both ) {'A' * (steps // 2 + 1)}{'B' * (steps // 2)} $.\n"


def nested(blocks: int) -> str:
    """Each block is inside the last, and adds a hypothesis."""
    openings = "".join(f"${{ h{level} $e |- o $.\n" for level in range(blocks))
    return f"{_BASE}{openings}goal $p |- o $= h0 $.\n{'$} ' * blocks}\n"


def disjoint(variables: int) -> str:
    """One `$d` of all the variables, and a proof that needs every pair of it."""
    names = [f"v{number}" for number in range(variables)]
    floats = "".join(f"t{name} $f t {name} $.\n" for name in names)
    listed, proof = " ".join(names), " ".join(f"t{name}" for name in names)
    return (
        f"{_BASE}$v {listed} $.\n{floats}$d {listed} $.\n"
        f"apart $a |- {listed} $.\ngoal $p |- {listed} $= {proof} apart $.\n"
    )
