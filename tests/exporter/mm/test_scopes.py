"""Whatever frames a trace has, the written blocks give each assertion its own."""

import random

import pytest

from mmtrace.exporter.mm.standalone import Assertion, standalone
from mmtrace.verifier import Frame, Hypothesis, parse


def random_frame(rng, label):
    """Hypotheses come from a small stock in any order, as in no real database."""
    names = rng.sample("abcde", rng.randrange(5))
    floats = [
        Hypothesis(f"{name}{(t := rng.choice('ttu' if name < 'd' else 't'))}", "floating", f"{t} {name}")
        for name in names
    ]
    cut = rng.randrange(len(floats) + 1)
    hypotheses = []
    for floating, name in zip(floats[:cut], names, strict=False):
        hypotheses.append(floating)
        if rng.random() < 0.5:
            hypotheses.append(Hypothesis(f"h{name}", "essential", f"|- {name}"))
    disjoint = (tuple(names[:2]),) if cut > 1 and rng.random() < 0.3 else ()
    return Frame(label, " ".join(["|-", *names[:cut]]), tuple(hypotheses), disjoint, tuple(floats[cut:]))


@pytest.mark.parametrize("seed", range(40))
def test_random_frames(seed):
    rng = random.Random(seed)
    frames = [random_frame(rng, f"ax{number}") for number in range(30)]
    database = parse(standalone([Assertion(frame, True, None, None) for frame in frames], "x"))
    for frame in frames:
        written = database.frame(frame.label)
        assert (written.expr, written.disjoint) == (frame.expr, frame.disjoint)
        assert [each[1:] for each in written.hypotheses] == [each[1:] for each in frame.hypotheses]
