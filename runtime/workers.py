"""Run one job on many tasks and give the results in the tasks' order, here or in worker processes.

`concurrent.futures` does not serve: its workers share one result pipe, so one that is killed in mid-write
hangs the rest, and it cannot stop a running task. Here each worker has a pipe of its own.
"""

import gc
import os
import signal
import sys
from collections.abc import Callable, Generator, Iterable, Iterator
from itertools import chain, islice
from typing import TYPE_CHECKING, Any, Protocol, TypeVar

from mmtrace.runtime.diagnostics import Error

if TYPE_CHECKING:
    from mmap import mmap
    from multiprocessing.connection import Connection

Task = TypeVar("Task")
Result = TypeVar("Result")
Reply = tuple[Any, BaseException | None]
Progress = Callable[[float], None]
"""Told, now and then, the share of the work that is done."""

_FEW_TASKS = 3  # this many tasks are finished sooner than workers could be started
_LEAD = 32  # how many tasks a worker may run ahead of the oldest one unfinished
_TRAY = 8 << 20  # bytes; only the part in use takes memory


class WorkerLost(Error, RuntimeError):
    """A worker ended before its work did."""


class Executor(Protocol):
    """Whatever can run searches elsewhere, such as a `Cluster`."""

    def map(self, job: Callable[[Task], Result], tasks: Iterable[Task]) -> Generator[Result, None, None]:
        """`job(task)` for each task, in order. Jobs, tasks and results must pickle."""


class Processes:
    """The executor for this machine. `jobs` is the number of workers; None means one for each core.

    A job that needs what earlier tasks brought reads it from `journal`: a list that the job holds and the
    caller appends to. Each worker's copy is brought up to date before each of its tasks.
    """

    def __init__(self, jobs: int | None = None, journal: list[Any] | None = None) -> None:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        self._jobs = jobs or cores or 1
        self._journal = [] if journal is None else journal

    def map(self, job: Callable[[Task], Result], tasks: Iterable[Task]) -> Generator[Result, None, None]:
        replies = _guarded(tasks)
        first = list(islice(replies, max(_FEW_TASKS + 1, self._jobs) if self._jobs > 1 else 0))
        if len(first) <= _FEW_TASKS:
            yield from (job(_unwrap(task)) for task in chain(first, replies))
            return
        workers: list[_Worker] = []
        try:
            for _ in range(min(self._jobs, len(first))):
                workers.append(_Worker(job, self._journal))
                workers[-1].start()
            queue = chain(iter(first), replies)
            del first
            yield from map(_unwrap, _dispatch(workers, queue))
        finally:
            for worker in workers:  # all at once, since each takes a while to give back its memory
                worker.kill()
            for worker in workers:
                worker.close()


def _guarded(tasks: Iterable[Task]) -> Iterator[Reply]:
    """Hold back an error in making a task until its turn.

    Any number of workers then gives the same first error.
    """
    try:
        for task in tasks:
            yield task, None
    except Exception as error:
        yield None, error


def _unwrap(reply: Reply) -> Any:
    if reply[1] is not None:
        raise reply[1]
    return reply[0]


def _dispatch(workers: "list[_Worker]", tasks: Iterator[Reply]) -> Iterator[Reply]:
    from multiprocessing.connection import wait

    idle = list(workers)
    busy: dict[Any, tuple[_Worker, int]] = {}
    done: dict[int, Reply] = {}
    sent = given = 0
    task = next(tasks, None)
    while task is not None or given < sent:
        # If results are waiting, the caller is the slow part, and running further ahead would only fill
        # memory.
        lead = len(workers) * (2 if given in done else _LEAD)
        while task is not None and idle and sent - given < lead:
            if task[1] is None:
                worker = idle.pop()
                worker.send(task[0])
                busy[worker.pipe] = worker, sent
            else:
                done[sent] = task
            sent += 1
            task = next(tasks, None)
        for pipe in wait(list(busy), 0 if given in done else None) if busy else ():
            worker, number = busy.pop(pipe)
            done[number] = worker.receive()
            idle.append(worker)
        # Idle workers are fed first, since the caller may take long over a result.
        if given in done and (task is None or not idle or sent - given > len(workers)):
            yield done.pop(given)
            given += 1


class _Worker:
    """One worker process, and the pipe to it.

    A forked worker also has a *tray*: a piece of memory that it shares with us. A task that fits is put
    there, and the pipe carries only None, which saves copying every line of a trace three times. One tray is
    enough, because only an idle worker is sent a task.
    """

    def __init__(self, job: Callable[[Any], Any], journal: list[Any]) -> None:
        import multiprocessing
        import threading
        from mmap import mmap

        # Forking shares the database with no copy, but is safe only on Linux and with no other thread
        # running.
        forks = sys.platform == "linux" and threading.active_count() == 1
        method = os.environ.get("MMTRACE_START_METHOD") or ("fork" if forks else "spawn")
        context: Any = multiprocessing.get_context(method)
        self.pipe, self._far_end = context.Pipe()
        self._tray = mmap(-1, _TRAY) if method == "fork" else None
        arguments = self._far_end, self._tray, job, journal
        self._process = context.Process(target=_serve, args=arguments, daemon=True)
        self._journal = journal
        self._known = len(journal)

    def start(self) -> None:
        # Ctrl-C reaches the whole process group; only the parent may act on it.
        masked = hasattr(signal, "pthread_sigmask")
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT]) if masked else ()
        try:
            self._process.start()
        finally:
            if masked:
                signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        self._far_end.close()

    def send(self, task: object) -> None:
        message = self._journal[self._known :], task
        try:
            self.pipe.send(None if self._put_in_tray(message) else message)
        except OSError:
            raise self._lost() from None
        self._known = len(self._journal)

    def _put_in_tray(self, message: object) -> bool:
        import pickle

        if self._tray is None:
            return False
        self._tray.seek(0)
        try:
            pickle.dump(message, self._tray)
        except ValueError:  # too large
            return False
        return True

    def receive(self) -> Reply:
        try:
            reply: Reply = self.pipe.recv()
        except (EOFError, OSError):
            raise self._lost() from None
        return reply

    def _lost(self) -> WorkerLost:
        self._process.join(5)
        code = self._process.exitcode or 0
        how = f"was killed by signal {-code}" if code < 0 else f"ended with code {code}"
        return WorkerLost(f"a worker process {how}; if memory ran out, try fewer --jobs")

    def kill(self) -> None:
        if self._process.pid is not None:
            self._process.kill()

    def close(self) -> None:
        if self._process.pid is not None:
            self._process.join()
        self.pipe.close()
        if self._tray is not None:
            self._tray.close()


def _serve(pipe: "Connection", tray: "mmap | None", job: Callable[[Any], Any], journal: list[Any]) -> None:
    import pickle
    import threading

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    # Garbage collection would write to every inherited page of memory, and so make the system copy it.
    gc.freeze()
    gc.set_threshold(5_000_000)
    try:
        while True:
            news, task = pipe.recv() or pickle.loads(tray or b"")
            journal += news
            try:
                reply: Reply = job(task), None
            except Exception as error:
                reply = None, error
            pipe.send(reply)
    except (EOFError, OSError, MemoryError):
        os._exit(1)


def _end_with_parent() -> None:
    from multiprocessing import parent_process

    if parent := parent_process():
        parent.join()
        os._exit(1)
