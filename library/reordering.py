"""Reorder every proof of a source, on this machine's cores or on a cluster."""

from collections import deque
from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from functools import partial
from operator import methodcaller
from pathlib import Path
from typing import TypeVar

from mmtrace.importer.sources import Source
from mmtrace.library.checkpoint import Checkpoint
from mmtrace.reconstruction.proofs import Proof
from mmtrace.reorder import (
    EFFORTS,
    SEARCHES,
    Dag,
    PolicyError,
    Reordering,
    check_policy,
    reorder,
)
from mmtrace.runtime.arguments import expect, expect_integer, expect_path, wrong_argument
from mmtrace.runtime.batches import batches
from mmtrace.runtime.defaults import DEFAULT_SEED
from mmtrace.runtime.diagnostics import UsageError, clip
from mmtrace.runtime.inputs import PathName
from mmtrace.runtime.workers import Executor, Processes

Shown = TypeVar("Shown")
Reorder = Callable[[Dag], Reordering]

_VERTICES = 400  # in one task: about a second of search at the most, unless a single proof is larger


def reorder_all(
    source: Source,
    present: Callable[[Proof, Reordering], Shown],
    policy: str = "min-cost",
    *,
    seed: int = DEFAULT_SEED,
    effort: str = "default",
    executor: Executor | None = None,
    checkpoint: PathName | None = None,
    resume: bool = False,
) -> Generator[Shown, None, None]:
    """Yield `present(proof, reordering)` for each proof, in order.

    `present` must pickle. The proofs that it is given have no stack events.

    The work runs on `executor`, or else on the source's own number of processes. A search adds its results
    to the file `checkpoint`, and with `resume` skips those that are there.
    """
    expect("source", source, Source)
    if not callable(present):
        raise wrong_argument("present", "a function", present)
    if executor is not None and not hasattr(executor, "map"):
        raise wrong_argument("executor", "an object with a method map(job, tasks)", executor)
    if resume and checkpoint is None:
        raise UsageError("resume needs the checkpoint of the interrupted run")
    policy, seed = check_policy(policy), check_search(seed, effort)
    store = None
    if checkpoint is not None and policy in SEARCHES:
        store = Checkpoint(Path(expect_path("checkpoint", checkpoint)), resume, policy, effort, seed)
    return _reordered(
        source, present, policy, partial(reorder, policy=policy, seed=seed, effort=effort), executor, store
    )


def check_search(seed: int, effort: str) -> int:
    """Refuse bad options before any proof is read. Returns the seed as a plain integer."""
    if effort not in EFFORTS:
        raise PolicyError(f"unknown effort {clip(repr(effort), 40)}; choose from {', '.join(EFFORTS)}")
    return expect_integer("seed", seed)


def _reordered(
    source: Source,
    present: Callable[[Proof, Reordering], Shown],
    policy: str,
    solve: Reorder,
    executor: Executor | None,
    store: Checkpoint | None,
) -> Generator[Shown, None, None]:
    if policy not in SEARCHES and executor is None:
        # A policy that does not search takes less time than sending the DAG would, so it runs where the DAG
        # is made.
        yield from source.map(partial(_in_place, solve, present))
        return
    waiting: deque[list[tuple[Proof, Reordering | None]]] = deque()

    def tasks() -> Iterator[list[Dag]]:
        proofs = source.map(methodcaller("without_events"))
        for batch in batches(proofs, lambda proof: len(proof.dag), _VERTICES):
            waiting.append([(proof, store.find(proof.dag) if store else None) for proof in batch])
            yield [_bare(proof.dag) for proof, found in waiting[-1] if found is None]

    with closing((executor or Processes(source.jobs)).map(partial(_solve_all, solve), tasks())) as results:
        for solved in results:
            batch = waiting.popleft()
            if store and solved:
                store.add(
                    list(zip((proof.dag for proof, found in batch if found is None), solved, strict=True))
                )
            fresh = iter(solved)
            for proof, found in batch:
                yield present(proof, found or next(fresh))


def _in_place(solve: Reorder, present: Callable[[Proof, Reordering], Shown], proof: Proof) -> Shown:
    return present(proof.without_events(), solve(proof.dag))


def _bare(dag: Dag) -> Dag:
    return Dag(dag.premises, theorem=dag.theorem, weights=dag.weights)


def _solve_all(solve: Reorder, dags: list[Dag]) -> list[Reordering]:
    return [solve(dag) for dag in dags]
