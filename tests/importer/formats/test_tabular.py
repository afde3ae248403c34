"""A substitution is read as an object, or as the list of pairs that tables prefer."""

import json

import jsonschema
import pytest
from support import DEMO, ROOT

import mmtrace

DATABASE = mmtrace.load(DEMO)


@pytest.fixture
def rows(tmp_path):
    mmtrace.export(DATABASE, tmp_path / "r.jsonl", "mp2", format="steps", substitution="pairs")
    return [json.loads(line) for line in (tmp_path / "r.jsonl").read_text().splitlines()]


@pytest.mark.parametrize("suffix", ["jsonl", "parquet"])
def test_pairs_come_back_as_the_same_rows(tmp_path, suffix):
    mmtrace.export(DATABASE, tmp_path / "direct.jsonl", format="steps")
    mmtrace.export(DATABASE, tmp_path / f"pairs.{suffix}", format="steps", substitution="pairs")
    mmtrace.export(tmp_path / f"pairs.{suffix}", tmp_path / "back.jsonl", format="steps", database=DATABASE)
    assert (tmp_path / "back.jsonl").read_text() == (tmp_path / "direct.jsonl").read_text()


def test_pairs_fit_the_published_schema(rows):
    assert rows[-1]["substitution"] == [{"key": "ph", "value": "ps"}, {"key": "ps", "value": "ch"}]
    jsonschema.validate(rows[-1], json.loads((ROOT / "schemas/steps.schema.json").read_text()))


@pytest.mark.parametrize(
    ("pairs", "status", "message"),
    [
        ([{"key": "ph"}, {"key": "ps", "value": None}], "verified", ""),
        ([{"key": "ph", "value": "ch"}], "failed", ""),
        ([{"key": "ph", "value": "ch"}, {"key": "ph", "value": "ps"}], "failed", "one value for each key"),
        ([{"value": "ps"}], "failed", "one value for each key"),
    ],
)
def test_pairs_are_checked(tmp_path, rows, pairs, status, message):
    rows[-1]["substitution"] = pairs
    (tmp_path / "r.jsonl").write_text("\n".join(map(json.dumps, rows)))
    verdict = mmtrace.replay(tmp_path / "r.jsonl", database=DATABASE)
    assert verdict.status == status and message in "".join(map(str, verdict.diagnostics))
