"""On step rows too, the packed engine gives the plain machine's very result or hands the work over."""

import os
import random

import pytest
from engines import ENGINES, assert_engines_agree, facts, on_trace
from grammars import random_grammar
from samples import BASE, exported, write_records
from support import DEMO

import mmtrace
from mmtrace.importer.replay.steps import StepsCheck
from mmtrace.verifier import parse

LOCAL = (
    BASE
    + """same $a t a = b $. ${ any.1 $e |- a = a $. any $a |- o $. $}
${ $v z $. tz $f t z $. p $p |- o $= tz tz refl any $. $}"""
)
ODD_VALUES = [
    None,
    True,
    0,
    1.0,
    2**63,
    "",
    "?",
    "ax-k\0",
    "|- ph\0",
    [],
    [1, 1],
    [True],
    {},
    {"ph": None},
    {"zz": "ph"},
]


def replays(path, source):
    return [facts(mmtrace.replay(path, database=parse(source, engine=engine))) for engine in ENGINES]


def without_substitutions(rows):
    return [{key: value for key, value in row.items() if key != "substitution"} for row in rows]


@pytest.mark.parametrize("source", [DEMO.read_text(), LOCAL], ids=["demo", "a local dummy"])
@pytest.mark.parametrize("strip", [list, without_substitutions])
def test_true_rows_are_not_handed_over(tmp_path, monkeypatch, source, strip):
    path = write_records(tmp_path / "t", strip(exported(tmp_path, source, format="steps")))
    plain = facts(mmtrace.replay(path, database=parse(source, engine="plain")))
    monkeypatch.delattr(StepsCheck, "check")
    assert facts(mmtrace.replay(path, database=parse(source, engine="packed"))) == plain
    assert plain["verified"] and not plain["diagnostics"]


@pytest.mark.slow
def test_damaged_rows(tmp_path):
    """MUTANTS=20000 sets how many."""
    source = DEMO.read_text()
    true = exported(tmp_path, source, format="steps")
    databases = [parse(source, engine=engine) for engine in ENGINES]
    failures = 0
    for number in range(int(os.environ.get("MUTANTS", "150"))):
        rng = random.Random(number)
        theorem = rng.choice(true)["theorem"]
        rows = [dict(row) for row in true if row["theorem"] == theorem]
        row, key = rng.choice(rows), rng.choice(["step", "label", "expr", "premises", "substitution"])
        row[key] = rng.choice([rng.choice(rows)[key], rng.choice(true)[key], rng.choice(ODD_VALUES)])
        rows += rng.choice([[], [], [], [row], [row | {"step": 99}]])
        path = write_records(tmp_path / "t", without_substitutions(rows) if number % 3 == 0 else rows)
        plain, packed = (facts(mmtrace.replay(path, database=database)) for database in databases)
        assert plain == packed, number
        failures += plain["failed"]
    assert failures > number // 3


@pytest.mark.slow
def test_odd_grammars(tmp_path):
    """Where a formula has several parses, the choice and the warning are the plain machine's."""
    for seed in range(int(os.environ.get("MUTANTS", "150")) // 10):
        source = random_grammar(random.Random(seed), seed % 3 == 0)
        rows = without_substitutions(exported(tmp_path, source, format="steps"))
        plain, packed = replays(write_records(tmp_path / "rows", rows), source)
        assert plain == packed, seed
        mmtrace.export(parse(source), tmp_path / "trace", level="essential")
        assert_engines_agree(on_trace, tmp_path / "trace")
