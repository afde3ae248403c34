"""One proof, from whatever source: its DAG, and its statement and events where the source has them."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import orjson

from mmtrace.importer.logical_steps import UNKNOWN_TEXT, build_dag, essential_log, pushes
from mmtrace.importer.trace.format import event_objects
from mmtrace.reorder import Dag, Reordering, reorder
from mmtrace.runtime.arguments import expect
from mmtrace.runtime.defaults import DEFAULT_SEED
from mmtrace.runtime.diagnostics import UsageError
from mmtrace.verifier import Database, Frame
from mmtrace.verifier.log import Log
from mmtrace.verifier.verdicts import Status


class StackState(NamedTuple):
    """One move of the stack: `popped` entries leave it, and then `step` is pushed."""

    step: int
    label: str
    expr: str
    recalled: bool
    popped: int


class Proof:
    """`frame` is None for a generic DAG and for mmverify JSON, which hold no statement."""

    def __init__(
        self,
        dag: Dag,
        frame: Frame | None = None,
        status: Status = "verified",
        description: str | None = None,
    ) -> None:
        self.theorem = expect("dag", dag, Dag).theorem
        self.dag = dag
        self.frame = frame
        self.status = status
        self._description = description
        self._database: Database | None = None  # where the description is yet to be looked up
        self._logs: tuple[Log, Log] | None = None  # without and with the syntax steps

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_description": self.description, "_database": None}

    @property
    def description(self) -> str | None:
        """The comment before the theorem, if the source has it."""
        if self._database is not None:
            return self._database.description(self.theorem)
        return self._description

    @description.setter
    def description(self, text: str | None) -> None:
        self._description, self._database = text, None

    @property
    def has_events(self) -> bool:
        return self._logs is not None

    def __repr__(self) -> str:
        return f"<Proof {self.theorem!r}: {self.status}, {len(self.dag):,} steps>"

    def reorder(
        self, policy: str = "min-cost", *, seed: int = DEFAULT_SEED, effort: str = "default"
    ) -> Reordering:
        """The steps in the order that a policy, a chain such as "su,cumul-su", or a search gives."""
        return reorder(self.dag, policy, seed=seed, effort=effort)

    def without_events(self) -> "Proof":
        """The same proof, much cheaper to send to another process."""
        proof = Proof(self.dag, self.frame, self.status, self._description)
        proof._database = self._database
        return proof

    def events(self, syntax: bool = True) -> Iterator[dict[str, Any]]:
        """The events, as a trace has them. Without `syntax`, only those of the logical steps."""
        yield from (orjson.loads(orjson.dumps(event_objects(self._log(syntax)))))

    def stack_states(self, syntax: bool = False) -> Iterator[StackState]:
        log = self._log(syntax)
        for step, recalled, popped in pushes(log):
            yield StackState(step, log.labels[step], log.exprs[step] or UNKNOWN_TEXT, recalled, popped)

    def _log(self, syntax: bool) -> Log:
        if self._logs is None:
            raise UsageError(f"{self.theorem} comes without stack events")
        return self._logs[syntax]


def logged_proof(frame: Frame, status: Status, log: Log, database: Database | None = None) -> Proof:
    """The proof whose events are `log`, whether the machine wrote them or a file did."""
    essential = essential_log(log, log.stack, False)
    proof = Proof(build_dag(frame.label, essential, frame.expr), frame, status)
    proof._database = database
    proof._logs = essential, log
    return proof
