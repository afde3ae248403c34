import pytest

from mmtrace.render.text.columns import length


@pytest.mark.parametrize(
    ("text", "cells"),
    [("ph", 2), ("∀φ", 2), ("定理", 4), ("\uff21", 2), ("e\u0301", 1), ("\u1112\u1161\u11ab", 2), ("🙂", 2)],
)
def test_length_counts_terminal_cells(text, cells):
    assert length(text) == cells
