"""The verdict of a replay, with the lists of what its proofs assume."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from mmtrace.runtime.diagnostics import Diagnostic, quote
from mmtrace.verifier import Database, Frame, Verdict
from mmtrace.verifier.dependencies.citers import GAP_ENDINGS, Citer
from mmtrace.verifier.dependencies.databases import dependencies_of
from mmtrace.verifier.dependencies.graph import Dependencies
from mmtrace.verifier.verdicts import Status, note

_NAMED = 10  # the most gaps that one warning lists


class Replay(Verdict):
    """A verdict on a trace or on step rows, and the assumptions of the proofs that were replayed."""

    def __init__(self, level: str, diagnostics: Iterable[Diagnostic] = ()) -> None:
        super().__init__(diagnostics)
        self.level = level
        """"full", or "essential" if the syntax steps had to be derived."""
        self.axioms: list[str] = []
        self.unproved: list[str] = []
        """Theorems that were cited, but not replayed to the end."""
        self.gaps: list[str] = []
        """The theorems behind the proofs whose own proofs are incomplete or fail.

        With a database they are sought at any depth; without one, only among the cited theorems.
        """
        self.dummy_typecodes: list[str] = []
        """A dummy variable assumes that there is something of its type."""


@dataclass
class Findings:
    """What a worker learns from a batch of proofs, beside their verdict."""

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


def list_trust(
    verdict: Replay,
    found: Findings,
    logged: dict[str, str],
    database: Database | None,
    file: str | None = None,
) -> None:
    """Fill in what the proofs assume, and warn of what is known to be unproved.

    `logged` has the kind or status that a trace gives each label, in order. `database` has the rest.
    """
    trusted = {label for label in found.cited if found.replayed.get(label) != "verified"}
    standings = {label: standing for label, standing in logged.items() if label in trusted}
    if database is not None:
        dependencies = dependencies_of(database)
        stated = [label for label in trusted if label not in logged and label in dependencies.places]
        for label in sorted(stated, key=dependencies.places.__getitem__):
            standings[label] = "axiom" if label in dependencies.axioms.places else "theorem"
    verdict.axioms = [label for label, standing in standings.items() if standing == "axiom"]
    verdict.unproved = [label for label, standing in standings.items() if standing != "axiom"]
    verdict.dummy_typecodes = sorted(found.dummy_typecodes)
    open_in_trace = {label: each for label, each in standings.items() if each in GAP_ENDINGS}
    for label, standing in open_in_trace.items():
        if label not in found.replayed:  # else it has a diagnostic of its own
            _warn(verdict, found, label, f"is unproved: the trace logs its proof as {standing}")
    if database is None:
        verdict.gaps = [each for each in verdict.unproved if each in open_in_trace or each in found.replayed]
    else:
        _list_gaps(verdict, found, database, open_in_trace.keys() | found.replayed.keys())
    if not found.replayed and verdict.status != "failed":
        message = "no proof was checked: the file holds none, or none is selected"
        note(verdict, [Diagnostic("no-proofs", message, "warning", file)])


def _list_gaps(verdict: Replay, found: Findings, database: Database, reported: set[str]) -> None:
    """Each gap that is not `reported` already is named once, at a proof that rests on it."""
    dependencies = _with_replayed(dependencies_of(database), found, verdict.unproved)
    seen = 0
    for label in verdict.unproved:
        fresh = dependencies.gaps_below[label] & ~seen
        seen |= fresh
        gaps = [each for each in dependencies.gaps_in(fresh) if each not in reported] if fresh else []
        if not gaps:
            continue
        first = gaps.pop()  # the latest, which is `label` itself if that is a gap
        proof = f"proof in {database.name} {GAP_ENDINGS[dependencies.citer(first).status]}"
        why = f"is unproved: its {proof}" if first == label else f"rests on {quote(first)}, whose {proof}"
        if gaps:
            more = f" and {len(gaps) - _NAMED:,} more" if len(gaps) > _NAMED else ""
            why += f"; also unproved behind it: {', '.join(map(quote, gaps[:_NAMED]))}{more}"
        _warn(verdict, found, label, why)
    verdict.gaps = dependencies.gaps_in(seen)


def _with_replayed(dependencies: Dependencies, found: Findings, cited: list[str]) -> Dependencies:
    """A proof that was verified in this run closes the gap that the database may have in its place.

    What that proof cites can be left out here, since it is among the labels that are asked about anyway.
    """
    places = dependencies.places
    last = max((places.get(label, -1) for label in cited), default=-1)
    proved = {
        label: Citer(label, status)
        for label, status in found.replayed.items()
        if status == "verified" and places.get(label, last) < last
    }
    return dependencies.replacing(proved) if proved else dependencies


def _warn(verdict: Replay, found: Findings, label: str, why: str) -> None:
    message = f"cites {quote(label)}, which {why}"
    note(verdict, [found.cited[label]._replace(code="cites-unproved", message=message, severity="warning")])
