"""How time grows with ten times the input: python -m benchmarks.scaling"""

import statistics
import tempfile
from collections.abc import Callable
from pathlib import Path

from benchmarks import inputs
from benchmarks.peer import MMTRACE, Command, print_table, seconds

RUNS = 3
SHAPES: list[tuple[str, Callable[[int], str], int]] = [
    ("library, bytes", inputs.library, 41_000_000),
    ("chain, steps", inputs.chain, 100_000),
    ("wide proof, steps", inputs.wide, 100_000),
    ("nested blocks", inputs.nested, 10_000),
    ("variables in one `$d`", inputs.disjoint, 5_000),
]


def times(source: str, folder: Path) -> list[float]:
    database, trace = folder / "generated.mm", folder / "trace.zst"
    database.write_text(source)
    commands: list[Command] = [
        ["verify", database],
        ["export", database, "-o", trace],
        ["replay", trace],
        ["reorder", database, "--policy", "su,cumul-su", "--format", "csv"],
    ]
    return [statistics.median(seconds([*MMTRACE, *command]) for _ in range(RUNS)) for command in commands]


def main() -> None:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for name, generate, size in SHAPES:
            pairs = zip(
                times(generate(size), Path(folder)), times(generate(10 * size), Path(folder)), strict=True
            )
            cells = [f"{small:.2f} s, {large:.2f} s ({large / small:.1f}x)" for small, large in pairs]
            rows.append([f"{name}: {size:,} and {10 * size:,}", *cells])
    print_table(["input", "`verify`", "`export`", "`replay`", "`reorder`"], rows)


if __name__ == "__main__":
    main()
