"""The index of a `.zst` trace says where to look, and nothing more."""

import json
import random
import struct
import subprocess
from itertools import combinations

import pytest
import zstandard
from samples import BASE
from support import DEMO, FIXTURES, program

import mmtrace
from mmtrace.exporter import open_source, trace
from mmtrace.importer.trace.index import MARK, index_frame, indexed_excerpt
from mmtrace.runtime.inputs import InputFile
from mmtrace.verifier import Limits


@pytest.fixture
def path(tmp_path, monkeypatch):
    monkeypatch.setattr(trace, "FRAME_SIZE", 3000)
    mmtrace.export(DEMO, tmp_path / "t.jsonl.zst", descriptions=True)
    return tmp_path / "t.jsonl.zst"


@pytest.fixture
def scans(monkeypatch):
    """Grows each time that a trace is read from its start."""
    seen, read = [], InputFile.long_lines
    monkeypatch.setattr(InputFile, "long_lines", lambda *arguments: seen.append(1) or read(*arguments))
    return seen


def parts(path):
    """The data frames, and the labels in each."""
    frames, _, index = path.read_bytes().rpartition(MARK)
    return frames[:-8], [row.split() for row in index.decode().splitlines()]


def all_of(proof):
    frame = proof.frame  # a trace has the pairs of a $d, where a database has the group
    pairs = {frozenset(pair) for group in frame.disjoint for pair in combinations(group, 2)}
    return proof.dag, frame._replace(disjoint=pairs), proof.description, proof.status, list(proof.events())


TRUE = {proof.theorem: all_of(proof) for proof in mmtrace.proofs(DEMO)}


def test_each_proof_is_found_with_no_scan(path, scans):
    assert len(parts(path)[1]) > 8
    assert {label: all_of(mmtrace.read_proof(path, label)) for label in TRUE} == TRUE
    with open_source(path) as source:
        assert all_of(mmtrace.read_proof(source, "ladder")) == TRUE["ladder"]
    assert [each.theorem for each in mmtrace.proofs(path, ["ladder", "mp2"])] == ["mp2", "ladder"]
    assert not scans


def test_a_diagnostic_has_the_line_that_a_scan_gives(tmp_path):
    (tmp_path / "x.mm").write_text(BASE + "good $p t o $= zero $. hole $p t s o $= ? succ $.")
    lines = []
    for name in ("t.zst", "t.gz"):
        mmtrace.export(tmp_path / "x.mm", tmp_path / name)
        with open_source(tmp_path / name, mmtrace.verifier.Selection(["hole"])) as source:
            assert len(list(source.proofs())) == 1
            lines += [each.line for each in source.verdict.diagnostics]
    assert lines == [9, 9]


def test_a_trace_without_an_index_still_works(path, scans):
    path.write_bytes(parts(path)[0])
    assert all_of(mmtrace.read_proof(path, "ladder")) == TRUE["ladder"] and scans


def test_a_wrong_index_gives_no_wrong_proof(path, tmp_path):
    frames, rows = parts(path)
    rng = random.Random(1)
    labels = [label for row in rows for label in row]
    for number in range(40):
        wrong = [row.copy() for row in rows]
        for _ in range(rng.randrange(1, 4)):
            row = rng.choice(wrong)
            at = rng.randrange(len(row) + 1)
            row[at : at + rng.randrange(2)] = rng.sample(labels, rng.randrange(3))
        other = tmp_path / f"{number}.zst"
        other.write_bytes(frames + index_frame(wrong[: len(wrong) - (number % 10 == 0)]))
        for label in rng.sample(sorted(TRUE), 3):
            assert all_of(mmtrace.read_proof(other, label)) == TRUE[label]


def test_an_index_cannot_lead_to_a_frame_that_other_readers_skip(path):
    frames, rows = parts(path)
    text = zstandard.ZstdDecompressor().stream_reader(frames, read_across_frames=True).read()
    [line] = [each for each in text.splitlines(True) if b'"theorem":"mp2"' in each]
    hidden = zstandard.compress(line.replace(b"|- ch", b"|- ph"))
    rows = [[label for label in row if label != "mp2"] for row in rows]
    path.write_bytes(
        frames + struct.pack("<II", 0x184D2A50, len(hidden)) + hidden + index_frame([*rows, ["mp2"]])
    )
    assert all_of(mmtrace.read_proof(path, "mp2")) == TRUE["mp2"]


def test_a_frame_that_starts_inside_a_line_is_not_taken_for_a_record():
    forged = FIXTURES / "cases/index-forged.jsonl.zst"
    assert mmtrace.replay(forged).status == "verified"
    assert mmtrace.read_proof(forged, "th").dag.exprs == ["|- R z y x"]


@pytest.mark.parametrize("between", [[], [b""]], ids=["next frame", "after an empty frame"])
@pytest.mark.parametrize("end", [b"", b"\n"], ids=["open end", "closed end"])
def test_nor_is_a_forged_statement_of_what_a_proof_cites(tmp_path, between, end):
    mmtrace.export(DEMO, tmp_path / "t.jsonl", "mp2")
    header, *records, proof, footer = (tmp_path / "t.jsonl").read_bytes().splitlines(True)
    [true] = [line for line in records if b'"label":"ax-mp"' in line]
    forged = true.replace(b'"essential"', b'"floating"').rstrip() + end
    records.remove(true)
    frames = [header, b"".join(records) + true[:-2] + b',"note":', *between, forged, b"}\n", proof, footer]
    labels = [json.loads(line)["label"] for line in records]
    rows = [[], labels, *([] for _ in between), ["ax-mp"], [], ["mp2"], []]
    path = tmp_path / "t.zst"
    path.write_bytes(b"".join(map(zstandard.compress, frames)) + index_frame(rows))
    assert indexed_excerpt(path, ["mp2"], Limits()) is None


def test_replay_reads_the_whole_trace(path, scans):
    assert mmtrace.replay(path, "mp2").verified == 1 and scans


def test_other_readers_pass_over_it(path, tmp_path):
    import duckdb
    import pandas

    mmtrace.export(DEMO, tmp_path / "t.jsonl", descriptions=True)
    text = (tmp_path / "t.jsonl").read_bytes()
    assert subprocess.run([program("zstd"), "-dc", path], capture_output=True, check=True).stdout == text
    assert len(pandas.read_json(path, lines=True)) == text.count(b"\n")
    assert duckdb.sql(f"SELECT count(*) FROM '{path}'").fetchall() == [(text.count(b"\n"),)]
