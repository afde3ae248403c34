import subprocess

import pytest
from support import program

import mmtrace


@pytest.fixture
def attempt(demo):
    """A function from a draft to its one attempt, by default against demo.mm."""

    def check(draft, theorem=None, database=demo, effort="quick", **options):
        [only] = mmtrace.check(database, draft, theorem, effort=effort, **options).attempts
        return only

    return check


@pytest.fixture
def metamath_accepts(tmp_path):
    def accepts(source):
        (tmp_path / "whole.mm").write_text(source)
        command = [program("metamath"), 'read "whole.mm"', "verify proof *", "exit"]
        said = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path).stdout
        return "?Error" not in said and "All proofs in the database were verified" in said

    return accepts


@pytest.fixture(autouse=True)
def small_budget(monkeypatch):
    """Giving up takes a whole budget, which is seconds in an interpreted install."""
    from mmtrace.importer.drafts.checking import BUDGETS

    monkeypatch.setitem(BUDGETS, "quick", 30_000)
