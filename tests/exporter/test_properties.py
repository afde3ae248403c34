"""Generate a valid database; then export, replay and reorder must all agree on it."""

import tempfile
from pathlib import Path

from hypothesis import given, settings
from hypothesis import strategies as st

from mmtrace.exporter import export, open_source, read_proof, replay, validate
from mmtrace.reorder import POLICIES, measure, reorder
from mmtrace.verifier import parse

ODD_SYMBOLS = st.text("<>&\"\\%'{}[]=@", min_size=1, max_size=4)


@st.composite
def derivations(draw):
    """Premise lists in which every step is used, with sharing and double citations."""
    premises = [[]]
    for step in range(1, draw(st.integers(1, 12))):
        premises.append(draw(st.lists(st.integers(0, step - 1), max_size=3)))
    used = {premise for cited in premises for premise in cited}
    return [*premises, [step for step in range(len(premises)) if step not in used]]


def database_for(premises, symbol):
    """Step `i` is the one rule that proves `|- x SYMBOL ci`; the packed proof shares what the steps share."""
    lines = [f"$c t |- {symbol} {' '.join(f'c{i}' for i in range(len(premises)))} $. $v x $. tx $f t x $."]
    for step, cited in enumerate(premises):
        hypotheses = " ".join(f"h{step}.{k} $e |- x {symbol} c{each} $." for k, each in enumerate(cited))
        lines.append(f"${{ {hypotheses} r{step} $a |- x {symbol} c{step} $. $}}")
    made = set()

    def proof(step):
        if step in made:
            return str(step)
        made.add(step)
        return " ".join(["tx", *map(proof, premises[step]), f"{step}:r{step}"])

    last = len(premises) - 1
    return parse("\n".join([*lines, f"goal $p |- x {symbol} c{last} $= {proof(last)} $."]))


@settings(max_examples=100, deadline=None, derandomize=True, database=None)
@given(
    derivations(), ODD_SYMBOLS, st.sampled_from(["full", "essential"]), st.sampled_from(["", ".gz", ".zst"])
)
def test_a_generated_proof_survives_the_pipeline(premises, symbol, level, suffix):
    database = database_for(premises, symbol)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "t" + suffix)
        assert export(database, path, level=level).verified == 1
        assert validate(path).diagnostics == []
        assert replay(path, database=database).status == "verified"
        [dag] = [proof.dag for proof in open_source(path).proofs()]
    steps = [int(label[1:]) for label in dag.labels]
    assert {steps[v]: [steps[u] for u in cited] for v, cited in enumerate(dag.citations)} == dict(
        enumerate(premises)
    )
    assert dag.exprs == [f"|- x {symbol} c{step}" for step in steps]


@settings(max_examples=100, deadline=None, derandomize=True, database=None)
@given(derivations())
def test_no_policy_beats_a_search_or_its_bound(premises):
    dag = read_proof(database_for(premises, "="), "goal").dag
    space, cost = reorder(dag, "min-space"), reorder(dag, "min-cost")
    for policy in set(POLICIES) - {"random"}:
        metrics = measure(dag, reorder(dag, policy).order)
        assert space.lower_bound <= space.reordered.space <= metrics.space
        assert cost.lower_bound <= cost.reordered.cumulative_cost <= metrics.cumulative_cost
