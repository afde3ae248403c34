"""A checked draft as a value, as a theorem that is ready to paste, and as JSON."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from mmtrace.exporter import trace_lines
from mmtrace.exporter.mm.blocks import theorem_block
from mmtrace.exporter.mm.compressed import compress
from mmtrace.importer.drafts.checking import Outcome
from mmtrace.importer.drafts.drafts import CheckedStep
from mmtrace.runtime.diagnostics import Diagnostic
from mmtrace.verifier import Verdict
from mmtrace.verifier.verdicts import Status


class Attempt(NamedTuple):
    """One checked draft. It is "verified" only if the machine accepted `proof` and there are no `gaps`."""

    theorem: str | None
    attempt: int | str
    status: Status
    steps: list[CheckedStep]
    proof: str | None
    """In the compressed format, on one line."""
    disjoint: list[tuple[str, str]]
    """The `$d` pairs that the proof needs."""
    gaps: list[str]
    """The theorems behind the proof, at any depth, that are incomplete or fail."""
    diagnostics: list[Diagnostic]
    text: str | None
    """If it is verified, the theorem as Metamath source."""

    def __repr__(self) -> str:
        found = sum(step.status == "verified" for step in self.steps)
        return f"<Attempt at {self.theorem!r}: {self.status}; {found} of {len(self.steps)} steps>"


class Check(Verdict):
    """A verdict that counts attempts, and holds them."""

    def __init__(self, diagnostics: Iterable[Diagnostic] = ()) -> None:
        super().__init__(diagnostics)
        self.attempts: list[Attempt] = []
        self.gaps: list[str] = []
        """Those of all the attempts."""


def attempt_of(outcome: Outcome) -> Attempt:
    draft, run = outcome.draft, outcome.run
    proof = text = None
    if run is not None and run.is_whole:
        block = theorem_block(run.frame, compress(run.frame, run.log), draft.description)
        labels, _, letters = block.rpartition("$=")[2].partition("$.")[0].partition(")")
        proof = f"{' '.join(labels.split())} ) {''.join(letters.split())}"
        text = block if outcome.status == "verified" else None
    return Attempt(
        draft.theorem,
        draft.attempt,
        outcome.status,
        outcome.steps,
        proof,
        list(outcome.disjoint),
        list(outcome.gaps),
        outcome.diagnostics,
        text,
    )


def attempt_json(attempt: Attempt) -> bytes:
    """One line. `schemas/checks.py` defines it."""
    diagnostics = list(map(trace_lines.diagnostic_data, attempt.diagnostics))
    steps = list(map(_step_data, attempt.steps))
    return trace_lines.line(attempt._asdict() | {"steps": steps, "diagnostics": diagnostics})


def _step_data(step: CheckedStep) -> dict[str, Any]:
    data = step._asdict() | {"nearest": [hint._asdict() for hint in step.nearest]}
    return {key: value for key, value in data.items() if value or key not in ("added", "nearest")}
