"""The recipes work on real databases, and not only on the demo."""

import doctest
import subprocess
import sys

import pytest
from support import ROOT, debian, program
from test_docs import commands

from mmtrace.exporter import open_source

PAGE = ROOT / "docs/recipes.md"


@pytest.mark.parametrize("name", ["hol.mm", "miu.mm"])  # hol.mm has the variables f and F
def test_recipes(name, tmp_path, monkeypatch):
    proofs = list(open_source(debian(name)).proofs())
    largest = max(proofs, key=lambda proof: len(proof.dag)).theorem

    def adapted(text):
        return (
            text.replace("fixtures/demo.mm", str(debian(name)))
            .replace("ladder", largest)
            .replace("mp2", largest)
        )

    monkeypatch.chdir(tmp_path)
    program("jq")
    for command in commands(PAGE):
        script = f'mmtrace() {{ "$0" -m mmtrace.cli "$@"; }}; set -o pipefail; {adapted(command)}'
        subprocess.run(["bash", "-c", script, sys.executable], check=True, capture_output=True)
    names = {}
    for example in doctest.DocTestParser().get_examples(PAGE.read_text()):
        exec(adapted(example.source), names)
    assert len(names["rows"]) == len(names["steps"]) == sum(len(proof.dag) for proof in proofs)
    assert len(names["space"]) == len(proofs)
