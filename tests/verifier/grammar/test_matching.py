"""A true proof is never called false for lack of its syntax steps, however odd the grammar."""

import random

import pytest
from grammars import TWO_SORTS, random_grammar
from samples import codes

from mmtrace import check_steps
from mmtrace.verifier import parse, verify


@pytest.mark.parametrize("repeats", [False, True])
def test_random_grammars(repeats, seeds=range(20)):
    for seed in seeds:
        database = parse(random_grammar(random.Random(seed), repeats))
        false = {each.theorem for each in verify(database).diagnostics}
        for theorem in set(database.theorems()) - false:
            step = {"step": 1, "label": "ax", "premises": [], "expr": database.frame(theorem).expr}
            result = check_steps(database, theorem, [step])
            if result.status != "verified":
                assert (repeats, result.status) == (True, "incomplete"), (seed, theorem, result.diagnostics)
                assert "typing-undecided" in codes(result), (seed, theorem)


def test_a_cut_that_may_be_typed_is_preferred_to_one_that_is_not():
    source = TWO_SORTS + "ta $a A a $. twice $a B b x0 x0 $. ax $a |- x0 y0 $. goal $p |- a b a a $= ? $."
    result = check_steps(
        parse(source), "goal", [{"step": 1, "label": "ax", "premises": [], "expr": "|- a b a a"}]
    )
    assert (result.status, codes(result)) == ("incomplete", ["typing-undecided"])
    assert "'b a a'" in result.diagnostics[0].message and "'twice'" in result.diagnostics[0].message
