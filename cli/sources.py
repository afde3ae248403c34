"""What the commands that show proofs have in common."""

from collections.abc import Callable
from typing import TYPE_CHECKING, NoReturn

from mmtrace.cli import options as o
from mmtrace.cli import terminal
from mmtrace.cli.exits import exit_for

if TYPE_CHECKING:
    from mmtrace.verifier import Verdict


def show(
    call: Callable[..., "Verdict"],
    label: str,
    streams_to_stdout: bool,
    shape: o.Shape,
    rigour: o.Rigour,
    scope: o.Scope,
) -> "Verdict":
    """Give `call` the shared options, and run it under a progress bar called `label`."""
    with terminal.progress(label, streams_to_stdout) as progress:
        return call(theorems=scope.selection(), **shape._asdict(), **o.keywords(rigour, scope, progress))


def finish(path: str, verdict: "Verdict", rigour: o.Rigour) -> NoReturn:
    terminal.print_diagnostics(verdict)
    if verdict.failed:
        terminal.say(f"{terminal.summary(terminal.input_name(path), verdict)}; failed proofs are left out")
    exit_for(verdict, rigour.allow_incomplete)
