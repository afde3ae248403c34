"""The proofs in a database, a trace or a DAG file, behind one interface."""

from collections.abc import Callable, Generator, Iterable, Iterator
from typing import Any, Generic, Self, TypeVar

from mmtrace.importer.dags import generic_proofs
from mmtrace.importer.databases import map_database
from mmtrace.importer.inputs import Input
from mmtrace.importer.mmverify import mmverify_proofs
from mmtrace.importer.proofs import Proof
from mmtrace.importer.trace.proofs import map_trace
from mmtrace.reorder import Dag
from mmtrace.runtime.diagnostics import InputError, UsageError
from mmtrace.runtime.inputs import PathName
from mmtrace.runtime.limits import DEFAULT_LIMITS, Limits
from mmtrace.runtime.workers import Processes, Progress
from mmtrace.verifier import Database, Selection, Verdict
from mmtrace.verifier.selection import EVERYTHING, Selector
from mmtrace.verifier.verdicts import count_proof
from mmtrace.verifier.verification import gather

Result = TypeVar("Result")
Prepare = Callable[[Dag], Dag]

_VERTICES = 2000  # in a batch of ready-made DAGs


class Source:
    """Get one from `open_source`. `verdict` counts the proofs so far, and says why any was left out."""

    def __init__(
        self,
        origin: Database | Input,
        selection: Selection,
        limits: Limits,
        jobs: int | None,
        progress: Progress | None,
        prepare: Prepare | None,
    ) -> None:
        self.name = origin.name
        self.database = origin if isinstance(origin, Database) else None
        self.files = origin.files() if isinstance(origin, Database) else [str(origin.path or "-")]
        self.verdict = Verdict(self.database.warnings if self.database else ())
        self._origin = origin
        self._selection = selection
        self._limits = limits
        self.jobs = jobs
        self._progress = progress
        self._prepare = prepare
        self._pass: Generator[Any, None, None] | None = None

    def __repr__(self) -> str:
        return f"<Source {self.name!r}>"

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Stop the workers and close the file."""
        if self._pass is not None:
            self._pass.close()
        if isinstance(self._origin, Input):
            self._origin.close()

    def proofs(self) -> Iterator[Proof]:
        """Each selected proof that did not fail, made in this process."""
        return self._run(_itself, 1)

    def map(self, function: Callable[[Proof], Result]) -> Iterator[Result]:
        """`function` of each of those proofs, in order, computed in the workers. It must pickle."""
        return self._run(function, self.jobs)

    def _run(self, function: Callable[[Proof], Result], jobs: int | None) -> Iterator[Result]:
        if self._pass is not None:
            raise UsageError(f"{self.name} has been read; open it again for another pass")
        self._pass = self._batches(_Apply(function, self._prepare), jobs)
        return (result for batch in self._pass for result in batch)

    def _batches(self, apply: "_Apply[Result]", jobs: int | None) -> Generator[list[Result], None, None]:
        origin, verdict = self._origin, self.verdict
        if isinstance(origin, Database):
            yield from map_database(origin, self._selection, apply, verdict, jobs, self._progress)
            return
        with origin:
            if origin.kind == "trace":
                results = map_trace(origin, self._selection, self._limits, apply, jobs)
            else:
                results = Processes(jobs).map(apply.to_all, in_batches(self._documents(origin), _VERTICES))
            yield from gather(results, verdict, self._progress, origin.share_read)

    def _documents(self, origin: Input) -> Iterator[Proof]:
        selector = Selector(self._selection)
        yield from (generic_proofs if origin.kind == "dags" else mmverify_proofs)(
            origin, selector, self._limits
        )
        selector.finish(self.name)


def open_source(
    source: PathName | Database,
    selection: Selection = EVERYTHING,
    *,
    strict: bool = False,
    limits: Limits = DEFAULT_LIMITS,
    jobs: int | None = 1,
    progress: Progress | None = None,
    prepare: Prepare | None = None,
) -> Source:
    """Open a database, a trace, generic DAGs or mmverify JSON, told apart by content; `-` is standard input.

    A database's proofs are verified as they are read. `prepare` replaces each proof's DAG.
    """
    origin = source if isinstance(source, Database) else Input(source)
    if isinstance(origin, Input) and origin.kind not in ("trace", "dags", "mmverify"):
        with origin:
            if origin.kind != "database":
                raise origin.unwanted("a database, a trace or DAGs")
            origin = origin.database(strict, limits)
    return Source(origin, selection, limits, jobs, progress, prepare)


def read_proof(source: PathName | Database, theorem: str) -> Proof:
    """The proof of one theorem. Raises InputError if it fails."""
    with open_source(source, Selection((theorem,))) as opened:
        proofs = list(opened.proofs())
    if opened.verdict.failed:
        raise InputError(next(each for each in opened.verdict.diagnostics if each.severity == "error"))
    return proofs[0]


def in_batches(proofs: Iterable[Proof], vertices: int) -> Iterator[list[Proof]]:
    batch: list[Proof] = []
    size = 0
    for proof in proofs:
        batch.append(proof)
        size += len(proof.dag)
        if size >= vertices:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def _itself(proof: Proof) -> Proof:
    return proof


class _Apply(Generic[Result]):
    def __init__(self, function: Callable[[Proof], Result], prepare: Prepare | None) -> None:
        self.function = function
        self.prepare = prepare

    def __call__(self, proof: Proof) -> Result:
        if self.prepare is not None:
            proof.dag = self.prepare(proof.dag)
        return self.function(proof)

    def to_all(self, proofs: list[Proof]) -> tuple[Verdict, list[Result]]:
        verdict = Verdict()
        for proof in proofs:
            count_proof(verdict, proof.status, ())
        return verdict, [self(proof) for proof in proofs]
