"""`mmtrace replay`."""

from functools import partial
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from mmtrace.cli import options as o
from mmtrace.cli import terminal
from mmtrace.cli.exits import exit_for

if TYPE_CHECKING:
    from mmtrace.importer.replay.findings import Replay
    from mmtrace.reconstruction.proofs import Proof

_LABELS_SHOWN = 12


def replay(
    path: Annotated[
        str,
        Argument(metavar="SRC", help="A trace, or step rows as JSON Lines or Parquet; - is standard input."),
    ],
    database_path: Annotated[
        str | None,
        Option(
            "--database", metavar="DB", help="What step rows are checked against; or a trace's statements."
        ),
    ] = None,
    show: Annotated[bool, Option("--show", help="Print the stack of each proof, step by step.")] = False,
    syntax: Annotated[bool, Option("--syntax", help="With --show, include the syntax steps.")] = False,
    as_json: o.Json = False,
    *,
    rigour: o.Rigour,
    scope: o.Scope,
) -> None:
    """Check a trace or step rows, step by step.

    Every inference is run again. Step rows need their --database.

    Example: mmtrace replay demo.jsonl --show -t mp2
    """
    import mmtrace
    from mmtrace.runtime.diagnostics import UsageError

    if (syntax and not show) or (show and as_json):
        raise UsageError("--syntax needs --show, and --show does not go with --json")
    with terminal.progress("Replaying", show) as progress:
        result = mmtrace.replay(
            path,
            scope.selection(),
            database=database_path,
            show=partial(_show_stack, syntax) if show else None,
            **o.keywords(rigour, scope, progress),
        )
    if as_json:
        terminal.print_json(result)
    else:
        terminal.print_diagnostics(result)
        if result.status != "failed":
            lines = _trust(result, database_path)
            print(terminal.summary(terminal.input_name(path), result), *lines, sep="\n")
        elif result.proofs:
            terminal.say(terminal.summary(terminal.input_name(path), result) + _caveat(result))
    exit_for(result, rigour.allow_incomplete)


def _show_stack(syntax: bool, proof: "Proof") -> None:
    from mmtrace.render import stack_table

    print(stack_table(proof, syntax=syntax, width=terminal.text_style(None)[0]))


def _caveat(result: "Replay") -> str:
    """A failed proof leaves the others standing, but an error elsewhere may put them all in doubt."""
    blamed = {each.theorem for each in result.diagnostics if each.severity == "error"}
    if None in blamed or len(blamed) > result.failed - len(result.unchecked):
        return "; but there are errors outside the proofs, so do not rely on these counts"
    return f"; gaps behind them: {_some(result.gaps)}" if result.gaps else ""


def _some(labels: list[str]) -> str:
    more = " ... (--json lists them all)" if len(labels) > _LABELS_SHOWN else ""
    return " ".join(labels[:_LABELS_SHOWN]) + more


def _trust(result: "Replay", database: str | None) -> list[str]:
    from mmtrace.runtime.diagnostics import printable

    lines = [printable(f"Found in {database}:") if database else "Taken on trust:"]
    for what, labels in (
        (terminal.counted(len(result.axioms), "axiom"), result.axioms),
        (terminal.counted(len(result.unproved), "theorem") + " cited without proof", result.unproved),
        (
            terminal.counted(len(result.dummy_typecodes), "type") + " of dummy variable",
            result.dummy_typecodes,
        ),
    ):
        lines.append(f"  {what}{': ' if labels else ''}{_some(labels)}")
    if result.gaps:
        gaps = terminal.counted(len(result.gaps), "gap")
        lines.append(f"The proofs rest on {gaps}, where a proof is incomplete or fails: {_some(result.gaps)}")
    return lines
