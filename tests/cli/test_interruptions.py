"""Whatever stops a command, the earlier output stays, no process is left, and it says what happened."""

import os
import resource
import signal
import subprocess
import time

import psutil
import pytest
from samples import many_theorems
from support import COMMAND, DEMO, heed_ctrl_c, mmtrace


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "db.mm").write_text(many_theorems(60_000))
    (tmp_path / "out").write_text("earlier")
    return tmp_path


def assert_untouched(folder):
    assert sorted(path.name for path in folder.iterdir()) == ["db.mm", "out"]
    assert (folder / "out").read_text() == "earlier"


def exporting(folder):
    """An export in mid-flight, held there by stopping its workers."""
    command = [*COMMAND, "export", "db.mm", "-o", "out", "--jobs", "2"]
    process = psutil.Popen(
        command, cwd=folder, stderr=subprocess.PIPE, text=True, start_new_session=True, preexec_fn=heed_ctrl_c
    )
    while not any(path.stat().st_size > 10_000 for path in folder.glob(".out.*")):
        assert process.poll() is None
        time.sleep(0.002)
    workers = process.children()
    for worker in workers:
        worker.suspend()
    assert len(workers) == 2
    return process, workers


@pytest.mark.parametrize(
    ("stop", "code", "said"),
    [
        (lambda process, workers: os.killpg(process.pid, signal.SIGINT), 130, "interrupted"),
        (lambda process, workers: process.terminate(), 143, "interrupted"),
        (lambda process, workers: workers[0].kill(), 2, "a worker process was killed by signal 9"),
    ],
    ids=["ctrl-c", "terminated", "worker killed"],
)
def test_a_stopped_export(folder, stop, code, said):
    process, workers = exporting(folder)
    stop(process, workers)
    message = process.communicate(timeout=60)[1]
    assert (process.returncode, message.count("\n")) == (code, 1)
    assert said in message
    assert not any(worker.is_running() for worker in workers)
    assert_untouched(folder)


def test_workers_end_when_their_parent_is_killed(folder):
    process, workers = exporting(folder)
    for worker in workers:
        worker.resume()
    process.kill()
    # The workers share this pipe, so it closes only when they too have ended.
    assert process.communicate(timeout=60)[1] == ""
    assert (folder / "out").read_text() == "earlier"


def test_a_disk_that_fills_up(folder):
    def quota():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))

    result = mmtrace("export", "db.mm", "-o", "out", cwd=folder, preexec_fn=quota)
    assert (result.returncode, result.stderr) == (2, "mmtrace: error: out: File too large\n")
    assert_untouched(folder)


@pytest.mark.parametrize("command", ["export", "dag", "reorder", "verify"])
def test_a_full_standard_output(command):
    with open("/dev/full", "wb") as full:
        result = subprocess.run([*COMMAND, command, DEMO], stdout=full, stderr=subprocess.PIPE, text=True)
    assert (result.returncode, result.stderr.count("\n")) == (2, 1)
    assert "No space left" in result.stderr


def test_a_closed_pipe_ends_quietly(folder):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*COMMAND, "export", "db.mm"], cwd=folder, **pipes) as process:
        assert process.stdout.readline().startswith(b'{"record":"header"')
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


def test_devices_and_pipes_are_written_in_place(tmp_path):
    expected = mmtrace("export", DEMO).stdout
    assert mmtrace("export", DEMO, "-o", "/dev/stdout").stdout == expected
    (tmp_path / "log").write_text("earlier\n")
    with (tmp_path / "log").open("a") as log:
        subprocess.run([*COMMAND, "export", DEMO, "-o", "/dev/stdout"], stdout=log, check=True)
    assert (tmp_path / "log").read_text() == "earlier\n" + expected
    os.mkfifo(tmp_path / "pipe")
    with subprocess.Popen([*COMMAND, "export", DEMO, "-o", tmp_path / "pipe"]):
        assert (tmp_path / "pipe").read_text() == expected
