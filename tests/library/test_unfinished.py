"""An incomplete proof is no result, and a fault in a database spoils only what rests on it."""

import csv
import json

import pytest
from support import FIXTURES, mmtrace

from mmtrace.exporter import open_source, read_proof
from mmtrace.render import gain, listing, report, summary
from mmtrace.verifier import InputError

CASES = FIXTURES / "cases"
MASKED = CASES / "masked.mm"


@pytest.mark.parametrize(
    "through", [None, "dag", "export", "reorder --format jsonl", "export --format mmverify"]
)
def test_orders_have_a_status(through):
    source = mmtrace(*through.split(), MASKED).stdout if through else MASKED.read_text()
    result = mmtrace("reorder", "-", "--format", "csv", input=source)
    statuses = [row[-1] for row in csv.reader(result.stdout.splitlines())]
    assert (statuses, result.returncode) == (["status", "verified", *["incomplete"] * 3], 3)


def test_a_summary_counts_them_apart():
    gains = [gain(proof.dag, proof.reorder()) for proof in open_source(MASKED).proofs()]
    text = summary(gains)
    assert text.startswith("1 proof: 3 steps") and "3 incomplete proofs" in text and "for 1 proof (" in text
    assert summary(gains[1:]).startswith("No complete proofs")


def test_the_report_is_of_the_complete_ones():
    files = report(open_source(MASKED))
    assert [row.split(b",")[0] for row in files["proofs.csv"].splitlines()] == [b"theorem", b"weak"]
    assert b"Incomplete proofs, which are left out: 3" in files["index.html"]


def test_a_listing_ends_with_the_theorem_and_claims_no_optimum():
    proof = read_proof(CASES / "half-done.mm", "chain")
    text = listing(proof, proof.reorder())
    assert "cut      |- ( p => r )" in text and "optimal" not in text


def test_the_sound_proofs_of_a_faulty_database_are_served(tmp_path):
    path = tmp_path / "faulty.mm"
    path.write_text(MASKED.read_text() + "bad $a |- nonsense $. leans $p |- p $= bad $.")
    result = mmtrace("dag", path)
    assert result.returncode == 1 and "nonsense" in result.stderr
    assert [json.loads(line)["theorem"] for line in result.stdout.splitlines()] == [
        "weak",
        "held1",
        "held2",
        "held3",
    ]
    assert read_proof(path, "weak").status == "verified"
    with pytest.raises(InputError, match=r"(?s)leans: .*faulty statement.*nonsense"):
        read_proof(path, "leans")
