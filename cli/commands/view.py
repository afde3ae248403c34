"""`mmtrace view`."""

from functools import partial

from mmtrace.cli import options as o
from mmtrace.cli.sources import finish, show


def view(
    path: o.SourcePath,
    output: o.OutputPath = None,
    policy: o.Policy = "min-cost",
    database: o.Against = None,
    *,
    steering: o.Search,
    shape: o.Shape,
    rigour: o.Rigour,
    scope: o.Scope,
) -> None:
    """Write one proof as an interactive page.

    Example: mmtrace view set.mm -t prmunb -o prmunb.html
    """
    import mmtrace

    call = partial(mmtrace.view, path, output, database=database, policy=policy, **steering._asdict())
    finish(path, show(call, "Reading", output is None, shape, rigour, scope), rigour)
