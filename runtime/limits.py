"""Bounds on hostile or runaway input, each far above any real use."""

from typing import NamedTuple

from mmtrace.runtime.diagnostics import Fault


class Limits(NamedTuple):
    """How large an input may be. Past a limit, it is refused with a message that names that limit."""

    expression_length: int = 10_000_000
    """Characters in one expression that a proof builds."""
    proof_size: int = 250_000_000
    """Characters in all the expressions that one proof builds, hypothesis instances included."""
    include_depth: int = 200
    """Files open inside one another."""
    nesting: int = 100_000
    """Blocks open inside one another."""
    line_length: int = 400_000_000
    """Bytes in one record of a trace or DAG file, after decompression."""
    database_size: int = 1_000_000_000
    """Bytes in one file of a database, after decompression."""


DEFAULT_LIMITS = Limits()


def exceeded(name: str, limit: int) -> Fault:
    """The fault for passing the limit that the command line calls `name`."""
    words = name.replace("-", " ")
    return Fault(f"limit-{name}", f"{words} is over the limit of {limit:,}; raise it with --limit {name}=N")
