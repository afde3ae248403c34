"""The options that every command shares, carried inward as one value."""

from typing import Literal, NamedTuple, get_args

from mmtrace.runtime.arguments import expect_function, expect_integer, expect_limits, wrong_argument
from mmtrace.runtime.limits import DEFAULT_LIMITS, Limits
from mmtrace.runtime.workers import Progress

EngineName = Literal["auto", "packed", "plain"]


class Options(NamedTuple):
    """The shared options.

    A public function makes them with `checked_options`, so later code need not check.
    """

    strict: bool = False
    limits: Limits = DEFAULT_LIMITS
    engine: EngineName = "auto"
    jobs: int | None = 1
    """The number of worker processes. None or 0 means one for each core, and a negative number one."""
    progress: Progress | None = None

    def alone(self) -> "Options":
        """The same options for one process and no progress bar.

        These can be pickled, so a job may hold them.
        """
        return self._replace(jobs=1, progress=None)


def checked_options(
    strict: bool = False,
    limits: Limits = DEFAULT_LIMITS,
    engine: EngineName = "auto",
    jobs: int | None = 1,
    progress: Progress | None = None,
) -> Options:
    """Raises UsageError for a wrong argument."""
    if engine not in get_args(EngineName):
        raise wrong_argument("engine", "auto, packed or plain", engine)
    expect_function("progress", progress)
    workers = None if jobs is None else expect_integer("jobs", jobs)
    return Options(bool(strict), expect_limits(limits), engine, workers, progress or None)
