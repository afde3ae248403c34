"""The proofs in a database, a trace or any other file of proofs, behind one interface."""

from collections.abc import Callable, Generator, Iterable, Iterator
from typing import Any, Generic, Self, TypeVar

from mmtrace.importer.databases import map_database
from mmtrace.importer.formats.dags import dag_entries
from mmtrace.importer.formats.entries import Entry, Reading
from mmtrace.importer.formats.mmverify import mmverify_entries
from mmtrace.importer.formats.tstp.derivations import tstp_entries
from mmtrace.importer.formats.worksheets import worksheet_entries
from mmtrace.importer.inputs import Input
from mmtrace.importer.trace.proofs import map_trace
from mmtrace.reconstruction.proofs import Proof
from mmtrace.reorder import Dag
from mmtrace.runtime.arguments import expect, expect_function, expect_integer, expect_limits, wrong_argument
from mmtrace.runtime.diagnostics import Diagnostic, InputError, UsageError, quote
from mmtrace.runtime.inputs import PathName
from mmtrace.runtime.limits import DEFAULT_LIMITS, Limits
from mmtrace.runtime.workers import Processes, Progress
from mmtrace.verifier import Database, Selection, Verdict
from mmtrace.verifier.database import refuse_load_options
from mmtrace.verifier.engines import EngineName, is_packed
from mmtrace.verifier.selection import EVERYTHING, Selector, is_glob
from mmtrace.verifier.verdicts import count_proof, note
from mmtrace.verifier.verification import gather

Result = TypeVar("Result")
Prepare = Callable[[Dag], Dag]

_VERTICES = 2000  # in a batch of ready-made DAGs
_READERS: dict[str, Callable[[Input, Reading], Iterator[Entry]]] = {
    "dags": dag_entries,
    "mmverify": mmverify_entries,
    "worksheet": worksheet_entries,
    "tstp": tstp_entries,
}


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
        prune: bool = False,
        engine: EngineName = "auto",
    ) -> None:
        self.name = origin.name
        self.database = origin if isinstance(origin, Database) else None
        self.files = origin.files() if isinstance(origin, Database) else [str(origin.path or "-")]
        self.verdict = Verdict(self.database.diagnostics() if self.database else ())
        self._origin = origin
        self._selection = selection
        self._limits = limits
        self.jobs = jobs
        self._progress = progress
        self._prepare = prepare
        self._prune = prune
        self._engine = engine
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
        if not callable(function):
            raise wrong_argument("function", "a function", function)
        return self._run(function, self.jobs)

    def _again(self, selection: Selection) -> "Source":
        origin = self._origin
        if isinstance(origin, Input):
            if not origin.can_reopen():
                raise UsageError(f"{self.name} can be read only once; save it to a file to look proofs up")
            origin = Input(origin.name)
        return Source(origin, selection, self._limits, 1, None, self._prepare, self._prune, self._engine)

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
                results = map_trace(origin, self._selection, self._limits, apply, jobs, self._engine)
            else:
                results = Processes(jobs).map(apply.to_all, in_batches(self._documents(origin), _VERTICES))
            yield from gather(results, verdict, self._progress, origin.share_read)

    def _documents(self, origin: Input) -> Iterator[Proof]:
        read = _READERS[origin.kind]
        reading = Reading(self._limits, self._prune, lambda warning: note(self.verdict, [warning]))
        entries: Iterable[Entry] = read(origin, reading)
        names: set[str] = set()
        # What looks like a glob may be a name, and that is known only at the end of the file.
        if any(map(is_glob, self._selection.theorems)):
            if origin.can_reopen():
                with Input(origin.name) as again:
                    names = {entry.theorem for entry in read(again, reading)}
            else:
                entries = list(entries)
                names = {entry.theorem for entry in entries}
        selector = Selector(self._selection, names)
        yield from (entry.proof() for entry in entries if selector.wants(entry.theorem, True))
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
    prune: bool = False,
    engine: EngineName = "auto",
) -> Source:
    """Open a database, a trace, generic DAGs, mmverify JSON, a worksheet or a TSTP derivation.

    They are told apart by content; `-` is standard input. A database's proofs are verified as they are read.
    `prepare` replaces each proof's DAG. `prune` drops the steps that a conclusion does not use.
    """
    expect("selection", selection, Selection)
    expect_function("progress", progress)
    expect_function("prepare", prepare)
    jobs = None if jobs is None else expect_integer("jobs", jobs, 0)
    limits = expect_limits(limits)
    is_packed(engine)  # which refuses an unknown name
    origin = _origin(source, strict, limits, engine)
    return Source(origin, selection, limits, jobs, progress, prepare, prune, engine)


def _origin(
    source: PathName | Database, strict: bool, limits: Limits, engine: EngineName
) -> Database | Input:
    if isinstance(source, Database):
        refuse_load_options(source, strict, limits, engine)
        return source
    opened = Input(source)
    if opened.kind == "trace" or opened.kind in _READERS:
        return opened
    with opened:
        if opened.kind != "database":
            raise opened.unwanted("a database, a trace, DAGs, a worksheet or TSTP")
        return opened.database(strict, limits, engine)


def read_proof(source: PathName | Database | Source, theorem: str) -> Proof:
    """The proof of one theorem. Raises InputError if it fails; a fault elsewhere in a database is no bar.

    An open Source may be asked for any number of proofs, in any order.
    """
    selection = Selection((expect("theorem", theorem, str),))
    with source._again(selection) if isinstance(source, Source) else open_source(source, selection) as opened:
        proofs = list(opened.proofs())
    if opened.verdict.proofs > 1:
        raise UsageError(f"{quote(theorem)} names {opened.verdict.proofs:,} proofs in {opened.name}, not one")
    if not proofs:
        errors = [each for each in opened.verdict.diagnostics if each.severity == "error"]
        if opened.verdict.unchecked:
            message = "the proof was not checked, for resting on a faulty statement"
            errors.insert(0, Diagnostic("unchecked", message, file=opened.name, theorem=theorem))
        raise InputError(*sorted(errors, key=lambda error: error.theorem != theorem))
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
            proof.dag = expect("the result of prepare", self.prepare(proof.dag), Dag)
        return self.function(proof)

    def to_all(self, proofs: list[Proof]) -> tuple[Verdict, list[Result]]:
        verdict = Verdict()
        for proof in proofs:
            count_proof(verdict, "verified" if proof.status == "unchecked" else proof.status, ())
        return verdict, [self(proof) for proof in proofs]
