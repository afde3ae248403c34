"""The proofs in a database, a trace or a DAG file, behind one interface."""

from collections.abc import Callable, Generator, Iterable, Iterator
from typing import Any, Generic, Self, TypeVar

from mmtrace.exporter.documents import generic_proofs, mmverify_proofs
from mmtrace.exporter.inputs import Input, PathName
from mmtrace.exporter.proofs import Proof, logged_proof
from mmtrace.exporter.trace_lines import Batch, TraceLines
from mmtrace.exporter.trace_records import TraceRecords
from mmtrace.reorder import Dag
from mmtrace.verifier import Database, InputError, Limits, Selection, UsageError, Verdict
from mmtrace.verifier.executors import Processes
from mmtrace.verifier.limits import DEFAULT_LIMITS
from mmtrace.verifier.selection import EVERYTHING, Selector
from mmtrace.verifier.verification import BatchJob, Progress, gather, run_batches, select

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
            job = _DatabaseJob(origin, apply).run
            yield from run_batches(job, select(origin, self._selection), verdict, jobs, self._progress)
            return
        with origin:
            if origin.kind == "trace":
                lines = TraceLines(origin, self._selection, self._limits)
                records = TraceRecords(lines)
                results = Processes(jobs, lines.heads).map(_TraceJob(records, apply).run, lines.batches())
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
    if isinstance(origin, Input) and origin.kind in ("database", "empty"):
        with origin:
            if origin.kind == "empty":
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
            verdict._count(proof.status, ())
        return verdict, [self(proof) for proof in proofs]


class _DatabaseJob(BatchJob, Generic[Result]):
    def __init__(self, database: Database, apply: _Apply[Result]) -> None:
        super().__init__(database)
        self.apply = apply

    def run(self, batch: list[int]) -> tuple[Verdict, list[Result]]:
        verdict = Verdict()
        logs = self.logs(batch, verdict)
        return verdict, [
            self.apply(logged_proof(outcome.frame, outcome.status, log)) for outcome, log in logs
        ]


class _TraceJob(Generic[Result]):
    def __init__(self, records: TraceRecords, apply: _Apply[Result]) -> None:
        self.records = records
        self.apply = apply

    def run(self, batch: Batch) -> tuple[Verdict, list[Result]]:
        verdict = Verdict()
        results = []
        for label, line in batch:
            if line is not None:
                logged = self.records.proof(label, line)
                verdict._count(logged.status, logged.diagnostics)
                if logged.status != "failed":
                    results.append(self.apply(logged_proof(logged.frame, logged.status, logged.log)))
        return verdict, results
