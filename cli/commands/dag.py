"""`mmtrace dag`."""

from functools import partial
from typing import Annotated, Literal

from typer import Option

from mmtrace.cli import options as o
from mmtrace.cli.sources import finish, show


def dag(
    path: o.SourcePath,
    output: o.OutputPath = None,
    format: Annotated[
        Literal["jsonl", "dot", "graphml"], Option("--format", help="What to write.")
    ] = "jsonl",
    database: o.Against = None,
    *,
    shape: o.Shape,
    rigour: o.Rigour,
    scope: o.Scope,
) -> None:
    """Write the DAG of each proof's logical steps.

    Example: mmtrace dag set.mm -t prmunb --format dot -o prmunb.dot
    """
    import mmtrace

    call = partial(mmtrace.dag, path, output, database=database, format=format)
    finish(path, show(call, "Reading", output is None, shape, rigour, scope), rigour)
