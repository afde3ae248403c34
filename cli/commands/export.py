"""`mmtrace export`."""

from typing import Annotated, Literal

from typer import Option

from mmtrace.cli import options as o
from mmtrace.cli import terminal
from mmtrace.cli.exits import exit_for

# Each of these warnings is about another change to a library, so none may be hidden in a count.
_FOR_REVIEW = ("proof-kept", "proof-protected", "cites-discouraged", "axiom-added", "written-unproved")


def export(
    path: o.SourcePath,
    output: o.OutputPath = None,
    level: Annotated[
        Literal["full", "essential"], Option("--level", help="essential leaves out the syntax steps.")
    ] = "full",
    format: Annotated[
        Literal["trace", "events", "steps", "mmverify", "mm"],
        Option(
            "--format",
            help="A trace (or events); a row a step, as JSONL or .parquet; mmverify JSON; or Metamath.",
        ),
    ] = "events",
    database: Annotated[
        str | None,
        Option(
            "--database",
            metavar="DB",
            help="Check SRC against this; with --format mm, put its proofs into a copy.",
        ),
    ] = None,
    policy: Annotated[
        str | None,
        Option("--policy", metavar="P", help="Reorder the steps format, as the reorder command does."),
    ] = None,
    descriptions: Annotated[
        bool, Option("--descriptions", help="Add the comment before each statement.")
    ] = False,
    substitution: Annotated[
        Literal["map", "pairs"],
        Option("--substitution", help="In step rows: an object, or a list of keys and values."),
    ] = "map",
    *,
    steering: o.Search,
    rigour: o.Rigour,
    scope: o.Scope,
) -> None:
    """Write proofs as a trace, step rows or Metamath.

    A database is verified on the way, and so is any other input that is given its --database.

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
            descriptions=descriptions,
            substitution=substitution,
            **steering._asdict(),
            **o.keywords(rigour, scope, progress),
        )
    terminal.print_diagnostics(verdict, _FOR_REVIEW)
    terminal.say(terminal.summary(terminal.input_name(path), verdict))
    exit_for(verdict, rigour.allow_incomplete)
