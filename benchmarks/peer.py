"""Whole-process measurements, and the reference that every time is divided by."""

import os
import shutil
import statistics
import subprocess
import sys
import time
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import chain
from pathlib import Path

import psutil

SET_MM = Path("/usr/share/metamath/databases/set.mm")
MMTRACE = [sys.executable, "-m", "mmtrace.cli"]
Command = Sequence[str | Path]


def seconds(command: Command, environment: dict[str, str] | None = None) -> float:
    """The wall time of one run, which must succeed."""
    start = time.perf_counter()
    subprocess.run(command, capture_output=True, check=True, env=os.environ | (environment or {}))
    return time.perf_counter() - start


def reference(database: Path) -> Command:
    metamath = shutil.which("metamath")
    if metamath is None:
        raise SystemExit(
            "The benchmarks need the metamath program: apt-get install metamath metamath-databases"
        )
    return [metamath, f'read "{database}"', "verify proof *", "exit"]


def reference_seconds(database: str | Path, runs: int = 3) -> float:
    """T: the median time that `metamath` takes to read and verify `database`."""
    return statistics.median(seconds(reference(Path(database))) for _ in range(runs))


def peak_megabytes(command: Command, interval: float = 0.02) -> float:
    """The largest sum of proportional set sizes over its processes, sampled each `interval` seconds."""
    process = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    peak = 0
    while process.poll() is None:
        with suppress(psutil.Error):
            family = [process, *process.children(recursive=True)]
            peak = max(peak, sum(member.memory_full_info().pss for member in family))
        time.sleep(interval)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    return peak / 1e6


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Print each row as soon as `rows` yields it."""
    print()
    for row in chain([header, ["---"] + ["---:"] * (len(header) - 1)], rows):
        print(f"| {' | '.join(row)} |", flush=True)
