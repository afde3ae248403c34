"""`mmtrace verify`."""

import sys
from typing import Annotated

from typer import Option

from mmtrace.cli import options as o
from mmtrace.cli import terminal
from mmtrace.cli.exits import exit_for


def verify(
    path: o.DatabasePath = "-",
    as_json: o.Json = False,
    json_export: Annotated[
        str | None, Option("-j", "--json-export", metavar="FILE", help="Also write the mmverify format.")
    ] = None,
    verbosity: Annotated[
        int,
        Option("-v", "--verbosity", metavar="N", help="1 logs the file and the result; 2 each theorem too."),
    ] = 0,
    logfile: Annotated[
        str | None, Option("-l", "--logfile", metavar="FILE", help="Write the log and the diagnostics here.")
    ] = None,
    verify_usage: Annotated[
        bool, Option("--verify-usage", help="Also check each '$j usage THEOREM avoids LABEL' comment.")
    ] = False,
    *,
    rigour: o.Rigour,
    scope: o.Scope,
) -> None:
    """Check a database and all its proofs.

    Example: mmtrace verify set.mm
    """
    import mmtrace
    from mmtrace import verifier
    from mmtrace.importer.inputs import database_of
    from mmtrace.runtime.options import Options
    from mmtrace.runtime.outputs import is_replaceable, open_output, refuse_inputs
    from mmtrace.runtime.suffixes import check_suffix
    from mmtrace.verifier.database import catalogue
    from mmtrace.verifier.verification import select

    if path == "-" and sys.stdin.isatty():
        terminal.say("Reading a database from the terminal; end it with Ctrl-D.")
    check_suffix(logfile or "-", "text")
    selection = scope.selection()
    files, log = [path], []
    try:
        database = database_of(path, Options(**o.keywords(rigour, scope, None)))
        files += database.files()
        for output in filter(None, (logfile, json_export)):
            refuse_inputs(output, files)
        with terminal.progress("Verifying") as progress:
            if json_export is None:
                verdict = mmtrace.verify(database, selection, jobs=scope.jobs, progress=progress)
            else:
                verdict = mmtrace.export(
                    database, json_export, selection, format="mmverify", jobs=scope.jobs, progress=progress
                )
        result = terminal.summary(database.name, verdict)
        if verify_usage:
            from mmtrace.verifier.dependencies.usage import check_usage

            checked, broken = check_usage(database, selection, verdict)
            result += f"; {terminal.counted(checked, 'usage directive')}: {broken:,} broken"
        if verbosity >= 1:
            log.append(verifier.printable(f"Read {database.name}"))
        if verbosity >= 2:
            log += [f"Verify: {catalogue(database).label(each)}" for each in select(database, selection)]
    except verifier.InputError as error:
        verdict, result = verifier.Verdict(error.diagnostics), ""
        files += [each.file or path for each in error.diagnostics]
    if logfile is not None:
        with open_output(logfile, files, "text") as stream:
            stream.write("".join(f"{line}\n" for line in (*log, *verdict.diagnostics, result) if line))
    elif log:
        print(*log, sep="\n", file=sys.stderr)
    if as_json:
        terminal.print_json(verdict)
    else:
        terminal.print_diagnostics(verdict)
        if result:
            print(
                result, file=sys.stdout if json_export is None or is_replaceable(json_export) else sys.stderr
            )
    exit_for(verdict, rigour.allow_incomplete)
