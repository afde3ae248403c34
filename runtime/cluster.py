"""The executor for a Dask cluster. Jobs and tasks travel whole, so the machines need share no disk."""

from collections import deque
from collections.abc import Callable, Generator, Iterable
from typing import Any

from mmtrace.runtime.diagnostics import missing_extra
from mmtrace.runtime.workers import Result, Task, WorkerLost

_LEAD = 64  # tasks in flight for each worker thread
_CONNECT_SECONDS = 10


class Cluster:
    """Runs tasks on the scheduler at `address`, whose workers must have mmtrace installed.

    Dask runs a lost worker's tasks again elsewhere; jobs are pure, so the results are the same.
    """

    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise missing_extra("--scheduler", "dask") from None
        self._distributed: Any = distributed
        self._address = address

    def map(self, job: Callable[[Task], Result], tasks: Iterable[Task]) -> Generator[Result, None, None]:
        from concurrent.futures import CancelledError

        try:
            client = self._distributed.Client(self._address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise WorkerLost(f"cannot reach a Dask scheduler at {self._address}: {error}") from None
        with client:
            lead = _LEAD * max(1, sum(client.nthreads().values()))
            futures: deque[Any] = deque()
            try:
                for task in tasks:
                    # In a closure, or Dask would search the task for graph keys of its own.
                    futures.append(client.submit(_bind(job, task), pure=False))
                    while futures and (len(futures) >= lead or futures[0].done()):
                        yield futures.popleft().result()
                while futures:
                    yield futures.popleft().result()
            except (self._distributed.KilledWorker, CancelledError, ImportError) as error:
                raise WorkerLost(f"the cluster at {self._address} failed: {error}") from None


def _bind(job: Callable[[Task], Result], task: Task) -> Callable[[], Result]:
    def mmtrace_task() -> Result:
        return job(task)

    return mmtrace_task
