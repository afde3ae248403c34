"""The proofs in a database, a trace or any other file of proofs, behind one interface."""

from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from functools import partial
from typing import Any, Self, TypeVar

from mmtrace.importer.inputs import Input, database_of
from mmtrace.importer.opening import open_input, open_reader
from mmtrace.reconstruction.proofs import Proof, itself
from mmtrace.reconstruction.writers import ProofWriter
from mmtrace.reorder import Dag
from mmtrace.runtime.arguments import expect, expect_function, wrong_argument
from mmtrace.runtime.diagnostics import Diagnostic, InputError, UsageError, quote
from mmtrace.runtime.inputs import PathName
from mmtrace.runtime.limits import DEFAULT_LIMITS, Limits
from mmtrace.runtime.options import EngineName, Options, checked_options
from mmtrace.runtime.workers import Progress
from mmtrace.verifier import Database, Selection
from mmtrace.verifier.selection import EVERYTHING

Result = TypeVar("Result")
Prepare = Callable[[Dag], Dag]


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
        database: Database | None = None,
    ) -> None:
        options = Options(False, limits, engine, jobs, progress)
        self._reader = open_reader(origin, selection, database, options, prune=prune)
        self.name = origin.name
        self.database = self._reader.database
        self.files = self._reader.files
        self.verdict = self._reader.verdict
        self.jobs = jobs
        self._origin = origin
        self._prepare = prepare
        self._prune = prune
        self._needs_formulas = True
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
        self._reader.close()

    def proofs(self) -> Iterator[Proof]:
        """Each selected proof that did not fail, made in this process."""
        return self._run(itself, 1)

    def map(self, function: Callable[[Proof], Result]) -> Iterator[Result]:
        """`function` of each of those proofs, in order, computed in the workers. It must pickle."""
        if not callable(function):
            raise wrong_argument("function", "a function", function)
        return self._run(function, self.jobs)

    def _again(self, selection: Selection) -> "Source":
        origin, database = self._origin, None
        if isinstance(origin, Input):
            if not origin.can_reopen():
                raise UsageError(f"{self.name} can be read only once; save it to a file to look proofs up")
            origin, database = Input(origin.name), self.database
        return _source(origin, selection, database, self._reader.options.alone(), self._prepare, self._prune)

    def _run(self, function: Callable[[Proof], Result], jobs: int | None) -> Iterator[Result]:
        if self._pass is not None:
            raise UsageError(f"{self.name} has been read; open it again for another pass")
        self._reader.options = self._reader.options._replace(jobs=jobs)
        self._pass = self._results(function)
        return self._pass

    def _results(self, function: Callable[[Proof], Result]) -> Generator[Result, None, None]:
        with self._reader as reader:
            writer = ProofWriter(
                partial(_prepared, function, self._prepare), reader.checks, self._needs_formulas
            )
            with closing(reader.run(writer)) as parts:
                for results in parts:
                    yield from results
            if reader.broke_off is not None:
                raise reader.broke_off


def _prepared(function: Callable[[Proof], Result], prepare: Prepare | None, proof: Proof) -> Result:
    if prepare is not None:
        proof.dag = expect("the result of prepare", prepare(proof.dag), Dag)
    return function(proof)


def skip_formulas(source: Source) -> None:
    """Say that only the edges of each DAG will be used, so that its labels and formulas may be left out."""
    source._needs_formulas = False


def open_source(
    source: PathName | Database,
    selection: Selection = EVERYTHING,
    *,
    database: PathName | Database | None = None,
    strict: bool = False,
    limits: Limits = DEFAULT_LIMITS,
    jobs: int | None = 1,
    progress: Progress | None = None,
    prepare: Prepare | None = None,
    prune: bool = False,
    engine: EngineName = "auto",
) -> Source:
    """Open a database, a trace, step rows, generic DAGs, mmverify JSON, a worksheet or a TSTP derivation.

    They are told apart by content; `-` is standard input. A database's proofs are verified as they are read,
    and so are those of any other input that is given its `database`. `prepare` replaces each proof's DAG.
    `prune` drops the steps that a conclusion does not use. `limits` are for the files that this call opens:
    a database that is loaded already keeps its own.
    """
    expect_function("prepare", prepare)
    options = checked_options(strict, limits, engine, jobs, progress)
    if isinstance(source, Database):
        options = options._replace(limits=source.limits)
    return source_of(
        source, expect("selection", selection, Selection), database, options, prepare or None, prune
    )


def source_of(
    source: PathName | Database,
    selection: Selection,
    database: PathName | Database | None,
    options: Options,
    prepare: Prepare | None = None,
    prune: bool = False,
) -> Source:
    """`open_source`, for a caller that has checked the arguments."""
    loaded = None if database is None else database_of(database, options)
    return _source(open_input(source, loaded, options), selection, loaded, options, prepare, prune)


def _source(
    origin: Database | Input,
    selection: Selection,
    database: Database | None,
    options: Options,
    prepare: Prepare | None,
    prune: bool,
) -> Source:
    _, limits, engine, jobs, progress = options
    return Source(origin, selection, limits, jobs, progress, prepare, prune, engine, database)


def read_proof(source: PathName | Database | Source, theorem: str) -> Proof:
    """The proof of one theorem. Raises InputError if it fails, but not for faults elsewhere in a database.

    An open Source may be asked for any number of proofs, in any order.
    """
    selection = Selection((expect("theorem", theorem, str),))
    return only_proof(
        source._again(selection) if isinstance(source, Source) else open_source(source, selection), theorem
    )


def only_proof(opened: Source, theorem: str) -> Proof:
    with opened:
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
