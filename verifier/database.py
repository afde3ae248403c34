"""A parsed database, and the ways to load one."""

import gc
import io
import os
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path

from mmtrace.runtime.arguments import expect, expect_path, wrong_argument
from mmtrace.runtime.diagnostics import Diagnostic, InputError, UsageError, quote
from mmtrace.runtime.inputs import InputFile
from mmtrace.runtime.limits import DEFAULT_LIMITS, Limits, exceeded
from mmtrace.runtime.options import EngineName, Options, checked_options
from mmtrace.verifier.catalogue import Catalogue
from mmtrace.verifier.engines import is_packed
from mmtrace.verifier.frames import Frame
from mmtrace.verifier.packed.catalogue import PackedCatalogue
from mmtrace.verifier.packed.engine import Engine
from mmtrace.verifier.packed.names import Handover
from mmtrace.verifier.packed.reader import Reader
from mmtrace.verifier.source.comments import description
from mmtrace.verifier.source.files import SourceFile
from mmtrace.verifier.source.includes import Includes
from mmtrace.verifier.source.parser import Parser
from mmtrace.verifier.source.statements import AXIOM, THEOREM


class Database:
    """A database whose declarations are checked, and whose proofs are read only when they are needed.

    Get one from `load` or `parse`.
    """

    def __init__(
        self, top: SourceFile, includes: Includes, strict: bool, limits: Limits, engine: EngineName = "auto"
    ) -> None:
        self._top = top
        self._includes = includes
        self._engine_name = engine
        self.name = top.name
        self.strict = strict
        self.limits = limits
        self._packed = self._read_packed() if is_packed(engine) else None
        self._catalogue: Catalogue
        if self._packed is None:
            self._catalogue = Catalogue(self._parsed.statements, self._parsed.labels)
        else:
            self._catalogue = PackedCatalogue(self._packed.tables, self._packed.files)
        self._engine = self._packed and Engine(self._packed.tables, self._packed.data, limits)
        reader = self._packed or self._parsed
        self._typesetting = reader.typesetting
        self.errors: list[Diagnostic] = reader.faults.all_errors()
        self.warnings: list[Diagnostic] = list(reader.faults.warnings.values())
        if not self.errors and not (self._packed.tables.count if self._packed else self._parsed.statements):
            self.warnings.append(
                Diagnostic("database-empty", "the database has no statements", "warning", top.name)
            )

    def _read_packed(self) -> Reader | None:
        self._includes.asked = 0
        reader = Reader(self._top, self._includes, self.strict, self.limits)
        try:
            reader.read()
        except Handover:
            return None
        return reader

    @cached_property
    def _parsed(self) -> Parser:
        self._includes.asked = 0
        parser = Parser(self._top, self._includes, self.strict, self.limits)
        collecting = gc.isenabled()
        gc.disable()  # the load makes no garbage, and the collector would walk all of it again and again
        try:
            parser.parse()
        finally:
            if collecting:
                gc.enable()
        return parser

    @cached_property
    def _has_holes(self) -> bool:
        return any(map(self._catalogue.has_hole, self._catalogue.numbers(THEOREM)))

    def __reduce__(self) -> tuple[object, ...]:
        # Text is smaller than the statements, and parses faster than they would unpickle.
        return Database, (self._top, self._includes, self.strict, self.limits, self._engine_name)

    def __repr__(self) -> str:
        return f"<Database {self.name!r}: {len(self.axioms()):,} axioms, {len(self.theorems()):,} theorems>"

    def theorems(self) -> list[str]:
        """The label of every `$p` statement, in order."""
        return list(map(self._catalogue.label, self._catalogue.numbers(THEOREM)))

    def axioms(self) -> list[str]:
        """The label of every `$a` statement, in order: syntax, axioms and definitions alike."""
        return list(map(self._catalogue.label, self._catalogue.numbers(AXIOM)))

    def frame(self, label: str) -> Frame:
        """The axiom or theorem `label`, as other proofs see it."""
        statement = self._catalogue.find(expect("label", label, str))
        if statement is None or statement.is_hypothesis:
            raise UsageError(f"{self.name} has no axiom or theorem {quote(label)}")
        if statement.faulty:
            raise InputError(*self.errors)
        return statement.frame([])

    def description(self, label: str) -> str | None:
        """The comment just before the statement `label`, if any: a line for each paragraph."""
        statement = self._catalogue.find(expect("label", label, str))
        if statement is None:
            raise UsageError(f"{self.name} has no label {quote(label)}")
        return description(statement.file, statement.keyword, label)

    def diagnostics(self) -> list[Diagnostic]:
        """The warnings and errors outside the proofs. A database from `load` or `parse` has no errors."""
        return self.warnings + self.errors

    def files(self) -> list[str]:
        """The paths that were read: the top file's, if it has one, and those of the included files."""
        top = [] if self._includes.top is None else [str(self._includes.top)]
        return top + [file.name for file in self._includes.files()]

    def typesetting(self) -> list[str]:
        """The text of each `$t` comment."""
        return list(self._typesetting)

    def sha256(self) -> str:
        """The digest of the top file's bytes, followed by those of each included file."""
        import hashlib

        digest = hashlib.sha256()
        for file in (self._top, *self._includes.files()):
            digest.update(file.data)
        return digest.hexdigest()


# These functions are for the other packages of mmtrace, and are not public.


def catalogue(database: Database) -> Catalogue:
    return database._catalogue


def source_files(database: Database) -> list[SourceFile]:
    return [database._top, *database._includes.files()]


def declarations(database: Database) -> Parser:
    """All the statements and symbols at once. After the packed engine, this reads the text again."""
    return database._parsed


def has_holes(database: Database) -> bool:
    """Whether any proof holds a `?`."""
    return database._has_holes


def packed_engine(database: Database) -> Engine | None:
    return database._engine


def load(
    path: str | os.PathLike[str],
    *,
    strict: bool = False,
    limits: Limits = DEFAULT_LIMITS,
    engine: EngineName = "auto",
) -> Database:
    """Read a database, plain or compressed. Raises InputError with all its faults, or else OSError.

    With `strict`, a form that the Metamath book forbids is an error and not a warning. `engine="plain"`
    leaves the packed engine out of all that is done with the database.
    """
    options = checked_options(strict, limits, engine)
    name = expect_path("path", path)
    with InputFile(os.path.join(os.curdir, name) if name == "-" else name) as file:  # not standard input
        return faultless(read(file.chunks(), file.name, file.path, options))


def parse(
    text: str | bytes,
    name: str = "<text>",
    *,
    strict: bool = False,
    limits: Limits = DEFAULT_LIMITS,
    engine: EngineName = "auto",
) -> Database:
    """Like `load`, for source in memory. Its inclusions are sought in the working directory."""
    data = text.encode(errors="surrogatepass") if isinstance(text, str) else text
    if not isinstance(data, bytes | bytearray):
        raise wrong_argument("text", "a str or bytes", text)
    shown = "<text>" if name is None else expect_path("name", name)
    return faultless(read([data], shown, None, checked_options(strict, limits, engine)))


def faultless(database: Database) -> Database:
    if database.errors:
        raise InputError(*database.errors)
    return database


def read(chunks: Iterable[bytes], name: str, path: Path | None, options: Options) -> Database:
    """Like `load`, for the chunks of a file that is already open.

    The database may have `errors`. They are raised only if they leave no theorem to check.
    """
    top = SourceFile(name, _join(chunks, name, options.limits.database_size))
    return _checkable(
        Database(top, Includes(path, options.limits), options.strict, options.limits, options.engine)
    )


def with_options(database: Database, options: Options) -> Database:
    """The database itself; or its text read again, if `options` ask for more than it was loaded with."""
    strict = options.strict or database.strict
    limits = database.limits if options.limits == DEFAULT_LIMITS else options.limits
    engine = database._engine_name if options.engine == "auto" else options.engine
    if (strict, limits, is_packed(engine)) == (
        database.strict,
        database.limits,
        is_packed(database._engine_name),
    ):
        return database
    return _checkable(Database(database._top, database._includes, strict, limits, engine))


def _checkable(database: Database) -> Database:
    statements = declarations(database).statements if database.errors else []
    return (
        database
        if any(each.kind == THEOREM and not each.faulty for each in statements)
        else faultless(database)
    )


def _join(chunks: Iterable[bytes], name: str, limit: int) -> bytes:
    data = io.BytesIO()  # grows in place, and gives up its bytes with no copy
    for chunk in chunks:
        data.write(chunk)
        if data.tell() > limit:
            raise InputError(exceeded("database-size", limit).cause._replace(file=name))
    return data.getvalue()
