"""The SRC of the commands that show proofs."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import TYPE_CHECKING

from mmtrace.cli import options as o
from mmtrace.cli import terminal
from mmtrace.cli.exits import exit_for

if TYPE_CHECKING:
    from mmtrace.importer.sources import Source


@contextmanager
def opened(
    path: str, label: str, streams_to_stdout: bool, shape: o.Shape, rigour: o.Rigour, scope: o.Scope
) -> Iterator["Source"]:
    """The source, under a progress bar called `label`; and then its diagnostics and its verdict's exit."""
    from mmtrace.importer.sources import open_source
    from mmtrace.library.reordering import prepare
    from mmtrace.runtime.diagnostics import UsageError

    with (
        terminal.progress(label, streams_to_stdout) as progress,
        open_source(
            path,
            scope.selection(),
            strict=rigour.strict,
            limits=scope.limits(),
            jobs=scope.jobs,
            progress=progress,
            prepare=partial(prepare, shape.weight, shape.merge),
            prune=shape.prune,
            engine=rigour.engine,
        ) as source,
    ):
        try:
            yield source
        except UsageError:
            # A fault in the database may be why it lacks what was asked for.
            if source.verdict.status == "failed":
                terminal.print_diagnostics(source.verdict)
            raise
    terminal.print_diagnostics(source.verdict)
    if source.verdict.failed:
        terminal.say(f"{terminal.summary(source.name, source.verdict)}; failed proofs are left out")
    exit_for(source.verdict, rigour.allow_incomplete)
