"""From each way that a command can end to its message and exit code."""

import os
import sys
from collections.abc import Callable
from functools import wraps
from typing import TYPE_CHECKING, NoReturn, ParamSpec

import typer

if TYPE_CHECKING:
    from mmtrace.verifier import Verdict

Arguments = ParamSpec("Arguments")

WRONG_INPUT = 1
WRONG_USAGE = 2
INCOMPLETE = 3
_INTERRUPTED, _PIPE_CLOSED, _TERMINATED = 130, 141, 143  # as a shell reports these signals


class _Terminated(KeyboardInterrupt):
    pass


def terminate(*_: object) -> None:
    raise _Terminated


def exit_for(verdict: "Verdict", allow_incomplete: bool) -> NoReturn:
    codes = {"verified": 0, "failed": WRONG_INPUT, "incomplete": 0 if allow_incomplete else INCOMPLETE}
    raise typer.Exit(codes[verdict.status])


def guarded(command: Callable[Arguments, None]) -> Callable[Arguments, None]:
    @wraps(command)
    def run(*args: Arguments.args, **options: Arguments.kwargs) -> None:
        try:
            try:
                command(*args, **options)
            except typer.Exit as ending:
                # This cycle keeps the command's data alive to the end, which is quicker than freeing it.
                vars(ending)["cycle"] = ending
                sys.stdout.flush()
                raise
            sys.stdout.flush()
        except (KeyboardInterrupt, OSError, ValueError, RuntimeError, MemoryError) as error:
            code, message = _explain(error)
            for line in filter(None, [message, *getattr(error, "__notes__", [])]):
                print(line, file=sys.stderr)
            # What standard output still holds can no longer be written, or is no longer wanted.
            os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
            raise typer.Exit(code) from None

    return run


def _explain(error: BaseException) -> tuple[int, str]:
    if isinstance(error, typer.Exit):
        raise error
    from mmtrace.runtime.diagnostics import Error, InputError, printable

    if isinstance(error, InputError):
        return WRONG_INPUT, str(error)
    if isinstance(error, BrokenPipeError):
        return _PIPE_CLOSED, ""
    if isinstance(error, KeyboardInterrupt):
        code = _TERMINATED if isinstance(error, _Terminated) else _INTERRUPTED
        return code, "mmtrace: interrupted; no unfinished file was kept"
    if isinstance(error, OSError):
        cause = ": ".join(str(part) for part in (error.filename, error.strerror or error) if part)
    elif isinstance(error, MemoryError):
        cause = "out of memory; try fewer --jobs"
    elif isinstance(error, Error):
        cause = str(error)
    else:
        raise error
    return WRONG_USAGE, f"mmtrace: error: {printable(cause)}"
