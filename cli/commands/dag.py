"""`mmtrace dag`."""

from typing import Annotated, Literal

from typer import Option

from mmtrace.cli import options as o
from mmtrace.cli.sources import opened


def dag(
    path: o.SourcePath,
    output: o.OutputPath = None,
    format: Annotated[
        Literal["jsonl", "dot", "graphml"], Option("--format", help="What to write.")
    ] = "jsonl",
    *,
    shape: o.Shape,
    rigour: o.Rigour,
    scope: o.Scope,
) -> None:
    """Write the DAG of each proof's logical steps.

    Example: mmtrace dag set.mm -t prmunb --format dot -o prmunb.dot
    """
    from mmtrace.commands.dag import write_dags

    with opened(path, "Reading", output is None, shape, rigour, scope) as source:
        write_dags(source, output, format)
