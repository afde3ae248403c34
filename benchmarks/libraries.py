"""The cost of asking what rests on what: python -m benchmarks.libraries [DB] [--runs N] [--resave]"""

import argparse
import re
import statistics
import subprocess
import tempfile
from pathlib import Path

import mmtrace
from benchmarks.peer import MMTRACE, SET_MM, Command, print_table, reference, seconds

COMMENT_OR_PROOF = re.compile(r"(?s)\$\(.*?\$\)|(\$=.*?\$\.)")
STRIDE = 10  # every tenth theorem gets a directive
AVOIDED = 4  # labels in each


def with_directives(path: Path, folder: Path) -> Path:
    """A copy in which each directive names the last axioms before its theorem that it does not rest on."""
    database = mmtrace.load(path)
    axioms = [label for label in database.axioms() if database.frame(label).expr.startswith("|-")]
    rank = {label: place for place, label in enumerate(axioms)}
    comments = []
    for found in mmtrace.uses(database, database.theorems()[::STRIDE]):
        latest = max((rank.get(label, 0) for label in found.axioms), default=0)
        used = set(found.axioms)
        unused = [label for label in axioms[: latest + AVOIDED + 1] if label not in used]
        if avoided := " ".join(f"'{label}'" for label in unused[-AVOIDED:]):
            comments.append(f"$( $j usage '{found.theorem}' avoids {avoided}; $)\n")
    copy = folder / "usage.mm"
    copy.write_bytes(path.read_bytes() + "".join(comments).encode())
    return copy


def time_commands(path: Path, runs: int, folder: Path) -> None:
    marked = with_directives(path, folder)
    database = mmtrace.load(path)
    deepest = max(mmtrace.uses(database, database.theorems()[::100]), key=lambda each: len(each.theorems))
    select = ["-t", deepest.theorem]
    commands: dict[str, Command] = {
        "`metamath`, which is T": reference(path),
        "`verify`": [*MMTRACE, "verify", marked],
        "`verify --verify-usage`": [*MMTRACE, "verify", marked, "--verify-usage"],
        f"`uses -t {deepest.theorem} --to`": [*MMTRACE, "uses", path, *select, "--to", deepest.axioms[0]],
        f"`export -t {deepest.theorem} --format mm`": [*MMTRACE, "export", path, *select, "--format", "mm"],
    }
    rounds = [list(map(seconds, commands.values())) for _ in range(runs)]
    unit = statistics.median(each[0] for each in rounds)
    rows = []
    for name, times in zip(commands, zip(*rounds, strict=True), strict=True):
        median = statistics.median(times)
        rows.append([name, f"{median:.2f}", f"{median / unit:.2f}", f"{max(times) / unit:.2f}"])
    print_table(["job", "seconds", "T", "slowest run, T"], rows)
    print(f"\n{deepest.theorem} rests on {len(deepest.theorems):,} theorems.")


def proofs_in(path: Path) -> list[str]:
    return list(filter(None, COMMENT_OR_PROOF.findall(path.read_text())))


def count_resaved(path: Path, folder: Path) -> None:
    """Blank every proof, write it back from its step rows, and let `metamath` save it again."""
    blank = COMMENT_OR_PROOF.sub(lambda found: "$= ? $." if found[1] else found[0], path.read_text())
    (folder / "blank.mm").write_text(blank)
    rows = folder / "rows.jsonl.zst"
    mmtrace.export(path, rows, format="steps", jobs=None)
    mmtrace.export(rows, folder / "ours.mm", format="mm", database=folder / "blank.mm", jobs=None)
    script = ["read ours.mm", "save proof */compressed/fast", "write source theirs.mm", "exit"]
    subprocess.run([reference(path)[0], *script], cwd=folder, capture_output=True, check=True)
    ours, theirs = proofs_in(folder / "ours.mm"), proofs_in(folder / "theirs.mm")
    changed = sum(first != second for first, second in zip(ours, theirs, strict=True))
    same = sum(first == second for first, second in zip(ours, proofs_in(path), strict=True))
    header = ["database", "proofs written", "changed by `metamath`", "equal to the authors' bytes"]
    print_table(header, [[path.name, f"{len(ours):,}", f"{changed:,}", f"{same:,}"]])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("database", nargs="?", type=Path, default=SET_MM)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument(
        "--resave", action="store_true", help="compare written proofs with metamath's instead"
    )
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        if arguments.resave:
            count_resaved(arguments.database.resolve(), Path(folder))
        else:
            time_commands(arguments.database, arguments.runs, Path(folder))


if __name__ == "__main__":
    main()
