"""`mmtrace site`."""

import os
from typing import Annotated

from typer import Option

from mmtrace.cli import options as o
from mmtrace.cli import terminal
from mmtrace.cli.exits import exit_for
from mmtrace.runtime.defaults import DEFAULT_SEED


def site(
    path: o.DatabasePath,
    output: Annotated[str, Option("-o", "--output", metavar="DIR", help="The folder of the site.")],
    policy: o.Policy = "no-worse",
    effort: o.Effort = "quick",
    seed: o.Seed = DEFAULT_SEED,
    jobs: o.Jobs = None,
    limit: o.LimitSettings = None,
    *,
    rigour: o.Rigour,
) -> None:
    """Write a database as a site to read.

    Every proof is shown in a better order.

    Example: mmtrace site set.mm -o site
    """
    import mmtrace

    with terminal.progress("Building") as progress:
        shared = o.keywords(rigour, o.Scope(jobs=jobs, limit=limit), progress)
        verdict = mmtrace.site(path, output, policy=policy, seed=seed, effort=effort, **shared)
    terminal.print_diagnostics(verdict)
    terminal.say(terminal.summary(terminal.input_name(path), verdict))
    terminal.say(f"Open {os.path.join(output, 'index.html')}")
    exit_for(verdict, rigour.allow_incomplete)
