"""`mmtrace validate`."""

import typer

from mmtrace.cli import options as o
from mmtrace.cli import terminal
from mmtrace.cli.exits import WRONG_INPUT


def validate(
    path: o.TracePath,
    *,
    scope: o.Scope,
) -> None:
    """Check that a trace is well formed.

    This checks its JSON and its use of the stack. To check its inferences too, use replay.

    Example: mmtrace validate set.jsonl.zst
    """
    import mmtrace
    from mmtrace.runtime.diagnostics import printable

    selection = scope.selection()
    with terminal.progress("Validating") as progress:
        verdict = mmtrace.validate(path, selection, limits=scope.limits(), jobs=scope.jobs, progress=progress)
    terminal.print_diagnostics(verdict)
    if verdict.diagnostics:
        raise typer.Exit(WRONG_INPUT)
    print(
        printable(
            f"{terminal.input_name(path)}: a valid trace of {terminal.counted(verdict.proofs, 'proof')}"
        )
    )
