"""`mmtrace check`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from mmtrace.cli import options as o
from mmtrace.cli import terminal
from mmtrace.cli.exits import exit_for

if TYPE_CHECKING:
    from mmtrace.exporter.attempts import Attempt
    from mmtrace.runtime.diagnostics import Diagnostic
    from mmtrace.runtime.workers import Progress


def check(
    path: Annotated[
        str,
        Argument(metavar="DRAFT", help="Formulas as text, step rows or a worksheet; - is standard input."),
    ],
    database: Annotated[
        str, Option("--database", metavar="DB", help="The database that the proof may cite.")
    ],
    forbid: Annotated[
        list[str] | None,
        Option(
            "--forbid", metavar="GLOB", help="Cite nothing that matches, or rests on a match; repeatable."
        ),
    ] = None,
    forbid_discouraged: Annotated[
        bool, Option("--forbid-discouraged", help="Cite nothing whose new usage is discouraged.")
    ] = False,
    effort: o.Effort = "default",
    as_json: Annotated[bool, Option("--json", help="Print a line of JSON for each attempt.")] = False,
    *,
    rigour: o.Rigour,
    scope: o.Scope,
) -> None:
    """Finish a draft of a proof, and verify it.

    A draft has a formula on each line: hypotheses start with $e, and the last line is the goal. The labels,
    the premises and the steps that are left out are searched for. With -t, a draft in text proves that
    theorem of DB; without, a new one.

    Example: mmtrace check draft.txt --database set.mm
    """
    import mmtrace
    from mmtrace.runtime.diagnostics import UsageError

    if path == database == "-":
        raise UsageError("the draft and the database cannot both come from standard input")
    printer = _Printer(as_json)
    with terminal.progress("Checking") as progress:
        keywords = o.keywords(rigour, scope, None if progress is None else printer.unless_printing(progress))
        result = mmtrace.check(
            database,
            Path(path),
            scope.selection(),
            forbid=forbid or (),
            forbid_discouraged=forbid_discouraged,
            effort=effort,
            show=printer.show,
            **keywords,
        )
    for diagnostic in result.diagnostics:
        if diagnostic not in printer.told:
            print(diagnostic, file=sys.stderr)
    if result.proofs > 1:
        terminal.say(terminal.summary(terminal.input_name(path), result))
    exit_for(result, rigour.allow_incomplete)


class _Printer:
    """Prints each attempt as it comes."""

    def __init__(self, as_json: bool) -> None:
        self.as_json = as_json
        self.count = 0
        self.told: set[Diagnostic] = set()
        self.progress: Progress | None = None

    def unless_printing(self, progress: "Progress") -> "Progress":
        """On a terminal, the bar gives way to the results once they start."""
        self.progress = progress
        return lambda share: None if self.count and sys.stdout.isatty() else progress(share)

    def show(self, attempt: "Attempt") -> None:
        from mmtrace.exporter.attempts import attempt_json

        if self.progress is not None and sys.stdout.isatty():
            self.progress(1)
        if self.as_json:
            sys.stdout.buffer.write(attempt_json(attempt))
        else:
            from mmtrace.render.text.attempts import attempt_text

            for diagnostic in attempt.diagnostics:
                print(diagnostic, file=sys.stderr)
            if self.count:
                print()
            print(attempt_text(attempt, *terminal.text_style(None)), end="")
        sys.stdout.flush()
        self.told.update(attempt.diagnostics)
        self.count += 1
