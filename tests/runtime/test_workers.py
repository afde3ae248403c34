import multiprocessing
import os
import signal
from functools import partial
from operator import getitem

import pytest

from mmtrace.runtime.workers import Processes
from mmtrace.verifier import WorkerLost

pytestmark = pytest.mark.usefixtures("start_method")


@pytest.fixture(params=["fork", "spawn"])
def start_method(request, monkeypatch):
    monkeypatch.setenv("MMTRACE_START_METHOD", request.param)
    yield
    assert multiprocessing.active_children() == []


def test_results_come_in_order():
    assert list(Processes(3).map(str, range(500))) == list(map(str, range(500)))


def test_tasks_of_any_size_arrive_whole():
    tasks = [b"x" * size for size in (1, 9_000_000, 0, 8_000_000, 5, 20_000_000, 100_000, 2)]
    assert list(Processes(2).map(bytes, tasks)) == tasks


def test_few_tasks_start_no_workers():
    assert set(Processes(2).map(os.readlink, ["/proc/self"] * 3)) == {str(os.getpid())}
    assert str(os.getpid()) not in set(Processes(2).map(os.readlink, ["/proc/self"] * 9))


def test_each_worker_sees_the_journal_up_to_its_task():
    journal = []

    def tasks():
        for number in range(100):
            journal.append(-number)
            yield number

    assert list(Processes(2, journal).map(partial(getitem, journal), tasks())) == list(range(0, -100, -1))


def test_the_first_fault_in_task_order_wins():
    def tasks():
        yield from ["1", "2", "3", "4", "five"]
        raise KeyError

    with pytest.raises(ValueError, match="five"):
        list(Processes(2).map(int, tasks()))


def test_a_killed_worker_is_reported():
    with pytest.raises(WorkerLost, match="killed by signal 9"):
        list(Processes(2).map(signal.raise_signal, [signal.SIGKILL] * 9))
