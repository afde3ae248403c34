"""A parsed database, and the ways to load one."""

import gc
import os
from collections.abc import Iterable
from functools import partial
from pathlib import Path

from mmtrace.runtime.diagnostics import Diagnostic, InputError, UsageError, quote
from mmtrace.runtime.limits import DEFAULT_LIMITS, Limits, exceeded
from mmtrace.verifier.frames import Frame
from mmtrace.verifier.source.comments import description
from mmtrace.verifier.source.files import SourceFile
from mmtrace.verifier.source.includes import Includes
from mmtrace.verifier.source.parser import Parser
from mmtrace.verifier.source.statements import AXIOM, THEOREM

_CHUNK = 1 << 20


class Database:
    """Declarations checked, proofs not yet read. Get one from `load` or `parse`."""

    def __init__(self, top: SourceFile, includes: Includes, strict: bool, limits: Limits) -> None:
        self._top = top
        self._includes = includes
        self.name = top.name
        self.strict = strict
        self.limits = limits
        includes.asked = 0
        self._parsed = Parser(top, includes, strict, limits)
        collecting = gc.isenabled()
        gc.disable()  # the load makes no garbage, and the collector would walk all of it again and again
        try:
            self._parsed.parse()
        finally:
            if collecting:
                gc.enable()
        self.errors: list[Diagnostic] = []
        self.warnings: list[Diagnostic] = list(self._parsed.warnings.values())

    def __reduce__(self) -> tuple[object, ...]:
        # Text is smaller than the statements, and parses faster than they would unpickle.
        return Database, (self._top, self._includes, self.strict, self.limits)

    def __repr__(self) -> str:
        return f"<Database {self.name!r}: {len(self.axioms()):,} axioms, {len(self.theorems()):,} theorems>"

    def theorems(self) -> list[str]:
        """The label of every `$p` statement, in order."""
        return [statement.label for statement in self._parsed.statements if statement.kind == THEOREM]

    def axioms(self) -> list[str]:
        """The label of every `$a` statement, in order: syntax, axioms and definitions alike."""
        return [statement.label for statement in self._parsed.statements if statement.kind == AXIOM]

    def frame(self, label: str) -> Frame:
        """The axiom or theorem `label`, as other proofs see it."""
        statement = self._parsed.labels.get(label)
        if statement is None or statement.is_hypothesis:
            raise UsageError(f"{self.name} has no axiom or theorem {quote(label)}")
        return statement.frame([])

    def description(self, label: str) -> str | None:
        """The comment just before the statement `label`, if any: a line for each paragraph."""
        statement = self._parsed.labels.get(label)
        if statement is None:
            raise UsageError(f"{self.name} has no label {quote(label)}")
        return description(statement.file, statement.keyword, label)

    def diagnostics(self) -> list[Diagnostic]:
        """The warnings and errors outside the proofs. `load` and `parse` let no error pass."""
        return self.warnings + self.errors

    def files(self) -> list[str]:
        """The paths that were read: the top file's, if it has one, and those of the included files."""
        top = [] if self._includes.top is None else [str(self._includes.top)]
        return top + [file.name for file in self._includes.answers if file is not None]

    def typesetting(self) -> list[str]:
        """The text of each `$t` comment."""
        return list(self._parsed.typesetting)

    def sha256(self) -> str:
        """The digest of the top file's bytes, followed by those of each included file."""
        import hashlib

        digest = hashlib.sha256()
        for file in (self._top, *self._includes.answers):
            for chunk in () if file is None else file.chunks():
                digest.update(chunk)
        return digest.hexdigest()


def declarations(database: Database) -> Parser:
    """The statements and symbols, for the other stages. They are no part of the public surface."""
    return database._parsed


def load(path: str | os.PathLike[str], *, strict: bool = False, limits: Limits = DEFAULT_LIMITS) -> Database:
    """Read a database. Raises InputError for bad source and OSError for a file that cannot be read.

    With `strict`, a form that the Metamath book forbids is an error and not a warning.
    """
    with open(path, "rb") as stream:
        return read(iter(partial(stream.read, _CHUNK), b""), os.fspath(path), Path(path), strict, limits)


def parse(
    text: str | bytes, name: str = "<text>", *, strict: bool = False, limits: Limits = DEFAULT_LIMITS
) -> Database:
    """Like `load`, for source in memory. Its inclusions are sought in the working directory."""
    data = text.encode(errors="surrogatepass") if isinstance(text, str) else text
    return Database(SourceFile(name, data), Includes(None, limits), strict, limits)


def read(chunks: Iterable[bytes], name: str, path: Path | None, strict: bool, limits: Limits) -> Database:
    """Like `load`, for the chunks of a file that is already open."""
    top = SourceFile(name, _join(chunks, name, limits.database_size))
    return Database(top, Includes(path, limits), strict, limits)


def _join(chunks: Iterable[bytes], name: str, limit: int) -> bytearray:
    data = bytearray()
    for chunk in chunks:
        data += chunk
        if len(data) > limit:
            raise InputError(exceeded("database-size", limit).cause._replace(file=name))
    return data


def refuse_load_options(database: Database, strict: bool, limits: Limits) -> None:
    """Options that come too late to take effect must not be passed over in silence."""
    if strict and not database.strict:
        raise UsageError(f"{database.name} is already loaded without strict; pass strict to load()")
    if limits not in (DEFAULT_LIMITS, database.limits):
        raise UsageError(f"{database.name} is already loaded with other limits; pass them to load()")
