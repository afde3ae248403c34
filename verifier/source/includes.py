"""Find and read the files that a database includes."""

import os
import stat
from pathlib import Path

from mmtrace.runtime.diagnostics import Diagnostic, Fault, InputError, quote
from mmtrace.runtime.limits import Limits, exceeded
from mmtrace.verifier.source.files import SourceFile


class Includes:
    """Answers each inclusion with a file, with None for one that was read before, or with a fault.

    The answers are kept, so that another process can parse the same database with no disk.
    """

    def __init__(self, top: Path | None, limits: Limits) -> None:
        self.answers: list[SourceFile | Diagnostic | None] = []
        self.asked = 0
        self.top = top
        self._top_folder = Path() if top is None else top.parent
        self._limits = limits
        self._read = set() if top is None else {_identity(top, top.stat())}

    def open(self, name: str, including: SourceFile) -> SourceFile | Diagnostic | None:
        """A fault in the included text has a `file`. One with none is about the name in the inclusion."""
        if self.asked == len(self.answers):
            try:
                self.answers.append(self._find(name, including))
            except Fault as fault:
                self.answers.append(fault.cause)
            except InputError as error:
                self.answers.append(error.diagnostic)
        self.asked += 1
        return self.answers[self.asked - 1]

    def files(self) -> list[SourceFile]:
        return [answer for answer in self.answers if isinstance(answer, SourceFile)]

    def _find(self, name: str, including: SourceFile) -> SourceFile | None:
        beside = Path(including.name).parent if including.included else self._top_folder
        for folder in (beside, self._top_folder, Path()):
            try:
                return self._load(folder / name)
            except (FileNotFoundError, NotADirectoryError):
                continue
            except OSError as error:
                raise Fault("include-unreadable", f"cannot read {quote(name)}: {error.strerror}") from None
        where = "beside this file, beside the top file or in the working directory"
        raise Fault("include-missing", f"included file {quote(name)} is not {where}")

    def _load(self, path: Path) -> SourceFile | None:
        status = path.stat()
        if _identity(path, status) in self._read:
            return None
        if not stat.S_ISREG(status.st_mode):
            raise Fault("include-not-file", f"included path {quote(str(path))} is not a regular file")
        if status.st_size > self._limits.database_size:
            raise exceeded("database-size", self._limits.database_size)
        self._read.add(_identity(path, status))
        with path.open("rb") as stream:
            # Files under /proc call themselves regular and empty, and some of them never end.
            return SourceFile(str(path), stream.read(status.st_size), included=True)


def _identity(path: Path, status: os.stat_result) -> tuple[int, int] | str:
    """Some file systems, on Windows above all, give every file the inode number 0."""
    return (status.st_dev, status.st_ino) if status.st_ino else os.path.normcase(os.path.realpath(path))
