"""A folder that one command fills as a whole, and may fill again.

A list in the folder names the files that were written. Only those are ever replaced or deleted.
"""

import errno
import os
import shutil
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path, PurePosixPath

from mmtrace.runtime.diagnostics import UsageError
from mmtrace.runtime.outputs import errors_named
from mmtrace.runtime.suffixes import check_folder_suffix

LIST = ".mmtrace-files"


def fill_folder(name: str, entry: str, files: Iterable[tuple[str, bytes]]) -> None:
    """Make `files` the folder's own, all of them or none. `entry` is the one that leads to the others.

    A new folder is moved into place whole. In one that exists, the entry is replaced once the other files
    are there, and only then are the old ones deleted: a reader sees the old whole or the new one.
    """
    check_folder_suffix(name)
    target = Path(os.path.realpath(name))
    existed = target.is_dir()
    if target.exists() and not existed:
        raise NotADirectoryError(errno.ENOTDIR, os.strerror(errno.ENOTDIR), name)
    earlier = _listed(target)
    _refuse_foreign(name, target, [entry], earlier)
    draft = (target if existed else target.parent) / f".mmtrace.{os.urandom(6).hex()}.part"
    try:
        with errors_named(name):
            draft.mkdir(parents=True)
        written = [_write(name, draft, file, content) for file, content in files]
        _write(name, draft, LIST, _lines(written))
        with errors_named(name):
            if existed:
                _refuse_foreign(name, target, written, earlier)
                _merge(draft, target, sorted(written, key=lambda file: file == entry), earlier)
            else:
                draft.rename(target)
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def _lines(files: Iterable[str]) -> bytes:
    return "".join(f"{file}\n" for file in files).encode()


def _write(name: str, draft: Path, file: str, content: bytes) -> str:
    with errors_named(os.path.join(name, file)):
        (draft / file).parent.mkdir(exist_ok=True)
        (draft / file).write_bytes(content)
    return file


def _listed(target: Path) -> set[str]:
    """The list is only a file, which anyone may have changed, so a name that leads elsewhere is ignored."""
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


def _refuse_foreign(name: str, target: Path, files: list[str], earlier: set[str]) -> None:
    for file in files:
        if file not in earlier and os.path.lexists(target / file):
            shown = os.path.join(name, file)
            raise UsageError(f"{shown} is not from an earlier run; move it away, or choose another folder")


def _merge(draft: Path, target: Path, written: list[str], earlier: set[str]) -> None:
    # If this is cut short, the next run must know the files of both.
    (draft / f"{LIST}.both").write_bytes(_lines(sorted(earlier.union(written))))
    (draft / f"{LIST}.both").replace(target / LIST)
    for file in written:
        (target / file).parent.mkdir(exist_ok=True)
        (draft / file).replace(target / file)
    stale = [target / file for file in earlier.difference(written)]
    for path in stale:
        if not path.is_dir():
            path.unlink(missing_ok=True)
    for folder in {path.parent for path in stale} - {target}:
        with suppress(OSError):  # it holds files that are not ours
            folder.rmdir()
    (draft / LIST).replace(target / LIST)
