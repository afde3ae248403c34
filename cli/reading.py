"""The commands that show proofs: dag, reorder, report and view."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import TYPE_CHECKING, Annotated, Literal

from typer import Context, Option

from mmtrace.cli import options as o
from mmtrace.cli import terminal
from mmtrace.cli.exits import exit_for

if TYPE_CHECKING:
    from mmtrace.exporter import Source


@contextmanager
def _opened(context: Context, label: str) -> Iterator["Source"]:
    """The command's SRC under the options that all of these commands take; then its verdict's exit."""
    from mmtrace.exporter import open_source
    from mmtrace.render.library import prepare

    given = context.params
    prints_at_the_end = given.get("format") == "text" and not given["theorems"]
    with (
        terminal.progress(label, given["output"] is None and not prints_at_the_end) as progress,
        open_source(
            given["path"],
            o.selection(given["theorems"], given["begin"], given["stop"]),
            strict=given["strict"],
            limits=o.limits(given["limit"]),
            jobs=given["jobs"],
            progress=progress,
            prepare=partial(prepare, given["weight"], given["merge"]),
        ) as source,
    ):
        yield source
    terminal.print_diagnostics(source.verdict)
    if source.verdict.failed:
        terminal.say(f"{terminal.summary(source.name, source.verdict)}; failed proofs are left out")
    exit_for(source.verdict, given["allow_incomplete"])


def dag(
    context: Context,
    path: o.SourcePath,
    output: o.OutputPath = None,
    format: Annotated[
        Literal["jsonl", "dot", "graphml"], Option("--format", help="What to write.")
    ] = "jsonl",
    weight: o.Weight = "given",
    merge: o.Merge = False,
    theorems: o.Theorems = None,
    begin: o.Begin = None,
    stop: o.Stop = None,
    strict: o.Strict = False,
    allow_incomplete: o.AllowIncomplete = False,
    jobs: o.Jobs = None,
    limit: o.LimitSettings = None,
) -> None:
    """Write the DAG of each proof's logical steps.

    Example: mmtrace dag set.mm -t prmunb --format dot -o prmunb.dot
    """
    from mmtrace.render.writing import write_dags

    with _opened(context, "Reading") as source:
        write_dags(source, output, format)


def reorder(
    context: Context,
    path: o.SourcePath,
    output: o.OutputPath = None,
    policy: o.Policy = "min-cost",
    format: Annotated[
        Literal["text", "jsonl", "csv", "mmp"],
        Option("--format", help="A listing, data, or worksheets (for several theorems, -o is a folder)."),
    ] = "text",
    effort: o.Effort = "default",
    seed: o.Seed = o.SEED,
    weight: o.Weight = "given",
    merge: o.Merge = False,
    resume: Annotated[
        bool, Option("--resume", help="Go on with an interrupted search for the same -o.")
    ] = False,
    scheduler: Annotated[
        str | None, Option("--scheduler", metavar="ADDRESS", help="Run on this Dask scheduler's workers.")
    ] = None,
    theorems: o.Theorems = None,
    begin: o.Begin = None,
    stop: o.Stop = None,
    strict: o.Strict = False,
    allow_incomplete: o.AllowIncomplete = False,
    jobs: o.Jobs = None,
    limit: o.LimitSettings = None,
) -> None:
    """Put each proof in an order that needs less working memory.

    Example: mmtrace reorder set.mm -t prmunb
    """
    from mmtrace.render.library import reorder_all
    from mmtrace.render.writing import checkpoint_beside, write_listings, write_orders, write_worksheets
    from mmtrace.reorder import check_policy
    from mmtrace.verifier import Cluster

    policy = check_policy(policy)
    executor = None if scheduler is None else Cluster(scheduler)
    with (
        _opened(context, "Reordering") as source,
        checkpoint_beside(output, policy, resume, source) as checkpoint,
    ):
        run = partial(reorder_all, source, policy=policy, seed=seed, effort=effort, executor=executor)
        run = partial(run, checkpoint=checkpoint, resume=resume)
        if format == "text":
            width, colour = terminal.text_style(output)
            write_listings(source, run, output, bool(theorems), width, colour)
        elif format == "mmp":
            for reason in write_worksheets(source, run, output):
                terminal.say(f"warning: {reason}")
        else:
            write_orders(source, run, output, format)


def report(
    context: Context,
    path: o.SourcePath,
    output: Annotated[str, Option("-o", "--output", metavar="DIR", help="The folder for the report.")],
    search: Annotated[bool, Option("--search", help="Add rows for min-space and min-cost.")] = False,
    effort: o.Effort = "default",
    seed: o.Seed = o.SEED,
    weight: o.Weight = "given",
    merge: o.Merge = False,
    theorems: o.Theorems = None,
    begin: o.Begin = None,
    stop: o.Stop = None,
    strict: o.Strict = False,
    allow_incomplete: o.AllowIncomplete = False,
    jobs: o.Jobs = None,
    limit: o.LimitSettings = None,
) -> None:
    """Compare the policies on a whole library, in tables and plots.

    Example: mmtrace report set.mm -o report
    """
    import os

    from mmtrace import render
    from mmtrace.exporter.outputs import open_folder

    with _opened(context, "Measuring") as source, open_folder(output, source.files) as folder:
        for name, content in render.report(source, search=search, seed=seed, effort=effort).items():
            folder.write(name, content)
        print(os.path.join(output, "index.html"))


def view(
    context: Context,
    path: o.SourcePath,
    output: o.OutputPath = None,
    theorems: o.Theorems = None,
    policy: o.Policy = "min-cost",
    effort: o.Effort = "default",
    seed: o.Seed = o.SEED,
    weight: o.Weight = "given",
    merge: o.Merge = False,
    begin: o.Begin = None,
    stop: o.Stop = None,
    strict: o.Strict = False,
    allow_incomplete: o.AllowIncomplete = False,
    jobs: o.Jobs = None,
    limit: o.LimitSettings = None,
) -> None:
    """Write one proof, before and after, as an interactive page.

    Example: mmtrace view set.mm -t prmunb -o prmunb.html
    """
    from mmtrace.render.writing import write_page
    from mmtrace.reorder import check_policy

    policy = check_policy(policy)
    with _opened(context, "Reading") as source:
        write_page(source, output, policy, seed, effort)
