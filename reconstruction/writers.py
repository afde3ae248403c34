"""The stream of proofs between any input and any output.

A reader hands each proof to a `Writer`, in the worker process that read it, and the writer makes of it what
its output needs: a `Proof`, some lines of JSON, a compressed Metamath proof. So a reader and a writer need
not know each other, and only the writer's results travel between processes.
"""

from collections.abc import Callable
from typing import Any, Generic, Literal, NamedTuple, TypeVar

from mmtrace.reconstruction.logical_steps import build_dag
from mmtrace.reconstruction.packed.dags import Dags
from mmtrace.reconstruction.proofs import Details, Proof, both_logs, proof_with_events
from mmtrace.runtime.diagnostics import Diagnostic
from mmtrace.verifier import Frame
from mmtrace.verifier.log import Log
from mmtrace.verifier.packed.engine import Engine
from mmtrace.verifier.verdicts import Status

Result = TypeVar("Result")


class Logged(NamedTuple):
    """A proof with its stack events."""

    frame: Frame
    status: Status
    log: Log
    description: str | None
    fault: Diagnostic | None = None
    """What stopped a failed proof."""


class Stated(NamedTuple):
    """An axiom, or a theorem whose proof is left out."""

    frame: Frame
    kind: Literal["axiom", "theorem"]
    description: str | None


class Writer(Generic[Result]):
    """Turns each proof into what an output needs.

    It must pickle. Its attributes say what a reader must supply.
    """

    needs_events = True
    """If not, it also takes proofs that are only a DAG, through `ready_made`."""
    needs_syntax = False
    """If the source has only logical steps, the others are rebuilt, which also checks the proof."""
    stands_alone = False
    """Whether its output also states what the proofs cite, so that it will ask for the reader's `outline`."""
    takes_failed = False
    takes_packed = False
    """Whether a reader may call `packed` in place of `logged`, which is much quicker."""
    takes_descriptions = True
    """If not, a reader need not look them up."""

    def logged(self, proof: Logged) -> Result:
        raise NotImplementedError

    def packed(self, engine: Engine, details: Details) -> Result:
        """The same as `logged` would give, for the proof that `engine` has just verified."""
        raise NotImplementedError

    def ready_made(self, proof: Proof) -> Result:
        raise NotImplementedError

    def join(self, results: list[Result]) -> Any:
        """What a worker sends back for one batch of proofs."""
        return results


class StatementWriter(Writer[Result]):
    """A writer that also takes the cited statements. A database's reader hands it each before it is cited."""

    stands_alone = True

    def stated(self, statement: Stated) -> Result:
        raise NotImplementedError

    def packed_statement(self, engine: Engine, number: int, details: Details) -> Result | None:
        """The same as `stated` would give, or None to leave it to that."""
        return None


class ProofWriter(Writer[Proof]):
    """Makes a `Proof` of each proof, and gives `function` of it.

    `checked` is whether the reader checks them.
    """

    needs_events = False
    takes_packed = True

    def __init__(self, function: Callable[[Proof], Any], checked: bool, needs_formulas: bool = True) -> None:
        self.function = function
        self.checked = checked
        self.needs_formulas = needs_formulas

    def logged(self, proof: Logged) -> Proof:
        frame, logs = proof.frame, both_logs(proof.log)
        dag = build_dag(frame.label, logs[0], frame.expr)
        return proof_with_events(dag, proof.status, Details(frame, proof.description, logs))

    def packed(self, engine: Engine, details: Details) -> Proof:
        return proof_with_events(engine_tool(engine, Dags).dag(self.needs_formulas), "verified", details)

    def ready_made(self, proof: Proof) -> Proof:
        return proof

    def join(self, results: list[Proof]) -> list[Any]:
        for proof in results:
            proof.checked = self.checked
        return list(map(self.function, results))


def engine_tool(engine: Engine, make: Callable[[Engine], Result]) -> Result:
    """`make(engine)`, cached for each engine, because making it takes longer than handling a proof."""
    if make not in engine.tools:
        engine.tools[make] = make(engine)
    tool: Result = engine.tools[make]
    return tool
