"""What goes to the person at the terminal: progress, diagnostics and summaries."""

import os
import sys
import time
from collections import Counter
from collections.abc import Callable, Container, Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING, Any

import typer

if TYPE_CHECKING:
    from mmtrace.verifier import Verdict

_PATIENCE = 0.5  # seconds before a bar appears
_STEPS = 1000
_LIKE_SHOWN = 5


@contextmanager
def progress(label: str, streams_to_stdout: bool = False) -> Iterator[Callable[[float], None] | None]:
    """A bar on standard error if that is a terminal, unless results are being printed there too."""
    if not sys.stderr.isatty() or (streams_to_stdout and sys.stdout.isatty()):
        yield None
        return
    start = time.monotonic()
    bars: list[Any] = []
    with ExitStack() as stack:

        def advance(share: float) -> None:
            if not bars and 0 < share < 1 and time.monotonic() - start > _PATIENCE:
                bar = typer.progressbar(length=_STEPS, label=label, file=sys.stderr)
                bars.append(stack.enter_context(bar))
            for each in bars:
                each.update(int(share * _STEPS) - each.pos)
            if share >= 1:  # the bar's line ends before any result is printed
                bars.clear()
                stack.close()

        yield advance


def text_style(output: str | None) -> tuple[int, bool]:
    """The width of a listing, and whether to colour it."""
    if output not in (None, "-") or not sys.stdout.isatty():
        return 100, False
    colour = not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    return os.get_terminal_size().columns or 100, colour


def say(message: str) -> None:
    from mmtrace.runtime.diagnostics import printable

    print(printable(message), file=sys.stderr)


def print_diagnostics(verdict: "Verdict", in_full: Container[str] = ()) -> None:
    """Print every error, but only the first few warnings of each code, unless that code is in `in_full`."""
    warned: Counter[str] = Counter()
    for diagnostic in verdict.diagnostics:
        if diagnostic.severity == "warning" and diagnostic.code not in in_full:
            warned[diagnostic.code] += 1
        if diagnostic.severity == "error" or warned[diagnostic.code] <= _LIKE_SHOWN:
            print(diagnostic, file=sys.stderr)
    for code, count in warned.items():
        if count > _LIKE_SHOWN:
            more = counted(count - _LIKE_SHOWN, "more warning")
            say(f"... and {more} of the kind '{code}'; verify --json and replay --json list all")
    if unchecked := verdict.unchecked:
        labels = " ".join(unchecked[:_LIKE_SHOWN]) + (" ..." if len(unchecked) > _LIKE_SHOWN else "")
        say(f"{counted(len(unchecked), 'proof')} not checked, for resting on a faulty statement: {labels}")


def print_json(verdict: "Verdict") -> None:
    from mmtrace.exporter.verdicts import verdict_json

    sys.stdout.buffer.write(verdict_json(verdict))


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def summary(name: str, verdict: "Verdict") -> str:
    from mmtrace.runtime.diagnostics import printable

    counts = [f"{verdict.verified:,} {'verified' if verdict.checked else 'read but not checked'}"]
    counts += [
        f"{n:,} {word}" for n, word in ((verdict.incomplete, "incomplete"), (verdict.failed, "failed")) if n
    ]
    return printable(f"{name}: {counted(verdict.proofs, 'proof')}: {', '.join(counts)}")


def input_name(path: str) -> str:
    return "<stdin>" if path == "-" else path
