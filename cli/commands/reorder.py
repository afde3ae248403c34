"""`mmtrace reorder`."""

from functools import partial
from typing import Annotated, Literal

from typer import Option

from mmtrace.cli import options as o
from mmtrace.cli import terminal
from mmtrace.cli.sources import opened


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
    *,
    steering: o.Search,
    shape: o.Shape,
    rigour: o.Rigour,
    scope: o.Scope,
) -> None:
    """Put each proof in an order that needs less working memory.

    Example: mmtrace reorder set.mm -t prmunb
    """
    from mmtrace.commands.reorder import (
        check_format,
        checkpoint_beside,
        write_derivations,
        write_listings,
        write_orders,
        write_worksheets,
    )
    from mmtrace.library.reordering import reorder_all
    from mmtrace.reorder import check_policy
    from mmtrace.runtime.cluster import Cluster

    policy = check_policy(policy)
    check_format(format, policy, editor, abbreviate)
    executor = None if scheduler is None else Cluster(scheduler, terminal.say)
    prints_at_the_end = format == "text" and not scope.theorems
    with (
        opened(path, "Reordering", output is None and not prints_at_the_end, shape, rigour, scope) as source,
        checkpoint_beside(output, policy, resume, source) as checkpoint,
    ):
        run = partial(
            reorder_all, source, policy=policy, seed=steering.seed, effort=steering.effort, executor=executor
        )
        run = partial(run, checkpoint=checkpoint, resume=resume)
        if format == "text":
            width, colour = terminal.text_style(output)
            write_listings(source, run, output, bool(scope.theorems), width, colour, abbreviate)
        elif format == "tstp":
            write_derivations(source, run, output)
        elif format == "mmp":
            for reason in write_worksheets(source, run, output, editor):
                terminal.say(f"warning: {reason}")
        else:
            write_orders(source, run, output, format)
