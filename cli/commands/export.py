"""`mmtrace export`."""

from typing import Annotated, Literal

from typer import Argument, Option

from mmtrace.cli import options as o
from mmtrace.cli import terminal
from mmtrace.cli.exits import exit_for


def export(
    path: Annotated[
        str,
        Argument(
            metavar="SRC", help="A database; for --format mm, a trace or step rows. - is standard input."
        ),
    ],
    output: o.OutputPath = None,
    level: Annotated[
        Literal["full", "essential"], Option("--level", help="essential leaves out the syntax steps.")
    ] = "full",
    format: Annotated[
        Literal["events", "steps", "mmverify", "mm"],
        Option(
            "--format",
            help="The trace; one row a logical step (JSONL or .parquet); mmverify's JSON; or a database.",
        ),
    ] = "events",
    database: Annotated[
        str | None,
        Option("--database", metavar="DB", help="With --format mm, put the proofs into a copy of this."),
    ] = None,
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
    """Verify a database and write the trace of its proofs, or make a database of a trace.

    Example: mmtrace export set.mm -o set.jsonl.zst
    """
    import mmtrace

    with terminal.progress("Exporting", output is None) as progress:
        verdict = mmtrace.export(
            path,
            output,
            scope.selection(),
            format=format,
            database=database,
            level=level,
            policy=policy,
            seed=steering.seed,
            effort=steering.effort,
            descriptions=descriptions,
            strict=rigour.strict,
            limits=scope.limits(),
            engine=rigour.engine,
            jobs=scope.jobs,
            progress=progress,
        )
    terminal.print_diagnostics(verdict)
    terminal.say(terminal.summary(terminal.input_name(path), verdict))
    exit_for(verdict, rigour.allow_incomplete)
