"""`mmtrace uses`."""

from typing import Annotated

from typer import Argument, Option

from mmtrace.cli import options as o
from mmtrace.cli import terminal
from mmtrace.cli.exits import exit_for


def uses(
    path: Annotated[str, Argument(metavar="SRC", help="A database or a trace; - is standard input.")],
    output: o.OutputPath = None,
    reverse: Annotated[
        bool, Option("--reverse", help="List the theorems that rest on it; -t may then name an axiom.")
    ] = False,
    json: Annotated[bool, Option("--json", help="Print one line of JSON for each theorem.")] = False,
    *,
    rigour: o.Rigour,
    scope: o.Scope,
) -> None:
    """List the axioms and theorems that a proof rests on, directly or not.

    Example: mmtrace uses set.mm -t sqrt2irr
    """
    from mmtrace.commands.uses import survey, write_uses
    from mmtrace.runtime.options import Options

    with terminal.progress("Reading") as progress:
        found = survey(path, scope.selection(), reverse, Options(**o.keywords(rigour, scope, progress)))
    write_uses(found, output, json, terminal.text_style(output)[0])
    terminal.print_diagnostics(found.verdict)
    if found.verdict.failed:
        terminal.say("what a failed proof cites is not known, and is left out")
    exit_for(found.verdict, rigour.allow_incomplete)
