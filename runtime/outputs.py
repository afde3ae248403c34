"""Files that appear whole or not at all."""

import errno
import os
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from mmtrace.runtime.arguments import expect_path
from mmtrace.runtime.compression import Compress, compressor_for, plain
from mmtrace.runtime.diagnostics import UsageError
from mmtrace.runtime.inputs import PathName
from mmtrace.runtime.suffixes import check_suffix

_FRAME = 1 << 22


class Output:
    """A destination that compresses what it is given, if its name asks for that."""

    def __init__(self, stream: IO[bytes], name: str) -> None:
        self.stream = stream
        self.name = name
        self.compress: Compress = compressor_for(name)
        self._pending = bytearray()
        self._is_empty = True

    def write(self, data: bytes | str) -> None:
        self._pending += data.encode(errors="backslashreplace") if isinstance(data, str) else data
        if self.compress is plain or len(self._pending) >= _FRAME:
            self.flush()

    def write_compressed(self, frame: bytes) -> None:
        """Add what a worker has already put through `compress`."""
        if self._pending:
            self.flush()
        self._is_empty = self._is_empty and not frame
        try:
            self.stream.write(frame)
        except OSError:  # this runs for each line, where entering a context costs more than the write
            with errors_named(self.name):
                raise

    def flush(self) -> None:
        data, self._pending = bytes(self._pending), bytearray()
        if data or self._is_empty:  # a file of no bytes is no compressed file
            self.write_compressed(self.compress(data))


@contextmanager
def open_output(
    path: PathName | None, inputs: Iterable[PathName] = (), format: str | None = None
) -> Iterator[Output]:
    """Write to `path`, or to standard output for None or `-`. It may not be any of `inputs`.

    Its suffix may not promise anything but `format`, which is one of those in `suffixes`.

    A regular file is written beside its place and moved there at the end, so a failure leaves the earlier
    file as it was. Devices and pipes are written directly.
    """
    name = "-" if path is None else expect_path("the output", path)
    refuse_inputs(name, inputs)
    check_suffix(name, format)
    with _destination(name) as stream:
        output = Output(stream, "standard output" if name == "-" else name)
        yield output
        output.flush()
        with errors_named(output.name):
            stream.flush()


def refuse_inputs(name: str, inputs: Iterable[PathName]) -> None:
    written = _regular_file(name, 1)
    for source in inputs:
        if written is not None and written == _regular_file(os.fspath(source), 0):
            shown = "standard output" if name == "-" else name
            raise UsageError(f"{shown} is also an input; choose another place for the output")


def is_replaceable(name: str) -> bool:
    """Whether `name` is, or will be, a regular file, and not an open descriptor under another name."""
    path = Path(name).absolute()
    for _ in range(40):
        path = Path(os.path.realpath(path.parent), path.name)
        if path.parent.name == "fd" and path.parts[1] in ("dev", "proc"):
            return False
        if not path.is_symlink():
            break
        path = path.parent / path.readlink()
    return name != "-" and (path.is_file() or not path.exists())


def _regular_file(name: str, descriptor: int) -> tuple[int, int | str] | None:
    try:
        status = os.stat(descriptor if name == "-" else name)
    except OSError:
        return None
    if not stat.S_ISREG(status.st_mode):
        return None
    # Some file systems on Windows give every file the number 0.
    return status.st_dev, status.st_ino or os.path.normcase(os.path.realpath(name))


@contextmanager
def _destination(name: str) -> Iterator[IO[bytes]]:
    if name == "-":
        sys.stdout.flush()
        yield sys.stdout.buffer
    elif name.endswith(("/", os.sep)):
        raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR), name)
    elif is_replaceable(name):
        with _replacement(name) as stream:
            yield stream
    else:
        with _closing(open(name, "ab")) as stream:
            yield stream


@contextmanager
def _replacement(name: str) -> Iterator[IO[bytes]]:
    target = Path(os.path.realpath(name))
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), name)
    draft = target.with_name(f".{target.name[:40]}.{os.urandom(6).hex()}.part")
    try:
        with errors_named(name):
            stream = draft.open("xb")
        with _closing(stream):
            if target.exists():
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            yield stream
            with errors_named(name):
                os.fsync(stream.fileno())
        with errors_named(name):
            draft.replace(target)
    finally:
        with suppress(OSError):
            draft.unlink()


@contextmanager
def _closing(stream: IO[bytes]) -> Iterator[IO[bytes]]:
    """Close the file afterwards.

    An error on closing is ignored: the data was flushed, or an earlier error matters more.
    """
    try:
        yield stream
    finally:
        with suppress(OSError):
            stream.close()


@contextmanager
def errors_named(name: str) -> Iterator[None]:
    """Make an OSError name the file that the user asked for, and not our temporary file or none."""
    try:
        yield
    except OSError as error:
        raise OSError(error.errno, error.strerror, name) from None
