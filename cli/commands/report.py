"""`mmtrace report`."""

import os
from functools import partial
from typing import Annotated

from typer import Option

from mmtrace.cli import options as o
from mmtrace.cli.sources import finish, show


def report(
    path: o.SourcePath,
    output: Annotated[str, Option("-o", "--output", metavar="DIR", help="The folder for the report.")],
    search: Annotated[
        bool, Option("--search", help="Add rows for min-space, min-cost, no-worse and black-white.")
    ] = False,
    database: o.Against = None,
    *,
    steering: o.Search,
    shape: o.Shape,
    rigour: o.Rigour,
    scope: o.Scope,
) -> None:
    """Compare the policies, in tables and plots.

    Example: mmtrace report set.mm -o report
    """
    import mmtrace

    call = partial(mmtrace.report, path, output, database=database, search=search, **steering._asdict())
    verdict = show(call, "Measuring", False, shape, rigour, scope)
    print(os.path.join(output, "index.html"))
    finish(path, verdict, rigour)
