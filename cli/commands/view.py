"""`mmtrace view`."""

from mmtrace.cli import options as o
from mmtrace.cli.sources import opened


def view(
    path: o.SourcePath,
    output: o.OutputPath = None,
    policy: o.Policy = "min-cost",
    *,
    steering: o.Search,
    shape: o.Shape,
    rigour: o.Rigour,
    scope: o.Scope,
) -> None:
    """Write one proof, before and after, as an interactive page.

    Example: mmtrace view set.mm -t prmunb -o prmunb.html
    """
    from mmtrace.commands.view import write_page
    from mmtrace.reorder import check_policy

    policy = check_policy(policy)
    with opened(path, "Reading", output is None, shape, rigour, scope) as source:
        write_page(source, output, policy, steering.seed, steering.effort)
