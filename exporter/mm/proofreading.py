"""Read our own text back before any of it is written, so that the writer need not be trusted."""

from mmtrace.exporter.mm.scopes import variable_of
from mmtrace.runtime.diagnostics import InputError
from mmtrace.runtime.options import Options
from mmtrace.verifier import Database, Frame, Verdict
from mmtrace.verifier.database import read
from mmtrace.verifier.selection import EVERYTHING
from mmtrace.verifier.verification import verify_selection


class NothingToWrite(Exception):
    """No file can be written. It carries the verdict on the source, to which the reason is then added."""

    def __init__(self, reason: str, verdict: Verdict) -> None:
        super().__init__(reason)
        self.verdict = verdict


def read_back(text: bytes, options: Options, verdict: Verdict) -> Database:
    roomy = options._replace(strict=False, limits=options.limits._replace(database_size=len(text)))
    try:
        return read([text], "<output>", None, roomy)
    except InputError as error:
        raise NothingToWrite(f"it would not be valid Metamath: {error.diagnostic.message}", verdict) from None


def check_standalone(text: bytes, frames: list[Frame], options: Options, verdict: Verdict) -> None:
    """The text must verify, and must state each of `frames` with the meaning that it had in the source."""
    written = read_back(text, options, verdict)
    for each in verify_selection(written, EVERYTHING, options).diagnostics:
        if each.severity == "error":
            raise NothingToWrite(f"it would not be valid Metamath: {each.message}", verdict)
    for frame in frames:
        if _meaning(written.frame(frame.label)) != _meaning(frame):
            raise NothingToWrite(f"it would change what {frame.label} states", verdict)


def _meaning(frame: Frame) -> object:
    """What a frame says to those who cite it. The labels of its hypotheses are no part of that."""
    variables = set(map(variable_of, frame.hypotheses))
    groups = [group for members in frame.disjoint if len(group := variables.intersection(members)) > 1]
    return frame.expr, [each[1:] for each in frame.hypotheses], groups
