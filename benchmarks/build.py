"""The time to build the wheel, beside that of another source tree: python -m benchmarks.build [OTHER]

Each build is `pip wheel` on a fresh copy, so it includes installing the build's own requirements.
"""

import argparse
import os
import resource
import shutil
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.peer import print_table, seconds

ROOT = Path(__file__).parent.parent


def fresh_copy(source: Path, folder: Path) -> Path:
    products = shutil.ignore_patterns(".*", "build", "dist", "demo", "node_modules", "*.egg-info")
    return shutil.copytree(source, folder, ignore=products)


def processor_seconds() -> float:
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    return used.ru_utime + used.ru_stime


def build(source: Path) -> tuple[float, float]:
    """Seconds by the clock and of processor time."""
    with tempfile.TemporaryDirectory() as output:
        before = processor_seconds()
        command = [sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", output]
        wall = seconds([*command, source], {"MMTRACE_COMPILE": "1"})
        [wheel] = Path(output).iterdir()
        with zipfile.ZipFile(wheel) as archive:
            if not any(name.endswith(".so") for name in archive.namelist()):
                raise SystemExit(f"{wheel.name} is not compiled, so its time would mean nothing")
        return wall, processor_seconds() - before


def builds(other: Path | None, folder: Path) -> Iterator[tuple[str, tuple[float, float]]]:
    if other:
        yield other.name, build(fresh_copy(other, folder / "other"))
    ours = fresh_copy(ROOT, folder / "ours")
    yield "this tree", build(ours)
    yield "again, with no compiled module changed", build(ours)


def rows(other: Path | None) -> Iterator[list[str]]:
    first = 0.0
    with tempfile.TemporaryDirectory() as folder:
        for name, (wall, processor) in builds(other, Path(folder)):
            first = first or wall
            yield [name, f"{wall:.0f}", f"{processor:.0f}", f"{wall / first:.0%}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", nargs="?", type=Path, help="the source folder of a release")
    header = [f"wheel, on {os.cpu_count()} cores", "seconds", "processor seconds", "of the first"]
    print_table(header, rows(parser.parse_args().other))


if __name__ == "__main__":
    main()
