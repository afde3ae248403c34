"""The verdict of a replay, and how the list of what it takes on trust comes about."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from mmtrace.runtime.diagnostics import Diagnostic, quote
from mmtrace.verifier import Database, Frame, Verdict
from mmtrace.verifier.database import catalogue
from mmtrace.verifier.grammar.databases import has_unknown_step
from mmtrace.verifier.source.statements import AXIOM
from mmtrace.verifier.verdicts import Status, note


class Replay(Verdict):
    """A verdict on a trace or on step rows, and the assumptions of the proofs that were replayed."""

    def __init__(self, level: str, diagnostics: Iterable[Diagnostic] = ()) -> None:
        super().__init__(diagnostics)
        self.level = level
        """"full", or "essential" if the syntax steps had to be derived."""
        self.axioms: list[str] = []
        self.unproved: list[str] = []
        """Theorems that were cited, but not replayed to the end."""
        self.dummy_typecodes: list[str] = []
        """A dummy variable assumes that there is something of its type."""


@dataclass
class Findings:
    written: Any = None
    """What the writer, if there is one, made of this batch."""
    replayed: dict[str, Status] = field(default_factory=dict)
    cited: dict[str, Diagnostic] = field(default_factory=dict)
    """Each assertion, with the place of a proof that cites it."""
    dummy_typecodes: set[str] = field(default_factory=set)

    def add(self, frame: Frame, status: Status, labels: Iterable[str], place: Diagnostic) -> None:
        own = {each.label for each in frame.hypotheses + frame.dummies}
        self.replayed[frame.label] = status
        self.cited.update((label, place) for label in labels if label not in self.cited and label not in own)
        self.dummy_typecodes.update(dummy.expr.partition(" ")[0] for dummy in frame.dummies)

    def absorb(self, later: "Findings") -> None:
        self.replayed |= later.replayed
        self.cited |= {label: place for label, place in later.cited.items() if label not in self.cited}
        self.dummy_typecodes |= later.dummy_typecodes


def list_trust(verdict: Replay, found: Findings, logged: dict[str, str], database: Database | None) -> None:
    """`logged` has the kind or status that a trace gives each label, in order. `database` has the rest."""
    trusted = {label for label in found.cited if found.replayed.get(label) != "verified"}
    statements = {} if database is None else {label: catalogue(database).find(label) for label in trusted}
    others = [each for label in trusted - logged.keys() if (each := statements[label])]
    others.sort(key=lambda statement: statement.index)
    standings = {label: standing for label, standing in logged.items() if label in trusted}
    standings |= {each.label: "axiom" if each.kind == AXIOM else "theorem" for each in others}
    for label, standing in standings.items():
        (verdict.axioms if standing == "axiom" else verdict.unproved).append(label)
        if standing == "axiom" or label in found.replayed:  # which has a diagnostic of its own
            continue
        if standing in ("incomplete", "failed"):
            why = f"the trace logs its proof as {standing}"
        elif database is not None and (statement := statements[label]) and has_unknown_step(statement):
            why = f"its proof in {database.name} is incomplete"
        else:
            continue
        message = f"cites {quote(label)}, which is unproved: {why}"
        note(
            verdict, [found.cited[label]._replace(code="cites-unproved", message=message, severity="warning")]
        )
    verdict.dummy_typecodes = sorted(found.dummy_typecodes)
