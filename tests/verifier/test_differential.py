"""Our verdict on a mutant is `metamath`'s. MUTANTS=20000 sets how many, and `-s` shows the tally."""

import os
from collections import Counter

import mutants
from samples import judge


def test_verdicts_agree_with_metamaths(tmp_path):
    seeds = mutants.seeds()
    tally = Counter()
    for number in range(int(os.environ.get("MUTANTS", "400"))):
        text = mutants.mutant(seeds, number)
        (tmp_path / "mutant.mm").write_text(text)
        ours, theirs = judge(text).status, mutants.reference(tmp_path / "mutant.mm")
        assert ours == theirs or theirs == mutants.Z_RULE, f"mutant {number}:\n{text[:3000]}"
        tally[ours, theirs] += 1
    print(tally)
    assert tally["verified", "verified"] > 10 and tally["failed", "failed"] > 100
