"""The commands that check proofs and traces: verify, export, validate, replay and schema."""

import sys
from functools import partial
from typing import TYPE_CHECKING, Annotated, Literal

import typer
from typer import Argument, Option

from mmtrace.cli import options as o
from mmtrace.cli import terminal
from mmtrace.cli.exits import WRONG_INPUT, exit_for

if TYPE_CHECKING:
    from mmtrace.exporter import Proof
    from mmtrace.verifier import Database, Limits, Verdict


def _load(path: str, strict: bool, limits: "Limits") -> "Database":
    from mmtrace.exporter.inputs import Input

    with Input(path) as source:
        return source.database(strict, limits)


def _print_json(verdict: "Verdict") -> None:
    from mmtrace.exporter.results import verdict_json

    sys.stdout.buffer.write(verdict_json(verdict))


def verify(
    path: o.DatabasePath = "-",
    strict: o.Strict = False,
    as_json: o.Json = False,
    allow_incomplete: o.AllowIncomplete = False,
    theorems: o.Theorems = None,
    begin: o.Begin = None,
    stop: o.Stop = None,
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
    jobs: o.Jobs = None,
    limit: o.LimitSettings = None,
) -> None:
    """Check a database and all its proofs.

    Example: mmtrace verify set.mm
    """
    from mmtrace import verifier
    from mmtrace.exporter.outputs import is_replaceable, open_output, refuse_inputs
    from mmtrace.verifier.verification import select

    if path == "-" and sys.stdin.isatty():
        terminal.say("Reading a database from the terminal; end it with Ctrl-D.")
    selection = o.selection(theorems, begin, stop)
    files, log = [path], []
    try:
        database = _load(path, strict, o.limits(limit))
        files += database.files()
        for output in filter(None, (logfile, json_export)):
            refuse_inputs(output, files)
        with terminal.progress("Verifying") as progress:
            if json_export is None:
                verdict = verifier.verify(database, selection, jobs=jobs, progress=progress)
            else:
                from mmtrace.exporter import export

                verdict = export(
                    database, json_export, selection, format="mmverify", jobs=jobs, progress=progress
                )
        result = terminal.summary(database.name, verdict)
        if verbosity >= 1:
            log.append(verifier.printable(f"Read {database.name}"))
        if verbosity >= 2:
            log += [f"Verify: {theorem.label}" for theorem in select(database, selection)]
    except verifier.InputError as error:
        verdict, result = verifier.Verdict([error.diagnostic]), ""
        files.append(error.diagnostic.file or path)
    if logfile is not None:
        with open_output(logfile, files) as stream:
            stream.write("".join(f"{line}\n" for line in (*log, *verdict.diagnostics, result) if line))
    elif log:
        print(*log, sep="\n", file=sys.stderr)
    if as_json:
        _print_json(verdict)
    else:
        terminal.print_diagnostics(verdict)
        if result:
            print(
                result, file=sys.stdout if json_export is None or is_replaceable(json_export) else sys.stderr
            )
    exit_for(verdict, allow_incomplete)


def export(
    path: o.DatabasePath,
    output: o.OutputPath = None,
    level: Annotated[
        Literal["full", "essential"], Option("--level", help="essential leaves out the syntax steps.")
    ] = "full",
    format: Annotated[
        Literal["events", "steps", "mmverify"],
        Option("--format", help="The trace; one row a logical step (JSONL or .parquet); or mmverify's JSON."),
    ] = "events",
    policy: Annotated[
        str | None,
        Option("--policy", metavar="P", help="Reorder the steps format, as the reorder command does."),
    ] = None,
    seed: o.Seed = o.SEED,
    effort: o.Effort = "default",
    theorems: o.Theorems = None,
    begin: o.Begin = None,
    stop: o.Stop = None,
    strict: o.Strict = False,
    allow_incomplete: o.AllowIncomplete = False,
    jobs: o.Jobs = None,
    limit: o.LimitSettings = None,
) -> None:
    """Verify a database and write the trace of its proofs.

    Example: mmtrace export set.mm -o set.jsonl.zst
    """
    from mmtrace import exporter
    from mmtrace.exporter.outputs import refuse_inputs

    order = None
    if policy is not None:
        from mmtrace.render.library import order_by
        from mmtrace.reorder import check_policy

        order = partial(order_by, check_policy(policy), seed, effort)
    refuse_inputs(output or "-", [path])
    database = _load(path, strict, o.limits(limit))
    selection = o.selection(theorems, begin, stop)
    with terminal.progress("Exporting", output is None) as progress:
        verdict = exporter.export(
            database, output, selection, level=level, format=format, order=order, jobs=jobs, progress=progress
        )
    terminal.print_diagnostics(verdict)
    terminal.say(terminal.summary(database.name, verdict))
    exit_for(verdict, allow_incomplete)


def validate(
    path: o.TracePath,
    theorems: o.Theorems = None,
    begin: o.Begin = None,
    stop: o.Stop = None,
    jobs: o.Jobs = None,
    limit: o.LimitSettings = None,
) -> None:
    """Check a trace's schemas and stack discipline.

    Example: mmtrace validate set.jsonl.zst
    """
    from mmtrace import exporter
    from mmtrace.verifier import printable

    selection = o.selection(theorems, begin, stop)
    with terminal.progress("Validating") as progress:
        verdict = exporter.validate(path, selection, limits=o.limits(limit), jobs=jobs, progress=progress)
    terminal.print_diagnostics(verdict)
    if verdict.diagnostics:
        raise typer.Exit(WRONG_INPUT)
    print(
        printable(
            f"{terminal.input_name(path)}: a valid trace of {terminal.counted(verdict.proofs, 'proof')}"
        )
    )


def replay(
    path: o.TracePath,
    database_path: Annotated[
        str | None,
        Option("--database", metavar="DB", help="Check every statement against this database too."),
    ] = None,
    show: Annotated[bool, Option("--show", help="Print the stack of each proof, step by step.")] = False,
    syntax: Annotated[bool, Option("--syntax", help="With --show, include the syntax steps.")] = False,
    as_json: o.Json = False,
    theorems: o.Theorems = None,
    begin: o.Begin = None,
    stop: o.Stop = None,
    allow_incomplete: o.AllowIncomplete = False,
    jobs: o.Jobs = None,
    limit: o.LimitSettings = None,
) -> None:
    """Re-run every inference from a trace alone.

    Example: mmtrace replay demo.jsonl --show -t mp2
    """
    from mmtrace import exporter
    from mmtrace.verifier import InputError, UsageError

    if (syntax and not show) or (show and as_json):
        raise UsageError("--syntax needs --show, and --show does not go with --json")
    limits = o.limits(limit)
    try:
        database = None if database_path is None else _load(database_path, False, limits)
        with terminal.progress("Replaying", show) as progress:
            result = exporter.replay(
                path,
                o.selection(theorems, begin, stop),
                database=database,
                show=partial(_show_stack, syntax) if show else None,
                limits=limits,
                jobs=jobs,
                progress=progress,
            )
    except InputError as error:
        result = exporter.Replay("full", [error.diagnostic])
    if as_json:
        _print_json(result)
    else:
        terminal.print_diagnostics(result)
        if result.status != "failed":
            lines = terminal.trust(result, database_path)
            print(terminal.summary(terminal.input_name(path), result), *lines, sep="\n")
        elif result.proofs:
            terminal.say(f"{terminal.summary(terminal.input_name(path), result)}; the trace is refused")
    exit_for(result, allow_incomplete)


def _show_stack(syntax: bool, proof: "Proof") -> None:
    from mmtrace.render import stack_table

    print(stack_table(proof, syntax=syntax, width=terminal.text_style(None)[0]))


def schema(
    name: Annotated[
        str | None,
        Argument(
            metavar="[FORMAT]",
            help="trace, steps, mmverify, dag, order, verdict, replay or checkpoint.  [default: all]",
        ),
    ] = None,
    output: o.OutputPath = None,
) -> None:
    """Print the JSON Schema of one format, or of all.

    Example: mmtrace schema trace
    """
    import orjson

    from mmtrace.exporter.outputs import open_output
    from mmtrace.schemas import FORMATS, json_schema
    from mmtrace.verifier import UsageError

    if name is not None and name not in FORMATS:
        raise UsageError(f"there is no format '{name}'; choose from {', '.join(FORMATS)}")
    schemas = json_schema(name) if name else {each: json_schema(each) for each in FORMATS}
    with open_output(output) as stream:
        stream.write(orjson.dumps(schemas, option=orjson.OPT_INDENT_2 | orjson.OPT_APPEND_NEWLINE))
