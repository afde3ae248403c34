"""Find and read the files that a database includes."""

import os
import stat
from pathlib import Path

from mmtrace.runtime.diagnostics import Fault, quote
from mmtrace.runtime.limits import Limits, exceeded
from mmtrace.verifier.source.files import SourceFile


class Includes:
    """Answers each inclusion with a file, or with None for one that was read before.

    The answers are kept, so that another process can parse the same database with no disk.
    """

    def __init__(self, top: Path | None, limits: Limits) -> None:
        self.answers: list[SourceFile | None] = []
        self.asked = 0
        self.top = top
        self._top_folder = Path() if top is None else top.parent
        self._limits = limits
        self._read = set() if top is None else {_identity(top.stat())}

    def open(self, name: str, including: SourceFile) -> SourceFile | None:
        if self.asked == len(self.answers):
            self.answers.append(self._find(name, including))
        self.asked += 1
        return self.answers[self.asked - 1]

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
        if _identity(status) in self._read:
            return None
        if not stat.S_ISREG(status.st_mode):
            raise Fault("include-not-file", f"included path {quote(str(path))} is not a regular file")
        if status.st_size > self._limits.database_size:
            raise exceeded("database-size", self._limits.database_size)
        self._read.add(_identity(status))
        with path.open("rb") as stream:
            # Files under /proc call themselves regular and empty, and some of them never end.
            return SourceFile(str(path), stream.read(status.st_size), included=True)


def _identity(status: os.stat_result) -> tuple[int, int]:
    return status.st_dev, status.st_ino
