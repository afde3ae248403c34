"""`mmtrace export`."""

from typing import Annotated, Literal

from typer import Option

from mmtrace.cli import options as o
from mmtrace.cli import terminal
from mmtrace.cli.exits import exit_for


def export(
    path: o.DatabasePath,
    output: o.OutputPath = None,
    level: Annotated[
        Literal["full", "essential"], Option("--level", help="essential leaves out the syntax steps.")
    ] = "full",
    format: Annotated[
        Literal["events", "steps", "mmverify"],
        Option("--format", help="The trace; one row a logical step (JSONL or .parquet); or mmverify's JSON."),
    ] = "events",
    policy: Annotated[
        str | None,
        Option("--policy", metavar="P", help="Reorder the steps format, as the reorder command does."),
    ] = None,
    descriptions: Annotated[
        bool, Option("--descriptions", help="Add the comment before each statement.")
    ] = False,
    *,
    steering: o.Search,
    rigour: o.Rigour,
    scope: o.Scope,
) -> None:
    """Verify a database and write the trace of its proofs.

    Example: mmtrace export set.mm -o set.jsonl.zst
    """
    import mmtrace

    with terminal.progress("Exporting", output is None) as progress:
        verdict = mmtrace.export(
            path,
            output,
            scope.selection(),
            format=format,
            level=level,
            policy=policy,
            seed=steering.seed,
            effort=steering.effort,
            descriptions=descriptions,
            strict=rigour.strict,
            limits=scope.limits(),
            jobs=scope.jobs,
            progress=progress,
        )
    terminal.print_diagnostics(verdict)
    terminal.say(terminal.summary(terminal.input_name(path), verdict))
    exit_for(verdict, rigour.allow_incomplete)
