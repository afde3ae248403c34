"""The commands, put together."""

import gc
import io
import signal
import sys
from collections.abc import Callable
from typing import Annotated

import typer

from mmtrace.cli.commands.check import check
from mmtrace.cli.commands.dag import dag
from mmtrace.cli.commands.export import export
from mmtrace.cli.commands.reorder import reorder
from mmtrace.cli.commands.replay import replay
from mmtrace.cli.commands.report import report
from mmtrace.cli.commands.schema import schema
from mmtrace.cli.commands.site import site
from mmtrace.cli.commands.uses import uses
from mmtrace.cli.commands.validate import validate
from mmtrace.cli.commands.verify import verify
from mmtrace.cli.commands.view import view
from mmtrace.cli.exits import guarded, terminate
from mmtrace.cli.options import with_groups

_COMMANDS: list[Callable[..., None]] = [
    verify,
    check,
    export,
    validate,
    replay,
    dag,
    reorder,
    report,
    view,
    site,
    uses,
    schema,
]


def _print_version(wanted: bool) -> None:
    if wanted:
        from mmtrace import __version__
        from mmtrace.verifier import machine

        build = "interpreted" if machine.__file__.endswith(".py") else "compiled"
        print(f"mmtrace {__version__} ({build})")
        raise typer.Exit


def _root(
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help="Say which version and build this is."
        ),
    ] = False,
) -> None:
    pass


def _app_of(commands: list[Callable[..., None]]) -> typer.Typer:
    made = typer.Typer(
        help="Verify Metamath proofs, log and replay their stack events, and reorder them for reading.",
        epilog="Exit codes: 0 all well; 1 the input is wrong; 2 wrong usage, or a file cannot be read or "
        "written; 3 a proof is incomplete. Each command's --help has an example.",
        no_args_is_help=True,
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    )
    made.callback()(_root)
    for command in commands:
        made.command()(with_groups(guarded(command)))
    return made


app = _app_of(_COMMANDS)


def main() -> None:
    # A database is a million objects and no garbage; collecting sooner would only walk it.
    gc.set_threshold(5_000_000)
    signal.signal(signal.SIGTERM, terminate)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    # typer prepares every command that it is given, at each start.
    named = [command for command in _COMMANDS if [command.__name__] == sys.argv[1:2]]
    try:
        # On Windows, typer would otherwise expand `-t 'mp*'` against the names of files.
        (_app_of(named) if named else app)(prog_name="mmtrace", windows_expand_args=False)
    finally:
        gc.freeze()  # spares the last collection, as the interpreter shuts down
