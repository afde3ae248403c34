"""What `verify --json` and `replay --json` print."""

from typing import Annotated, Literal

from pydantic import Field

from mmtrace.schemas.base import Count, Model

Status = Literal["verified", "incomplete", "failed"]


class Diagnostic(Model):
    """A fault or warning. Keys that do not apply are left out. `missing` lists the `$d` pairs to add."""

    code: str
    message: str
    severity: Literal["error", "warning"] = "error"
    file: str | None = None
    line: int | None = None
    column: int | None = None
    source_line: str | None = None
    source_start: int = 1
    theorem: str | None = None
    step: int | None = None
    event: int | None = None
    expected: str | None = None
    found: str | None = None
    disjoint: list[str] | None = None
    missing: list[Annotated[list[str], Field(min_length=2, max_length=2)]] | None = None


class Verdict(Model):
    """The outcome of checking a database. `unchecked` theorems count as failed: they rest on a fault."""

    status: Status
    proofs: Count
    verified: Count
    incomplete: Count
    failed: Count
    diagnostics: list[Diagnostic]
    unchecked: list[str] = Field(default_factory=list)


class Replay(Verdict):
    """The outcome of replaying a trace, with what the replayed proofs take on trust.

    `gaps` are the theorems behind them whose proofs are incomplete or fail: at any depth, given a database.
    """

    level: Literal["full", "essential"]
    axioms: list[str]
    unproved: list[str]
    dummy_typecodes: list[str]
    gaps: list[str] = Field(default_factory=list)
