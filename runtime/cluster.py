"""The executor for a Dask cluster.

Each task is sent with all its data, so the machines need no shared disk.
"""

from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from mmtrace.runtime.arguments import expect
from mmtrace.runtime.diagnostics import missing_extra
from mmtrace.runtime.workers import Result, Task, WorkerLost

_LEAD = 64  # tasks in flight for each worker thread
_CONNECT_SECONDS = 10
_PATIENCE = 5  # seconds without a result before the workers are counted again


class Cluster:
    """Runs tasks on the scheduler at `address`, whose workers must have mmtrace installed.

    While it has none, the run waits, and tells `notify` so. Dask runs a lost worker's tasks again
    elsewhere; jobs are pure, so the results are the same.
    """

    def __init__(self, address: str, notify: Callable[[str], None] | None = None) -> None:
        try:
            import distributed
        except ImportError:
            raise missing_extra("--scheduler", "dask") from None
        self._distributed: Any = distributed
        self._address = expect("address", address, str)
        self._notify = notify
        self._is_idle = False

    def map(self, job: Callable[[Task], Result], tasks: Iterable[Task]) -> Generator[Result, None, None]:
        from concurrent.futures import CancelledError

        with _silenced(), self._connect() as client:
            try:
                yield from self._results(client, job, tasks)
            except _Gone:
                raise WorkerLost(f"lost the Dask scheduler at {self._address}") from None
            except (self._distributed.KilledWorker, CancelledError, ImportError) as error:
                raise WorkerLost(f"the cluster at {self._address} failed: {error}") from None

    def _connect(self) -> Any:
        try:
            return self._distributed.Client(self._address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise WorkerLost(f"cannot reach a Dask scheduler at {self._address}: {error}") from None

    def _results(self, client: Any, job: Callable[[Task], Result], tasks: Iterable[Task]) -> Iterator[Result]:
        lead = _LEAD * max(1, self._threads(client))
        futures: deque[Any] = deque()
        for task in tasks:
            with _watching(client):
                # In a closure, or Dask would search the task for graph keys of its own.
                futures.append(client.submit(_bind(job, task), pure=False))
            while futures and (len(futures) >= lead or futures[0].done()):
                yield self._result(client, futures.popleft())
        while futures:
            yield self._result(client, futures.popleft())

    def _result(self, client: Any, future: Any) -> Any:
        with _watching(client):
            while True:
                try:
                    return future.result(_PATIENCE)
                except TimeoutError:
                    if future.status == "error":
                        raise
                    self._threads(client)

    def _threads(self, client: Any) -> int:
        with _watching(client):
            threads = int(sum(client.nthreads().values()))
        if self._notify and not threads and not self._is_idle:
            self._notify(f"warning: the Dask scheduler at {self._address} has no workers; waiting for one")
        self._is_idle = not threads
        return threads


class _Gone(Exception):
    """The connection to the scheduler is lost."""


@contextmanager
def _watching(client: Any) -> Iterator[None]:
    """Raise _Gone if the scheduler is lost. Dask has many errors for that, among them a bare Exception."""
    try:
        yield
    except Exception as error:
        if client.status != "running" or isinstance(error, OSError) or "connection-lost" in str(error):
            raise _Gone from None
        raise


@contextmanager
def _silenced() -> Iterator[None]:
    """Silence Dask's log, which has a traceback for each of the failures that `map` raises as one error."""
    import logging

    loggers = [
        logging.getLogger(name) for name in ("distributed", "distributed.client", "tornado", "asyncio")
    ]
    levels = [logger.level for logger in loggers]
    try:
        for logger in loggers:
            logger.setLevel(logging.CRITICAL + 1)
        yield
    finally:
        for logger, level in zip(loggers, levels, strict=True):
            logger.setLevel(level)


def _bind(job: Callable[[Task], Result], task: Task) -> Callable[[], Result]:
    def mmtrace_task() -> Result:
        return job(task)

    return mmtrace_task
