"""The cost of bringing proofs back, over `metamath`'s time: python -m benchmarks.replay [DB] [--runs N]"""

import argparse
import statistics
import tempfile
import time
from itertools import groupby
from pathlib import Path

import orjson

import mmtrace
from benchmarks.peer import MMTRACE, SET_MM, Command, print_table, reference, seconds

NEEDED = ("theorem", "step", "label", "premises", "expr")
SAMPLE = 2000  # proofs, evenly spaced


def bare_rows(database: Path, folder: Path) -> Path:
    """Step rows without their substitutions."""
    whole, bare = folder / "whole.jsonl", folder / "rows.jsonl"
    mmtrace.export(database, whole, format="steps", jobs=None)
    with whole.open("rb") as lines, bare.open("wb") as output:
        for row in map(orjson.loads, lines):
            output.write(orjson.dumps({key: row[key] for key in NEEDED}, option=orjson.OPT_APPEND_NEWLINE))
    whole.unlink()
    return bare


def time_commands(database: Path, rows: Path, runs: int, folder: Path) -> float:
    """Print the table, and give T."""
    trace = folder / "essential.jsonl.zst"
    mmtrace.export(database, trace, level="essential", jobs=None)
    commands: dict[str, Command] = {
        "`metamath`, which is T": reference(database),
        "`replay` of the essential trace": [*MMTRACE, "replay", trace],
        "`export --format mm` of that trace": [*MMTRACE, "export", trace, "--format", "mm"],
        "`replay` of step rows without substitutions": [*MMTRACE, "replay", rows, "--database", database],
    }
    rounds = [list(map(seconds, commands.values())) for _ in range(runs)]
    medians = list(map(statistics.median, zip(*rounds, strict=True)))
    table = [[name, f"{s:.2f}", f"{s / medians[0]:.2f}"] for name, s in zip(commands, medians, strict=True)]
    print_table(["job", "seconds", "T"], table)
    return float(medians[0])


def time_single_proofs(path: Path, rows: Path, unit: float) -> None:
    database = mmtrace.load(path)
    stride = max(1, len(database.theorems()) // SAMPLE)
    times: list[float] = []
    with rows.open("rb") as lines:
        proofs = groupby(map(orjson.loads, lines), lambda row: row["theorem"])
        for number, (theorem, group) in enumerate(proofs):
            if number % stride == 0:
                steps = list(group)
                start = time.perf_counter()
                result = mmtrace.check_steps(database, theorem, steps)
                times.append(time.perf_counter() - start)
                if result.status != "verified":
                    raise SystemExit(f"{theorem} is {result.status}")
    later = sorted(times[1:] or times)
    figures = {
        "the first call": times[0],
        "median": statistics.median(later),
        "mean": statistics.mean(later),
        "99th percentile": later[len(later) * 99 // 100],
        "the slowest": later[-1],
    }
    print_table(
        [f"`check_steps`, {len(times):,} proofs", "ms", "thousandths of T"],
        [[name, f"{s * 1000:.2f}", f"{s * 1000 / unit:.2f}"] for name, s in figures.items()],
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("database", nargs="?", type=Path, default=SET_MM)
    parser.add_argument("--runs", type=int, default=3)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        rows = bare_rows(arguments.database, Path(folder))
        unit = time_commands(arguments.database, rows, arguments.runs, Path(folder))
        time_single_proofs(arguments.database, rows, unit)


if __name__ == "__main__":
    main()
