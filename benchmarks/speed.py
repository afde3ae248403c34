"""Each job's time as a ratio to `metamath`'s: python -m benchmarks.speed [DB] [--runs N]"""

import argparse
import compileall
import gc
import shutil
import statistics
import tempfile
import time
from pathlib import Path

from benchmarks.peer import MMTRACE, SET_MM, Command, peak_megabytes, print_table, reference, seconds
from mmtrace import verifier
from mmtrace.exporter import open_source
from mmtrace.reorder import POLICIES, linearise

CHAINS = ("su,cumul-su", "su,cumul-pred", "su,num-succ")


def interpreted_copy(folder: Path) -> dict[str, str]:
    """The environment in which the installed package runs without its compiled modules."""
    installed = Path(verifier.__file__).parent.parent
    shutil.copytree(installed, folder / "mmtrace", ignore=shutil.ignore_patterns("*.so", "*.pyd"))
    compileall.compile_dir(folder, quiet=1)
    return {"PYTHONPATH": str(folder)}


def time_commands(database: Path, theorem: str, runs: int, folder: Path) -> None:
    trace = folder / "trace.jsonl.zst"
    export: Command = [*MMTRACE, "export", database, "-o", trace]
    heuristic = ["--policy", "su,cumul-su", "--format", "csv"]
    commands: dict[str, Command] = {
        "`metamath`, which is T": reference(database),
        "`verify`": [*MMTRACE, "verify", database],
        "`verify --jobs 1`": [*MMTRACE, "verify", database, "--jobs", "1"],
        "`verify`, interpreted": [*MMTRACE, "verify", database],
        "`export`, full level, to `.zst`": export,
        "`export --jobs 1`": [*export, "--jobs", "1"],
        "`validate` of that trace": [*MMTRACE, "validate", trace],
        "`replay` of that trace": [*MMTRACE, "replay", trace],
        f"`reorder {' '.join(heuristic)}`": [*MMTRACE, "reorder", database, *heuristic],
        f"`export -t {theorem}` (nearly all start-up and parsing)": [
            *MMTRACE,
            "export",
            database,
            "-t",
            theorem,
        ],
        "`report`": [*MMTRACE, "report", database, "-o", folder / "report"],
        "`--help`": [*MMTRACE, "--help"],
    }
    interpreted = interpreted_copy(folder / "interpreted")
    # Round by round, so that a slow spell of the machine falls on every command alike.
    rounds = [
        [
            seconds(command, interpreted if "interpreted" in name else None)
            for name, command in commands.items()
        ]
        for _ in range(runs)
    ]
    medians = dict(zip(commands, map(statistics.median, zip(*rounds, strict=True)), strict=True))
    unit = next(iter(medians.values()))
    print_table(
        ["job", "seconds", "T"], [[name, f"{s:.2f}", f"{s / unit:.2f}"] for name, s in medians.items()]
    )
    ours, theirs = peak_megabytes(export), peak_megabytes(reference(database))
    rows = [["`metamath`", f"{theirs:.0f}", "1.00"], ["full `export`", f"{ours:.0f}", f"{ours / theirs:.2f}"]]
    print_table(["peak memory, all processes", "MB (PSS)", "over `metamath`"], rows)


def time_policies(database: Path, runs: int) -> None:
    gc.disable()  # or its passes over the stored DAGs would be timed
    dags = [proof.dag for proof in open_source(database).proofs()]
    vertices, edges = sum(map(len, dags)), sum(dag.edges for dag in dags)
    rows = []
    for policy in (*POLICIES[1:], *CHAINS):
        times = []
        for _ in range(runs):
            start = time.perf_counter_ns()
            for dag in dags:
                linearise(dag, policy)
            times.append(time.perf_counter_ns() - start)
        median = statistics.median(times)
        rows.append([f"`{policy}`", f"{median / vertices:.0f}", f"{median / max(edges, 1):.0f}"])
    print_table(["policy", "ns per vertex", "ns per edge"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("database", nargs="?", type=Path, default=SET_MM)
    parser.add_argument("--runs", type=int, default=3)
    arguments = parser.parse_args()
    theorems = verifier.load(arguments.database).theorems()
    with tempfile.TemporaryDirectory() as folder:
        theorem = "prmunb" if "prmunb" in theorems else theorems[-1]
        time_commands(arguments.database, theorem, arguments.runs, Path(folder))
    time_policies(arguments.database, arguments.runs)


if __name__ == "__main__":
    main()
