"""`mmtrace uses`."""

from typing import Annotated

from typer import Argument, Option

from mmtrace.cli import options as o
from mmtrace.cli import terminal
from mmtrace.cli.exits import exit_for


def uses(
    path: Annotated[
        str,
        Argument(
            metavar="SRC", help="A database, a trace, or with --database any proofs; - is standard input."
        ),
    ],
    output: o.OutputPath = None,
    reverse: Annotated[
        bool, Option("--reverse", help="List the theorems that rest on it; -t may then name an axiom.")
    ] = False,
    to: Annotated[
        list[str] | None,
        Option("--to", metavar="GLOB", help="Show a shortest chain of citations to a label that matches."),
    ] = None,
    json: Annotated[bool, Option("--json", help="Print one line of JSON for each theorem.")] = False,
    database: o.Against = None,
    *,
    rigour: o.Rigour,
    scope: o.Scope,
) -> None:
    """List what a proof rests on, and show why.

    Example: mmtrace uses set.mm -t sqrt2irr --to ax-inf2
    """
    from mmtrace.commands.uses import question_of, survey, write_answers
    from mmtrace.runtime.options import Options

    question = question_of(scope.selection(), reverse, to or None)
    with terminal.progress("Reading") as progress:
        found = survey(path, database, question, Options(**o.keywords(rigour, scope, progress)))
    write_answers(found, output, json, terminal.text_style(output)[0])
    terminal.print_diagnostics(found.verdict)
    if found.verdict.failed:
        terminal.say("what a failed proof cites is not known, and is left out")
    exit_for(found.verdict, rigour.allow_incomplete)
