"""The time that `check_steps` takes for one proof: python -m benchmarks.replay [DB] [--runs N]"""

import argparse
import statistics
import tempfile
import time
from itertools import groupby
from pathlib import Path

import orjson

import mmtrace
from benchmarks.inputs import write_bare_rows
from benchmarks.peer import SET_MM, print_table, reference_seconds

SAMPLE = 2000  # proofs, evenly spaced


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
        rows, bare = Path(folder, "rows.jsonl.zst"), Path(folder, "bare.jsonl")
        mmtrace.export(arguments.database, rows, format="steps", jobs=None)
        write_bare_rows(rows, bare)
        time_single_proofs(arguments.database, bare, reference_seconds(arguments.database, arguments.runs))


if __name__ == "__main__":
    main()
