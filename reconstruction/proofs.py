"""One proof, from whatever source: its DAG, and its statement and events where the source has them."""

from collections.abc import Iterator
from typing import Any, Literal, NamedTuple

import orjson

from mmtrace.reconstruction.events import event_objects
from mmtrace.reconstruction.logical_steps import UNKNOWN_TEXT, essential_log, pushes
from mmtrace.reorder import Dag, Reordering, reorder
from mmtrace.runtime.arguments import expect
from mmtrace.runtime.defaults import DEFAULT_SEED
from mmtrace.runtime.diagnostics import UsageError
from mmtrace.verifier import Frame
from mmtrace.verifier.log import Log
from mmtrace.verifier.verdicts import Status


class StackState(NamedTuple):
    """One move of the stack: `popped` entries leave it, and then `step` is pushed."""

    step: int
    label: str
    expr: str
    recalled: bool
    popped: int


class Details:
    """What a proof has beside its DAG. `logs` are its events without and with the syntax steps."""

    def __init__(
        self, frame: Frame | None, description: str | None, logs: tuple[Log, Log] | None = None
    ) -> None:
        self.frame = frame
        self.description = description
        self.logs = logs

    def changed(self, **parts: object) -> "Details":
        """A copy with other parts. `copy.copy` would take a tenth of the time of a quick reordering."""
        details = object.__new__(type(self))
        vars(details).update(vars(self), **parts)
        return details

    def without_logs(self) -> "Details":
        return self.changed(logs=None)


class Deferred(Details):
    """Details that are fetched only when they are first read, since most callers want just the DAG."""

    def __getattr__(self, name: str) -> object:
        if name not in ("frame", "description", "logs"):
            raise AttributeError(name)
        self.fetch(name)
        return vars(self)[name]

    def fetch(self, name: str) -> None:
        raise NotImplementedError


class Proof:
    """One proof: the `dag` of its logical steps, its statement in `frame`, and its stack `events()`.

    `frame` is None if the file holds no statements, as with DAGs, mmverify JSON and bare step rows. The
    `status` is "unchecked" for a finished worksheet, TSTP derivation or step rows that nothing has verified.
    """

    def __init__(
        self,
        dag: Dag,
        frame: Frame | None = None,
        status: Status | Literal["unchecked"] = "verified",
        description: str | None = None,
    ) -> None:
        self.theorem = expect("dag", dag, Dag).theorem
        self.dag = dag
        self.status = status
        self.checked = False
        """Whether this run checked the proof's inferences. If not, `status` is only what its file says."""
        self._details = Details(frame, description)
        self._has_events = False

    def __getstate__(self) -> dict[str, Any]:
        logs = self._details.logs if self._has_events else None
        return vars(self) | {"_details": Details(self.frame, self.description, logs)}

    def __repr__(self) -> str:
        return f"<Proof {self.theorem!r}: {self.status}, {len(self.dag):,} steps>"

    @property
    def frame(self) -> Frame | None:
        return self._details.frame

    @frame.setter
    def frame(self, frame: Frame | None) -> None:
        self._details = self._details.changed(frame=frame)

    @property
    def description(self) -> str | None:
        """The comment before the theorem, if the source has it."""
        return self._details.description

    @description.setter
    def description(self, text: str | None) -> None:
        self._details = self._details.changed(description=text)

    @property
    def has_events(self) -> bool:
        return self._has_events

    def reorder(
        self, policy: str = "min-cost", *, seed: int = DEFAULT_SEED, effort: str = "default"
    ) -> Reordering:
        """The steps in the order that a policy, a chain such as "su,cumul-su", or a search gives."""
        result = _ReorderedProof(*reorder(self.dag, policy, seed=seed, effort=effort))
        result.proof = self.without_events()
        return result

    def without_events(self) -> "Proof":
        """The same proof, much cheaper to send to another process."""
        proof = Proof(self.dag, None, self.status)
        proof.checked = self.checked
        proof._details = self._details.without_logs()
        return proof

    def events(self, syntax: bool = True) -> Iterator[dict[str, Any]]:
        """The events, as a trace has them. Without `syntax`, only those of the logical steps."""
        yield from (orjson.loads(orjson.dumps(event_objects(self._log(syntax)))))

    def stack_states(self, syntax: bool = False) -> Iterator[StackState]:
        """Each move of the stack. Without `syntax`, only those of the logical steps."""
        log = self._log(syntax)
        for step, recalled, popped in pushes(log):
            yield StackState(step, log.labels[step], log.exprs[step] or UNKNOWN_TEXT, recalled, popped)

    def _log(self, syntax: bool) -> Log:
        logs = self._details.logs if self._has_events else None
        if logs is None:
            raise UsageError(f"{self.theorem} comes without stack events")
        return logs[bool(syntax)]


class _ReorderedProof(Reordering):
    """A reordering that knows its proof, so that a notebook can show it as a table."""

    proof: Proof | None = None  # one that `_replace` makes has none

    def __repr__(self) -> str:
        return repr(Reordering(*self))

    def _repr_html_(self) -> str | None:
        # A notebook looks for this method on the value itself. That is why this one import breaks the order
        # of layers.
        from mmtrace.render.notebooks import table

        return None if self.proof is None else table(self.proof, self)


def both_logs(log: Log) -> tuple[Log, Log]:
    return essential_log(log, log.stack, False), log


def proof_with_events(dag: Dag, status: Status, details: Details) -> Proof:
    proof = Proof(dag, None, status)
    proof._details = details
    proof._has_events = True
    return proof


def itself(proof: Proof) -> Proof:
    """The identity, for workers that are to send proofs back as they are. A lambda would not pickle."""
    return proof
