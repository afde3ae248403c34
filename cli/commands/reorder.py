"""`mmtrace reorder`."""

from functools import partial
from typing import Annotated, Literal

from typer import Option

from mmtrace.cli import options as o
from mmtrace.cli import terminal
from mmtrace.cli.sources import finish, show


def reorder(
    path: o.SourcePath,
    output: o.OutputPath = None,
    policy: o.Policy = "min-cost",
    format: Annotated[
        Literal["text", "jsonl", "csv", "mmp", "tstp"],
        Option("--format", help="A listing, data, worksheets (for several, -o is a folder), or TSTP."),
    ] = "text",
    editor: Annotated[
        Literal["mmj2", "yamma"] | None,
        Option("--editor", help="Whom a worksheet is for.  [default: mmj2, or that of a worksheet SRC]"),
    ] = None,
    abbreviate: Annotated[
        bool, Option("--abbreviate", help="In a listing, name the subformulas that repeat most.")
    ] = False,
    resume: Annotated[
        bool, Option("--resume", help="Go on with an interrupted search for the same -o.")
    ] = False,
    scheduler: Annotated[
        str | None, Option("--scheduler", metavar="ADDRESS", help="Run on this Dask scheduler's workers.")
    ] = None,
    database: o.Against = None,
    *,
    steering: o.Search,
    shape: o.Shape,
    rigour: o.Rigour,
    scope: o.Scope,
) -> None:
    """Put proofs in an order that is easier to follow.

    The new order needs less working memory: fewer earlier results must be kept in mind at each step.

    Example: mmtrace reorder set.mm -t prmunb
    """
    import mmtrace

    width, colour = terminal.text_style(output)
    call = partial(
        mmtrace.reorder_proofs,
        path,
        output,
        database=database,
        policy=policy,
        format=format,
        editor=editor,
        abbreviate=abbreviate,
        width=width,
        colour=colour,
        resume=resume,
        executor=None if scheduler is None else mmtrace.Cluster(scheduler, terminal.say),
        **steering._asdict(),
    )
    prints_at_the_end = format == "text" and not scope.theorems
    finish(
        path, show(call, "Reordering", output is None and not prints_at_the_end, shape, rigour, scope), rigour
    )
