from hypothesis import given
from hypothesis import strategies as st

from mmtrace.exporter.wrapping import wrap


@given(st.lists(st.sampled_from(["(", ")", "->", "ph", "{", "e.", "x" * 30]), min_size=1), st.integers(1, 60))
def test_wrapping_keeps_every_symbol_and_the_width(symbols, width):
    lines = wrap(" ".join(symbols), width)
    assert " ".join(lines).split() == symbols
    assert all(len(line) <= width or len(line.split()) == 1 for line in lines)
    assert all(line.startswith(" ") for line in lines[1:])


def test_a_line_breaks_before_the_outermost_connective():
    assert wrap("|- ( p e. Prime -> ( N e. ZZ -> -. p || ( N + 1 ) ) )", 44) == [
        "|- ( p e. Prime",
        "   -> ( N e. ZZ -> -. p || ( N + 1 ) ) )",
    ]
