import statistics

import pytest
from hypothesis import given
from hypothesis import strategies as st

import mmtrace
from mmtrace.reconstruction.display.abbreviations import MOST_NAMES, abbreviate
from mmtrace.reconstruction.proofs import Proof
from mmtrace.reorder import Dag


def chain(exprs):
    return Proof(Dag([[], *([vertex] for vertex in range(len(exprs) - 1))], exprs=exprs))


def expanded(names, formulas):
    """A name that is used before its definition stays, and so fails the comparison."""
    meanings = {}

    def expand(formula):
        return " ".join(meanings.get(symbol, symbol) for symbol in formula.split(" "))

    for name, definition in names.definitions.items():
        meanings[name] = expand(definition)
    return [expand(formula) for formula in formulas]


def symbols(formulas):
    return sum(len(formula.split()) for formula in formulas)


def test_a_short_proof_gets_no_names(ladder):
    names = abbreviate(ladder)
    assert names.definitions == {} and names.shorten(ladder.dag.exprs) == ladder.dag.exprs


def test_a_name_is_never_a_symbol_of_a_generic_dag():
    exprs = [f"$A $$0 ( a b c d e f g h ) ( a b c d e f g h ) {n}" for n in range(20)]
    names = abbreviate(chain(exprs))
    assert names.shorten(exprs[:1]) == ["$A $$0 $$$A $$$A 0"]


TERMS = st.recursive(
    st.sampled_from(["a", "b c d", "$A", "", "e\nf", "( a b c d e f g )"]),
    lambda inner: st.lists(inner, min_size=2, max_size=4).map(lambda parts: f"( {' '.join(parts)} )"),
)


@given(st.lists(TERMS, min_size=1, max_size=6))
def test_names_expand_to_the_true_formulas(terms):
    exprs = [f"{left} {right}" for left in terms for right in terms] * 3
    names = abbreviate(chain(exprs))
    assert expanded(names, names.shorten(exprs)) == exprs


@pytest.mark.slow
def test_long_proofs_of_set_mm_lose_two_fifths_of_their_symbols(set_mm):
    savings = []
    for proof in mmtrace.proofs(set_mm, [*set_mm.theorems()[::25], "fouriersw"]):
        names, exprs = abbreviate(proof), proof.dag.exprs
        short = names.shorten(exprs)
        assert expanded(names, short) == exprs and len(names.definitions) <= MOST_NAMES
        if len(exprs) > 100:
            shown = symbols([*short, *names.definitions, *names.definitions.values()])
            savings.append(1 - shown / symbols(exprs))
    assert statistics.mean(savings) >= 0.4
