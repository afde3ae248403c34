"""The jobs that `commands.py` leaves out: python -m benchmarks.speed [DB] [--runs N]"""

import argparse
import compileall
import gc
import random
import re
import shutil
import statistics
import tempfile
import time
from pathlib import Path

import mmtrace
from benchmarks.peer import MMTRACE, SET_MM, Command, peak_megabytes, print_table, reference, seconds
from mmtrace import verifier
from mmtrace.exporter import open_source
from mmtrace.reorder import POLICIES, linearise

PARTS = 50
LOOK_UPS = 500
CHAINS = ("su,cumul-su", "su,cumul-pred", "su,num-succ")


def interpreted_copy(folder: Path) -> dict[str, str]:
    """The environment in which the installed package runs without its compiled modules."""
    installed = Path(verifier.__file__).parent.parent
    shutil.copytree(installed, folder / "mmtrace", ignore=shutil.ignore_patterns("*.so", "*.pyd"))
    compileall.compile_dir(folder, quiet=1)
    return {"PYTHONPATH": str(folder)}


def split_copy(database: Path, folder: Path) -> Path:
    """The same text in some PARTS included files, each cut after an outermost block."""
    pieces, start, depth = [], 0, 0
    text = database.read_bytes()
    for mark in re.finditer(rb"(?s)\$\(.*?\$\)|\$[{}]", text):
        depth += {b"${": 1, b"$}": -1}.get(mark[0], 0)
        if mark[0] == b"$}" and depth == 0 and mark.end() - start > len(text) // PARTS:
            pieces.append(text[start : mark.end()])
            start = mark.end()
    for number, piece in enumerate([*pieces, text[start:]]):
        (folder / f"part{number}.mm").write_bytes(piece)
    (folder / "split.mm").write_text("".join(f"$[ part{number}.mm $]\n" for number in range(len(pieces) + 1)))
    return folder / "split.mm"


def flawed_copy(database: Path, folder: Path) -> Path:
    """The same text, with a `?` for a proof near its middle."""
    text = database.read_bytes()
    proofs = [each for each in re.finditer(rb"(?s)\$\(.*?\$\)|\$=[^$]*", text) if each[0].startswith(b"$=")]
    start, end = proofs[len(proofs) // 2].span()
    (folder / "flawed.mm").write_bytes(text[:start] + b"$= ? " + text[end:])
    return folder / "flawed.mm"


def time_look_ups(database: Path, trace: Path, unit: float) -> None:
    loaded = mmtrace.load(database)
    labels = random.Random(0).choices(loaded.theorems(), k=LOOK_UPS)
    rows = []
    sources: dict[str, verifier.Database | Path] = {"a loaded database": loaded, "a trace": trace}
    for name, source in sources.items():
        times = []
        for label in labels:
            start = time.perf_counter()
            mmtrace.read_proof(source, label)
            times.append(time.perf_counter() - start)
        mean = statistics.fmean(times)
        rows.append([name, f"{1000 * mean:.2f}", f"{mean / unit:.5f}", f"{max(times) / unit:.5f}"])
    print_table(
        [f"`read_proof` of {LOOK_UPS} random theorems from", "mean, ms", "mean, T", "slowest, T"], rows
    )


def time_commands(database: Path, theorem: str, runs: int, folder: Path) -> None:
    trace = folder / "trace.jsonl.zst"
    export: Command = [*MMTRACE, "export", database, "-o", trace]
    essential = folder / "essential.jsonl.zst"
    seconds(export)
    seconds([*export[:-1], essential, "--level", "essential"])
    verify: Command = [*MMTRACE, "verify", database]
    split, flawed = split_copy(database, folder), flawed_copy(database, folder)
    commands: dict[str, Command] = {
        "`metamath`, which is T": reference(database),
        "`verify`, split into includes": [*MMTRACE, "verify", split],
        "`verify`, with an unfinished proof": [*MMTRACE, "verify", flawed, "--allow-incomplete"],
        "`verify --engine plain`": [*verify, "--engine", "plain"],
        "`verify`, interpreted": verify,
        "`export --format steps` to `.zst`": [*export[:-1], folder / "steps.jsonl.zst", "--format", "steps"],
        "`validate` of the full trace": [*MMTRACE, "validate", trace],
        "`export --format mm` of the essential trace": [*MMTRACE, "export", essential, "--format", "mm"],
        f"`reorder TRACE -t {theorem}`": [*MMTRACE, "reorder", trace, "-t", theorem],
        f"`export -t {theorem}`": [*MMTRACE, "export", database, "-t", theorem],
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
    times = dict(zip(commands, zip(*rounds, strict=True), strict=True))
    unit = statistics.median(next(iter(times.values())))
    rows = [
        [
            name,
            f"{statistics.median(each):.2f}",
            f"{statistics.median(each) / unit:.2f}",
            f"{max(each) / unit:.2f}",
        ]
        for name, each in times.items()
    ]
    print_table(["job", "seconds", "T", "slowest run, T"], rows)
    time_look_ups(database, trace, unit)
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
