"""Time the main commands beside `metamath`, and beside another install of mmtrace if one is named.

python -m benchmarks.commands [DB] [--runs N] [--release EXECUTABLE] [--knife EXECUTABLE] [--memory]
"""

import argparse
import statistics
import tempfile
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

from benchmarks.inputs import write_bare_rows
from benchmarks.peer import MMTRACE, SET_MM, Command, peak_megabytes, print_table, reference, seconds

ONE_CORE = "`verify --jobs 1`"


class Job(NamedTuple):
    name: str
    arguments: Command
    is_long: bool = False  # if so, it is run only once


def jobs_of(database: Path, inputs: Path, trace: Path) -> list[Job]:
    """Each install writes its own `trace`, and replays that."""
    heuristic = ["--policy", "su,cumul-su", "--format", "csv"]
    against: Command = ["--database", database]
    return [
        Job("`verify`", ["verify", database]),
        Job(ONE_CORE, ["verify", database, "--jobs", "1"]),
        Job("`export` to `.zst`", ["export", database, "-o", trace]),
        Job("`replay` of that trace", ["replay", trace]),
        Job(f"`reorder {' '.join(heuristic)}`", ["reorder", database, *heuristic]),
        Job("`replay` of the essential trace", ["replay", inputs / "essential.jsonl.zst"], True),
        Job("`replay` of step rows", ["replay", inputs / "rows.jsonl.zst", *against], True),
        Job("the same, without substitutions", ["replay", inputs / "bare.jsonl", *against], True),
    ]


def write_inputs(database: Path, folder: Path) -> None:
    seconds([*MMTRACE, "export", database, "--level", "essential", "-o", folder / "essential.jsonl.zst"])
    seconds([*MMTRACE, "export", database, "--format", "steps", "-o", folder / "rows.jsonl.zst"])
    write_bare_rows(folder / "rows.jsonl.zst", folder / "bare.jsonl")


def compare(database: Path, installs: dict[str, Command], knife: str | None, runs: int, memory: bool) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_inputs(database, folder)
        traces = {install: folder / f"{number}.jsonl.zst" for number, install in enumerate(installs)}
        jobs = {install: jobs_of(database, folder, trace) for install, trace in traces.items()}
        table = list(zip(*jobs.values(), strict=True))  # a row has the same job for each install
        times: dict[tuple[str, str], list[float]] = defaultdict(list)
        # Round by round, so that a slow spell of the machine falls on every command alike.
        for turn in range(runs):
            times["metamath", ""].append(seconds(reference(database)))
            if knife:
                times["knife", ""].append(seconds([knife, "--verify", database]))
            for row in table:
                for (install, start), job in zip(installs.items(), row, strict=True):
                    if turn == 0 or not job.is_long:
                        times[job.name, install].append(seconds([*start, *job.arguments]))
        print_times(times, [row[0].name for row in table], list(installs))
        sizes = [f"{trace.stat().st_size / 1e6:.1f}" for trace in traces.values()]
        print_table(["MB", *installs], [["the `.zst` trace", *sizes]])
        if memory:
            print_table(["peak MB (PSS), all processes", *installs], (peaks(row, installs) for row in table))


def print_times(times: dict[tuple[str, str], list[float]], names: list[str], installs: list[str]) -> None:
    median = {key: statistics.median(each) for key, each in times.items()}
    unit = median["metamath", ""]

    def cells(name: str, divisor: float) -> list[str]:
        return [
            f"{figure:.2f}"
            for key in ((name, install) for install in installs)
            for figure in (median[key], median[key] / divisor, max(times[key]) / divisor)
        ]

    rows = [[name, *cells(name, unit)] for name in names]
    print(f"\nT is {unit:.2f} s.")
    if ("knife", "") in median:
        print(f"metamath-knife takes {median['knife', '']:.2f} s, or {median['knife', ''] / unit:.2f} T.")
        rows.insert(
            2, ["the same, over metamath-knife's time in place of T", *cells(ONE_CORE, median["knife", ""])]
        )
    print_table(["job", *(each for name in installs for each in (f"{name}, s", "T", "slowest, T"))], rows)


def peaks(row: tuple[Job, ...], installs: dict[str, Command]) -> list[str]:
    commands = ([*start, *job.arguments] for start, job in zip(installs.values(), row, strict=True))
    return [row[0].name, *(f"{peak_megabytes(command):.0f}" for command in commands)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("database", nargs="?", type=Path, default=SET_MM)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--release", metavar="EXECUTABLE", help="the mmtrace command of another install")
    parser.add_argument("--knife", metavar="EXECUTABLE", help="a binary of metamath-knife")
    parser.add_argument("--memory", action="store_true", help="run each job once more, for its peak memory")
    arguments = parser.parse_args()
    installs: dict[str, Command] = {"this code": MMTRACE}
    if arguments.release:
        installs["the release"] = [arguments.release]
    compare(arguments.database, installs, arguments.knife, arguments.runs, arguments.memory)


if __name__ == "__main__":
    main()
