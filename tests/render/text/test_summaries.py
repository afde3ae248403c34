import pickle
import re

from mmtrace.render import gain, summary
from mmtrace.reorder import Dag, reorder

SHAPES = {"same": [[], [0]], "small": [[], [], [1], [0, 2]], "large": [[], [], [], [1, 2], [0, 3]]}


def gains(policy, shapes=SHAPES):
    dags = [Dag(premises, theorem=name) for name, premises in shapes.items()]
    return (pickle.loads(pickle.dumps(gain(dag, reorder(dag, policy)))) for dag in dags)


def test_totals_and_the_largest_gains():
    text = summary(gains("min-cost"))
    assert text.startswith("3 proofs: 11 steps, policy min-cost\n")
    assert re.search(r"space +1 +2 +0 +11.11% +0.00%\ncumulative cost +2 +1 +0 +12.96% +16.67%", text)
    assert "proved optimal for 3 proofs (100.0%)" in text
    assert re.search(r"large +5 +3 +2 +9 +7 +22.2%\nsmall +4 +2 +2 +6 +5 +16.7%\n\n", text)


def test_min_space_ranks_by_space():
    text = summary(gains("min-space"))
    assert "Largest gains in space" in text and "33.3%" in text and "small" not in text


def test_a_large_library_takes_one_screen():
    text = summary(gains("su", {f"t{number}": SHAPES["large"] for number in range(2000)}))
    assert "2,000 proofs" in text and "optimal" not in text and text.count("\n") < 30


def test_no_proofs():
    assert summary([]) == "No proofs to reorder.\n"


def test_hostile_names_stay_text(hostile_texts):
    text = summary(gains("su", dict.fromkeys(hostile_texts, SHAPES["large"])))
    assert text.replace("\n", "").isprintable() and r"\x1b[31mred" in text and "[bold red]" in text
