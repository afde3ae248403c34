"""A search can be resumed, or spread over a cluster, and its output stays the same."""

import json
import random
import signal
import subprocess
import sys
import time

import pytest
from support import COMMAND, DEMO, heed_ctrl_c, mmtrace

from mmtrace.exporter import open_source
from mmtrace.library import reordering as library

SEARCH = ["reorder", "dags.jsonl", "--format", "jsonl", "--effort", "quick"]


@pytest.fixture
def folder(tmp_path):
    rng = random.Random(1)
    lines = []
    for number in range(1200):
        premises = [[]] + [rng.sample(range(v), min(v, rng.randrange(3))) for v in range(1, 14)]
        premises.append(sorted(set(range(14)) - {u for cited in premises for u in cited}))
        lines.append(json.dumps({"theorem": f"t{number}", "premises": premises}) + "\n")
    (tmp_path / "dags.jsonl").write_text("".join(lines))
    return tmp_path


@pytest.mark.slow
def test_an_interrupted_search_resumes_to_the_same_output(folder):
    command = [*COMMAND, *SEARCH, "-o", "out", "--jobs", "1"]
    with subprocess.Popen(
        command, cwd=folder, stderr=subprocess.PIPE, text=True, preexec_fn=heed_ctrl_c
    ) as process:
        while not (folder / "out.resume").exists():
            assert process.poll() is None
            time.sleep(0.001)
        process.send_signal(signal.SIGINT)
        assert "add --resume" in process.stderr.read()
    assert not (folder / "out").exists()
    assert mmtrace(*SEARCH, "-o", "out", "--resume", cwd=folder).returncode == 0
    assert (folder / "out").read_text() == mmtrace(*SEARCH, cwd=folder).stdout
    assert not (folder / "out.resume").exists()


@pytest.mark.slow
def test_only_sound_results_of_the_same_search_are_reused(folder, monkeypatch):
    searched = []
    reorder = library.reorder
    monkeypatch.setattr(
        library, "reorder", lambda dag, **options: searched.append(dag) or reorder(dag, **options)
    )

    def search(policy):
        searched.clear()
        options = {"effort": "quick", "checkpoint": folder / "kept", "resume": True}
        return list(
            library.reorder_all(open_source(folder / "dags.jsonl"), lambda _, r: r, policy, **options)
        )

    first = search("min-cost")
    assert (search("min-cost"), len(searched)) == (first, 0)
    kept = (folder / "kept").read_text()
    (folder / "kept").write_text(kept.replace('"lower_bound":', '"lower_bound":1', 1)[:-9])
    assert (search("min-cost"), len(searched)) == (first, 2)
    search("min-space")
    assert len(searched) == 1200


@pytest.mark.parametrize(("policy", "code"), [("min-cost", 2), ("su", 0)])
def test_another_file_with_the_checkpoints_name_is_left_alone(folder, policy, code):
    (folder / "out.resume").write_text("curriculum vitae")
    assert mmtrace(*SEARCH, "-o", "out", "--policy", policy, cwd=folder).returncode == code
    assert (folder / "out.resume").read_text() == "curriculum vitae"


def test_resume_needs_an_output_file(folder):
    result = mmtrace(*SEARCH, "--resume", cwd=folder)
    assert result.returncode == 2 and "needs -o" in result.stderr


@pytest.mark.slow
def test_a_cluster_that_loses_a_worker_gives_the_same_output(folder):
    import psutil
    from distributed import Client, LocalCluster

    settings = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": "127.0.0.1:0"}
    settings["scheduler_kwargs"] = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=2, threads_per_worker=1, **settings) as cluster, Client(cluster) as client:
        pids = client.run(lambda: psutil.Process().pid)
        address, victim = next(iter(pids.items()))
        psutil.Process(victim).suspend()  # so that it surely holds unfinished tasks when it dies
        command = [*COMMAND, *SEARCH, "-o", "out", "--scheduler", cluster.scheduler_address]
        with subprocess.Popen(command, cwd=folder, stderr=subprocess.PIPE, text=True) as process:
            while not cluster.scheduler.workers[address].processing:
                assert process.poll() is None, process.stderr.read()
                time.sleep(0.01)
            psutil.Process(victim).kill()
            assert (process.communicate(timeout=300)[1], process.returncode) == ("", 0)
    assert (folder / "out").read_text() == mmtrace(*SEARCH, cwd=folder).stdout


@pytest.mark.parametrize("policy", ["no-worse", "black-white"])
def test_the_other_searches_resume_too(tmp_path, monkeypatch, policy):
    def search():
        options = {"effort": "quick", "checkpoint": str(tmp_path / "kept"), "resume": True}
        return list(library.reorder_all(open_source(DEMO), lambda _, result: result, policy, **options))

    first = search()
    monkeypatch.setattr(library, "reorder", lambda *_, **__: pytest.fail("searched again"))
    assert search() == first and len(first) == 14


@pytest.fixture
def scheduler():
    """A scheduler with no workers, in a process of its own, and its address."""
    command = [sys.executable, "-m", "distributed.cli.dask_scheduler", "--host", "127.0.0.1", "--port", "0"]
    command += ["--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            yield process, next(line.split()[-1] for line in process.stderr if "Scheduler at:" in line)
        finally:
            process.kill()


@pytest.mark.slow
@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGKILL])
def test_an_idle_cluster_and_a_lost_scheduler_take_a_line_each(folder, scheduler, ending):
    command = [*COMMAND, *SEARCH, "--scheduler", scheduler[1]]
    with subprocess.Popen(command, cwd=folder, stderr=subprocess.PIPE, text=True) as process:
        try:
            assert "has no workers" in process.stderr.readline()
            with pytest.raises(subprocess.TimeoutExpired):
                process.wait(1)
            scheduler[0].send_signal(ending)
            assert process.wait(60) == 2
            assert process.stderr.read() == f"mmtrace: error: lost the Dask scheduler at {scheduler[1]}\n"
        finally:
            process.kill()


@pytest.mark.slow
def test_the_other_searches_run_on_a_cluster(scheduler):
    command = [sys.executable, "-m", "distributed.cli.dask_worker", scheduler[1], "--host", "127.0.0.1"]
    command += ["--no-nanny", "--no-dashboard", "--dashboard-address", "127.0.0.1:0", "--nthreads", "1"]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as worker:
        try:
            for policy in ("no-worse", "black-white"):
                search = ["reorder", DEMO, "--format", "jsonl", "--policy", policy]
                result = mmtrace(*search, "--scheduler", scheduler[1], timeout=120)
                assert result.returncode == 0 and result.stdout == mmtrace(*search).stdout
        finally:
            worker.kill()
