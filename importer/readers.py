"""What the readers of all inputs have in common."""

from collections.abc import Generator, Iterator
from typing import Any, Self

from mmtrace.importer.inputs import Input
from mmtrace.reconstruction.writers import Stated, Writer
from mmtrace.runtime.diagnostics import InputError
from mmtrace.runtime.options import Options
from mmtrace.verifier import Database, Selection, Verdict
from mmtrace.verifier.database import catalogue
from mmtrace.verifier.selection import EVERYTHING
from mmtrace.verifier.source.statements import AXIOM, THEOREM, Statement


class Reader:
    """Hands the selected proofs of one input to a writer. `verdict` is complete once `run` is exhausted."""

    checks = True
    """Whether it checks the inferences. If not, a proof's status is only what its file says."""

    def __init__(
        self, source: Input | Database, selection: Selection, database: Database | None, options: Options
    ) -> None:
        self.name = source.name
        self.selection = selection
        self.database = database
        self.options = options
        self.files = [] if database is None else database.files()
        self.verdict = Verdict(() if database is None else database.diagnostics())
        self.verdict.checked = self.checks
        self.broke_off: InputError | None = None
        """The fault, also in `verdict`, that kept a reader that checks from reaching the end of its file."""
        self._file = source if isinstance(source, Input) else None
        if self._file is not None:
            self.files.append(str(self._file.path or "-"))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        if self._file is not None:
            self._file.close()

    def run(self, writer: Writer[Any]) -> Generator[Any, None, None]:
        """For each batch of proofs, in order, what `writer.join` makes of the results."""
        raise NotImplementedError

    def origin(self) -> tuple[str, str]:
        """The name and the SHA-256 digest of the database that states the theorems."""
        assert self.database is not None
        return self.database.name, self.database.sha256()

    def outline(self, proved: set[str], cited: set[str]) -> Iterator[Stated | str]:
        """After `run`, all that a file needs in order to hold some of the proofs, in the database's order.

        That is the label of each theorem in `proved`, and the statement of all else that is in `cited`. If
        nothing was left out of the source, neither is any axiom.
        """
        assert self.database is not None
        statements = catalogue(self.database)
        is_whole = self.selection == EVERYTHING and len(proved) == len(statements.numbers(THEOREM))
        for number in statements.numbers(AXIOM + THEOREM):
            label = statements.label(number)
            if label in proved:
                yield label
            elif (is_whole or label in cited) and not statements.at(number).faulty:
                yield stated(statements.at(number), self.database.description(label))


def stated(statement: Statement, description: str | None) -> Stated:
    return Stated(statement.frame([]), "axiom" if statement.kind == AXIOM else "theorem", description)
