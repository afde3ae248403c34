"""On a trace too, the packed engine gives the plain machine's very result or hands the work over."""

import os
import random
import re
from collections import Counter

import pytest
from engines import assert_engines_agree, on_trace
from samples import BASE
from support import DEMO, FIXTURES, debian

import mmtrace
from mmtrace.importer.trace.records import TraceRecords
from mmtrace.verifier import parse

ODD = r"""$c " \ \" "} },{ {"op":"pop" $. odd $a t " \ \" "} },{ {"op":"pop" \ $.
sharp $a t a # b $. ${ $d a b c $. p $p |- a # [ b " \ \" "} },{ {"op":"pop" \ ] $= ta tb odd pair apart $. $}
${ h $e |- a $. drop $a |- o $. $}
${ $d a b $. dummy $p |- o $= ta tb sharp ta tb apart drop $. $}
"""
CASES = [
    "bracket-name.jsonl",
    "ill-typed.jsonl",
    "long-window.jsonl.zst",
    "repeated-key.jsonl",
    "saved-by-duckdb.jsonl",
]


@pytest.fixture
def parsed(monkeypatch):
    """The proofs whose events the plain reader parses."""
    seen, proof = [], TraceRecords.proof
    monkeypatch.setattr(TraceRecords, "proof", lambda *given: seen.append(given[1]) or proof(*given))
    return seen


def trace_of(database, path, **options):
    mmtrace.export(database, path, **options)
    return path.read_bytes()


@pytest.mark.parametrize("descriptions", [False, True])
def test_our_own_lines_need_no_parser(tmp_path, parsed, descriptions):
    for database in (DEMO, parse(BASE + ODD)):
        trace_of(database, tmp_path / "t", descriptions=descriptions)
        assert mmtrace.replay(tmp_path / "t", engine="packed").status == "verified"
        assert mmtrace.replay(tmp_path / "t", database=database, engine="packed").status == "verified"
        assert not parsed
        assert_engines_agree(on_trace, tmp_path / "t")
        parsed.clear()


def test_nor_do_essential_ones(tmp_path, parsed):
    for database in (DEMO, parse(BASE + ODD)):
        trace_of(database, tmp_path / "t", level="essential")
        assert mmtrace.replay(tmp_path / "t", engine="packed").status == "verified"
        assert not parsed
        assert_engines_agree(on_trace, tmp_path / "t")
        parsed.clear()


def test_only_the_bad_proofs_are_parsed(tmp_path, parsed):
    proofs = "hole $p t o $= ? $. bad $p t o $= ta $. p $p t [ o o ] $= hole bad pair $."
    trace_of(parse(BASE + proofs), tmp_path / "t")
    assert mmtrace.replay(tmp_path / "t", engine="packed").verified == 1
    assert parsed == ["hole", "bad"]


@pytest.mark.parametrize(
    "path", [*FIXTURES.glob("released/trace-*"), *(FIXTURES / "cases" / name for name in CASES)], ids=str
)
def test_kept_traces(path):
    assert_engines_agree(on_trace, path)


def damaged(trace, rng):
    """Mostly in ways that keep a line compact, which the packed engine must then see through itself."""
    lines = trace.splitlines(True)
    index = rng.randrange(1, len(lines) - 1)
    pieces = [
        rb'(?<=:")[^"]*',
        rb'(?<=[ "])[^ "{}:,]+(?=[ "])',
        rb"\d+",
        rb"\{[^{}]*\},?",
        rb'\["[^\]]*\],?',
        rb"(?s).",
    ]
    pattern = rng.choice(pieces)
    spots = list(re.finditer(pattern, lines[index]))
    if not spots or rng.random() < 0.05:
        other = rng.randrange(1, len(lines) - 1)
        lines[index], lines[other] = lines[other], lines[index]
        return b"".join(lines)
    spot = rng.choice(spots[: rng.choice([12, len(spots)])])
    other = rng.choice(re.findall(pattern, rng.choice([lines[index], trace])))
    new = rng.choice([other, other, other, b"", other + spot[0], b"%d" % (2**32 + 1), b"\\", b"\0"])
    if rng.random() < 0.3:  # throughout the line, so that it stays true to itself
        lines[index] = lines[index].replace(spot[0], new) if spot[0] else lines[index]
    else:
        lines[index] = lines[index][: spot.start()] + new + lines[index][spot.end() :]
    return b"".join(lines)


@pytest.mark.parametrize("level", ["full", "essential"])
@pytest.mark.slow
def test_damaged_traces(tmp_path, level):
    """MUTANTS=20000 sets how many, and `-s` shows the tally."""
    path = tmp_path / "t.jsonl"
    databases = [mmtrace.load(DEMO), parse(BASE + ODD), parse(BASE + ODD)]
    traces = [trace_of(database, path, level=level) for database in databases]
    tally = Counter()
    for number in range(int(os.environ.get("MUTANTS", "150"))):
        path.write_bytes(damaged(traces[number % 3], random.Random(number)))
        verdict = assert_engines_agree(
            on_trace, path, database=databases[number % 3] if number % 4 == 0 else None
        )
        tally[verdict["diagnostics"][0].code if verdict["diagnostics"] else "verified"] += 1
    print(tally)
    assert len(tally) > 8


@pytest.mark.slow
@pytest.mark.parametrize("name", ["hol.mm", "ql.mm", "nf.mm", "iset.mm", "miu.mm", "big-unifier.mm"])
def test_debian_database(name, tmp_path, parsed):
    mmtrace.export(debian(name), tmp_path / "t.zst")
    assert mmtrace.replay(tmp_path / "t.zst", engine="packed").status == "verified"
    assert not parsed
    assert_engines_agree(on_trace, tmp_path / "t.zst")
