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
        Literal["text", "jsonl", "csv", "mmp"],
        Option("--format", help="A listing, data, or worksheets (for several theorems, -o is a folder)."),
    ] = "text",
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
    from mmtrace.library.reordering import reorder_all
    from mmtrace.reorder import check_policy
    from mmtrace.reordering import checkpoint_beside, write_listings, write_orders, write_worksheets
    from mmtrace.runtime.cluster import Cluster

    policy = check_policy(policy)
    executor = None if scheduler is None else Cluster(scheduler)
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
            write_listings(source, run, output, bool(scope.theorems), width, colour)
        elif format == "mmp":
            for reason in write_worksheets(source, run, output):
                terminal.say(f"warning: {reason}")
        else:
            write_orders(source, run, output, format)
