"""How many drafts `check` finishes, and how fast: the figures of docs/check.md.

    python -m benchmarks.check [PART...] [--every N]

The parts are formulas, left-out, drafts, process and logics; all run by default. If the variable MMJ2 names
mmj2's jar file, its batch unifier gets the same proofs as the part `formulas`.
"""

import argparse
import os
import random
import re
import statistics
import subprocess
import tempfile
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import mmtrace
from benchmarks.peer import (
    MMTRACE,
    SET_MM,
    peak_megabytes,
    print_table,
    reference,
    reference_seconds,
    seconds,
)
from mmtrace import Attempt, Database, Proof

DRAFTS = Path(__file__).parent / "drafts"
PARTS = ("formulas", "left-out", "drafts", "process", "logics")
Row = Sequence[str]
Timed = tuple[Attempt, float]


def drafts(name: str) -> dict[str, str]:
    """Each file holds many drafts, with a line `# name` before each."""
    pieces = re.split(r"(?m)^# (\S+)\n", (DRAFTS / f"{name}.txt").read_text())
    return dict(zip(pieces[1::2], pieces[2::2], strict=True))


def sample(database: Database, every: int) -> list[Proof]:
    proofs = (mmtrace.read_proof(database, label) for label in database.theorems()[::every])
    return [proof for proof in proofs if proof.status == "verified"]


def rows(proof: Proof, without: int = -1) -> list[dict[str, Any]]:
    """The formulas of a proof, with no labels and no premises."""
    exprs = proof.dag.exprs or []
    kept = [vertex for vertex in proof.dag.original if vertex != without]
    return [{"theorem": proof.theorem, "step": at, "expr": exprs[each]} for at, each in enumerate(kept, 1)]


def timed(database: Database, draft: Any) -> Timed:
    start = time.perf_counter()
    [attempt] = mmtrace.check(database, draft).attempts
    return attempt, time.perf_counter() - start


def accepted(path: Path, attempts: list[Attempt], are_new: bool) -> int:
    """How many of the verified attempts `metamath` accepts: all, or else the benchmark stops."""
    verified = [each for each in attempts if each.status == "verified"]
    text = path.read_text()
    if are_new:
        text += "".join(
            re.sub(r"\bdraft\b", f"draft{at}", each.text or "") for at, each in enumerate(verified)
        )
    else:
        proofs = {each.theorem: each.proof for each in verified}
        uncommented = re.sub(r"(?s)\$\(\s.*?\$\)", " ", text)
        text = re.sub(
            r"(?<!\S)(\S++)(\s++\$p\s[^$]*+\$=)([^$]*+)",
            lambda found: f"{found[1]}{found[2]} {proofs.get(found[1], found[3])} ",
            uncommented,
        )
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "all.mm").write_text(text)
        said = subprocess.run(reference(Path(folder) / "all.mm"), capture_output=True, text=True).stdout
    if "?Error" in said or "All proofs" not in said:
        raise SystemExit(f"metamath refuses a proof:\n{said}")
    return len(verified)


def from_formulas(database: Database, proofs: list[Proof]) -> list[Timed]:
    """Each is checked twice, and timed the second time, when the index has grown to fit it."""
    for proof in proofs:
        timed(database, rows(proof))
    return [timed(database, rows(proof)) for proof in proofs]


def one_left_out(database: Database, proofs: list[Proof]) -> list[Timed]:
    """In each proof of up to 100 steps, one step that is used once and is no hypothesis."""
    results = []
    for proof in (each for each in proofs if len(each.dag) <= 100):
        uses = Counter(premise for cited in proof.dag.citations for premise in cited)
        hypotheses = {each.label for each in proof.frame.hypotheses} if proof.frame else set()
        labels = proof.dag.labels or []
        once = [vertex for vertex, count in uses.items() if count == 1 and labels[vertex] not in hypotheses]
        if once:
            results.append(timed(database, rows(proof, random.Random(proof.theorem).choice(sorted(once)))))
    return results


def summary(name: str, results: list[Timed], unit: float) -> Row:
    """Lengths are of the steps that the verified proofs use, hypotheses included."""
    verified = [attempt for attempt, _ in results if attempt.status == "verified"]
    times = [each / unit for _, each in results]
    length = f"{statistics.mean(map(used_steps, verified)):.1f}" if verified else ""
    share = f"{len(verified):,} of {len(results):,}"
    return [name, share, length, f"{statistics.median(times):.4f}", f"{max(times):.3f}"]


def used_steps(attempt: Attempt) -> int:
    used = {attempt.steps[-1].step}
    for step in reversed(attempt.steps):
        if step.step in used:
            used.update(step.premises)
    return len(used)


def loaded(parts: Sequence[str], every: int, unit: float) -> Iterator[Row]:
    database = mmtrace.load(SET_MM)
    proofs = sample(database, every) if {"formulas", "left-out"} & set(parts) else []
    if "formulas" in parts:
        results = from_formulas(database, proofs)
        accepted(SET_MM, [attempt for attempt, _ in results], False)
        yield summary(f"every {every}th proof, from its formulas", results, unit)
        if "MMJ2" in os.environ:
            yield mmj2(Path(os.environ["MMJ2"]), proofs, unit)
    if "left-out" in parts:
        yield summary("the same, with a step left out", one_left_out(database, proofs), unit)
    if "drafts" in parts:
        attempts = []
        for name in ("careful", "outlines", "tuning", "held-out", "false"):
            results = [timed(database, text) for text in drafts(name).values()]
            attempts += [attempt for attempt, _ in results]
            yield summary(f"{name}.txt", results, unit)
        accepted(SET_MM, attempts, True)
        hopeless = [text.strip().rpartition("\n")[2] for text in drafts("false").values()]
        yield summary("one false line", [timed(database, line) for line in hopeless], unit)


def mmj2(jar: Path, proofs: list[Proof], unit: float) -> Row:
    """The time to load set.mm is taken off. Only the mean of the rest is known."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "all.mmp").write_text("".join(map(worksheet, proofs)))
        settings = f"MacrosEnabled,no\nLoadFile,{SET_MM}\nParse,*\nProofAsstUnifySearchExclude,dummylink\n"
        times, said = [], ""
        for count in ("1", "*"):
            test = f"ProofAsstBatchTest,{count},{folder / 'all.mmp'},un-unified,Correct,Print\n"
            (folder / "RunParms.txt").write_text(settings + test)
            start = time.perf_counter()
            command = ["java", "-Xmx2g", "-jar", str(jar), "RunParms.txt", "n", name, name]
            said = subprocess.run(command, capture_output=True, text=True, cwd=folder).stdout
            times.append(time.perf_counter() - start)
    mean = (times[1] - times[0]) / len(proofs) / unit
    finished = len(re.findall(r"(?m)^\$=", said))
    return ["the same, by mmj2", f"{finished:,} of {len(proofs):,}", "", f"mean {mean:.4f}", ""]


def worksheet(proof: Proof) -> str:
    assert proof.frame is not None
    hypotheses = [each for each in proof.frame.hypotheses if each.kind == "essential"]
    lines = [f"h{at}::{each.label} {each.expr}" for at, each in enumerate(hypotheses, 1)]
    stated = {proof.frame.expr, *(each.expr for each in hypotheses)}
    steps = dict.fromkeys(row["expr"] for row in rows(proof) if row["expr"] not in stated)
    lines += [f"!d{at}:: {expr}" for at, expr in enumerate(steps)] + [f"!qed:: {proof.frame.expr}"]
    return "\n".join([f"$( <MM> <PROOF_ASST> THEOREM={proof.theorem} LOC_AFTER=?", *lines, "$)\n"])


def processes(unit: float) -> Iterator[Row]:
    """Of the outlines, every third is run."""
    with tempfile.TemporaryDirectory() as folder:
        for name, stride in (("careful", 2), ("outlines", 3)):
            commands = []
            for label, text in list(drafts(name).items())[::stride]:
                path = Path(folder) / f"{label}.txt"
                path.write_text(text)
                commands.append(
                    [*MMTRACE, "check", str(path), "--database", str(SET_MM), "--allow-incomplete"]
                )
            times = [seconds(command) / unit for command in commands]
            memory = peak_megabytes(commands[times.index(max(times))])
            yield [f"{name}.txt", f"{statistics.median(times):.2f}", f"{max(times):.2f}", f"{memory:.0f}"]


def logics(unit: float) -> Iterator[Row]:
    for name, every in (("iset.mm", 50), ("nf.mm", 50), ("ql.mm", 20), ("hol.mm", 3), ("miu.mm", 1)):
        path = SET_MM.with_name(name)
        database = mmtrace.load(path)
        proofs = sample(database, every)
        whole, lacking = from_formulas(database, proofs), one_left_out(database, proofs)
        for title, results in ((f"{name}, from formulas", whole), (f"{name}, with a step left out", lacking)):
            accepted(path, [attempt for attempt, _ in results], False)
            yield summary(title, results, unit)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("parts", nargs="*", metavar="PART")
    parser.add_argument("--every", type=int, default=100, help="take every Nth proof of set.mm")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"no such part: {' '.join(sorted(unknown))}")
    parts = arguments.parts or PARTS
    unit = reference_seconds(SET_MM, runs=1)
    print(f"T = {unit:.2f} s")
    header = ["verified", "mean steps", "median, T", "slowest, T"]
    print_table(["set.mm, loaded", *header], loaded(parts, arguments.every, unit))
    if "process" in parts:
        print_table(
            ["whole process", "median, T", "slowest, T", "memory of the slowest, MB"], processes(unit)
        )
    if "logics" in parts:
        print_table(["other databases, loaded", *header], logics(unit))


if __name__ == "__main__":
    main()
