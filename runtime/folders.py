"""Write many files into a folder, all of them or none.

They wait in a temporary folder until the last is done.
"""

import errno
import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path, PurePosixPath

from mmtrace.runtime.arguments import expect_path
from mmtrace.runtime.diagnostics import UsageError
from mmtrace.runtime.inputs import PathName
from mmtrace.runtime.outputs import errors_named, refuse_inputs
from mmtrace.runtime.suffixes import check_folder_suffix

LIST = ".mmtrace-files"


class Folder:
    def __init__(self, name: str, draft: Path, inputs: Iterable[PathName]) -> None:
        self.name = name
        self.written: dict[str, None] = {}
        self._draft = draft
        self._inputs = list(inputs)

    def write(self, file: str, content: bytes) -> None:
        shown = os.path.join(self.name, file)
        refuse_inputs(shown, self._inputs)
        with errors_named(shown):
            (self._draft / file).parent.mkdir(parents=True, exist_ok=True)
            (self._draft / file).write_bytes(content)
        self.written[file] = None


@contextmanager
def open_folder(
    path: PathName, inputs: Iterable[PathName] = (), entry: str | None = None
) -> Iterator[Folder]:
    """Add files to a folder. None of them may be one of `inputs`, and the folder's other files stay.

    With an `entry`, the files make one whole, such as a site, and `entry` is the file that leads to the
    others. They then replace the whole that an earlier run wrote. A list in the folder names its files, and
    no file that is not on that list is ever replaced or deleted.
    """
    name = expect_path("the folder", path)
    if name in ("", "-"):
        raise UsageError("this output is a folder, and cannot go to standard output")
    check_folder_suffix(name)
    target = Path(os.path.realpath(name))
    existed = target.is_dir()
    if target.exists() and not existed:
        raise NotADirectoryError(errno.ENOTDIR, os.strerror(errno.ENOTDIR), name)
    if entry is not None:
        _refuse_foreign(name, target, [entry])
    draft = (target if existed else target.parent) / f".mmtrace.{os.urandom(6).hex()}.part"
    try:
        with errors_named(name):
            draft.mkdir(parents=True)
        folder = Folder(name, draft, inputs)
        yield folder
        written = list(folder.written)
        if entry is not None:
            folder.write(LIST, _lines(written))
        with errors_named(name):
            if not target.is_dir():
                draft.rename(target)
            elif entry is None:
                _move(draft, target, written)
            else:
                _refuse_foreign(name, target, written)
                _replace_whole(draft, target, sorted(written, key=lambda file: file == entry))
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def _lines(files: Iterable[str]) -> bytes:
    return "".join(f"{file}\n" for file in files).encode()


def _move(draft: Path, target: Path, files: list[str]) -> None:
    for file in files:
        (target / file).parent.mkdir(parents=True, exist_ok=True)
        (draft / file).replace(target / file)


def _listed(target: Path) -> set[str]:
    """The files that an earlier run listed.

    Anyone may have edited the list, so names outside the folder are ignored.
    """
    if not (target / LIST).is_file():
        return set()
    names = (target / LIST).read_text(encoding="utf-8", errors="replace").splitlines()
    return {file for file in names if file.isprintable() and file != LIST and _is_inside(target, file)}


def _is_inside(target: Path, file: str) -> bool:
    path = PurePosixPath(file)
    folder = (target / path).parent
    return (
        bool(path.name) and not path.is_absolute() and ".." not in path.parts and folder.resolve() == folder
    )


def _refuse_foreign(name: str, target: Path, files: list[str]) -> None:
    earlier = _listed(target)
    for file in files:
        if file not in earlier and os.path.lexists(target / file):
            shown = os.path.join(name, file)
            raise UsageError(f"{shown} is not from an earlier run; move it away, or choose another folder")


def _replace_whole(draft: Path, target: Path, written: list[str]) -> None:
    """Replace the files of an earlier run.

    The entry file is moved in last, and only then are the old files deleted. So a reader sees either the old
    site or the new one, never a mix.
    """
    earlier = _listed(target)
    # If this is cut short, the next run must know the files of both.
    (draft / f"{LIST}.both").write_bytes(_lines(sorted(earlier.union(written))))
    (draft / f"{LIST}.both").replace(target / LIST)
    _move(draft, target, written)
    stale = [target / file for file in earlier.difference(written)]
    for path in stale:
        if not path.is_dir():
            path.unlink(missing_ok=True)
    for folder in {path.parent for path in stale} - {target}:
        with suppress(OSError):  # it holds files that are not ours
            folder.rmdir()
    (draft / LIST).replace(target / LIST)
