"""The recipes work on real databases, and not only on the demo."""

import doctest
import json
import re
import subprocess
import sys

import pytest
from support import ROOT, debian, program
from test_docs import commands

import mmtrace

PAGE = ROOT / "docs/recipes.md"

pytestmark = pytest.mark.slow


def scripts():
    """The Python blocks that are no sessions. They need the slow tests' packages, so test_docs skips them."""
    return [each for each in re.findall(r"(?ms)^```python\n(.*?)^```", PAGE.read_text()) if ">>>" not in each]


@pytest.fixture
def offline(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HF_HUB_OFFLINE", "1")
    monkeypatch.setenv("HF_HOME", str(tmp_path / "cache"))


def test_recipes(offline):
    database = debian("hol.mm")  # it has both f and F as variables
    proofs = list(mmtrace.proofs(database))
    largest = max(proofs, key=lambda proof: len(proof.dag)).theorem

    def adapted(text):
        text = text.replace("fixtures/demo.mm", str(database))
        return text.replace("ladder", largest).replace("mp2", largest)

    program("jq")
    for command in commands(PAGE):
        script = f'mmtrace() {{ "$0" -m mmtrace.cli "$@"; }}; set -o pipefail; {adapted(command)}'
        subprocess.run(["bash", "-c", script, sys.executable], check=True, capture_output=True)
    names = {}
    sessions = [example.source for example in doctest.DocTestParser().get_examples(PAGE.read_text())]
    for source in [*sessions, *scripts()]:
        exec(adapted(source), names)
    assert len(names["rows"]) == len(names["steps"]) == sum(len(proof.dag) for proof in proofs)
    assert len(names["space"]) == len(proofs)

    with open("pairs.jsonl") as file:
        rows = list(map(json.loads, file))
    assert names["dataset"].to_list() == names["table"].to_dicts() == rows
    assert names["polars"].read_parquet("pairs.parquet").to_dicts() == rows
    assert names["datasets"].Dataset.from_json("pairs.jsonl").to_list() == rows
    assert names["counts"]["len"].sum() == sum(len(row["substitution"]) for row in rows)
    assert len(names["short"]) == sum(len(proof.dag) for proof in proofs if len(proof.dag) <= 5)

    names["dataset"].to_json("datasets.jsonl")
    names["table"].write_parquet("polars.parquet")
    for saved in ("datasets.jsonl", "polars.parquet"):
        assert mmtrace.replay(saved, largest, database=database).verified == 1
