"""What `verify --json` and `replay --json` print."""

from typing import Literal

from mmtrace.schemas.base import Count, Model

Status = Literal["verified", "incomplete", "failed"]


class Diagnostic(Model):
    """A fault or warning. Keys that do not apply are left out."""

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


class Verdict(Model):
    """The outcome of checking a database."""

    status: Status
    proofs: Count
    verified: Count
    incomplete: Count
    failed: Count
    diagnostics: list[Diagnostic]


class Replay(Verdict):
    """The outcome of replaying a trace, with what the replayed proofs take on trust."""

    level: Literal["full", "essential"]
    axioms: list[str]
    unproved: list[str]
    dummy_typecodes: list[str]
