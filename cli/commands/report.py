"""`mmtrace report`."""

import os
from typing import Annotated

from typer import Option

from mmtrace.cli import options as o
from mmtrace.cli.sources import opened


def report(
    path: o.SourcePath,
    output: Annotated[str, Option("-o", "--output", metavar="DIR", help="The folder for the report.")],
    search: Annotated[
        bool, Option("--search", help="Add rows for min-space, min-cost, no-worse and black-white.")
    ] = False,
    *,
    steering: o.Search,
    shape: o.Shape,
    rigour: o.Rigour,
    scope: o.Scope,
) -> None:
    """Compare the policies on a whole library, in tables and plots.

    Example: mmtrace report set.mm -o report
    """
    from mmtrace.commands.report import write_report

    with opened(path, "Measuring", False, shape, rigour, scope) as source:
        write_report(source, output, search, steering.seed, steering.effort)
        print(os.path.join(output, "index.html"))
