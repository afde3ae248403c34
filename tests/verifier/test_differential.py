"""Our verdict on a mutant is `metamath`'s. MUTANTS=20000 sets how many, and `-s` shows the tally."""

import os
from collections import Counter

import mutants
import pytest
from samples import BASE, judge


def past_the_z_rule(text, folder):
    """`metamath` stops at such a Z, and so says nothing of the rest. It is asked again without it."""
    try:
        (folder / "plain.mm").write_text(mutants.with_plain_saves(text))
    except IndexError:  # a number that nothing was saved for
        return "failed"
    return mutants.reference(folder / "plain.mm")


@pytest.mark.parametrize(
    ("proof", "verdict"),
    [
        ("AZCB", "verified"),
        ("AZCZDBB", "failed"),
        ("AZC", "failed"),
        ("AZDB", "failed"),
        ("AZ?B", "incomplete"),
        ("?ZCB", "incomplete"),
    ],
)
def test_a_proof_with_a_z_that_metamath_refuses_is_still_judged(tmp_path, proof, verdict):
    text = BASE + f"p $p t [ a a ] $= ( pair ) {proof} $.\n"
    assert judge(text).status == past_the_z_rule(text, tmp_path) == verdict


@pytest.mark.slow
def test_verdicts_agree_with_metamaths(tmp_path):
    seeds = mutants.seeds()
    tally = Counter()
    for number in range(int(os.environ.get("MUTANTS", "400"))):
        text = mutants.mutant(seeds, number)
        (tmp_path / "mutant.mm").write_text(text)
        ours, theirs = judge(text).status, mutants.reference(tmp_path / "mutant.mm")
        if theirs == mutants.Z_RULE:
            theirs = past_the_z_rule(text, tmp_path)
            tally["judged with plain saves"] += 1
        assert ours == theirs, f"mutant {number}:\n{text[:3000]}"
        tally[ours, theirs] += 1
    print(tally)
    assert tally["verified", "verified"] > 10 and tally["failed", "failed"] > 100
