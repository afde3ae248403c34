import re

import pytest

from mmtrace.exporter import read_proof
from mmtrace.render import RenderError, stack_table


def test_the_papers_table_for_mp2(mp2):
    rows = [line[1:-1] for line in stack_table(mp2).splitlines() if line.startswith("|")]
    assert [[cell.strip().removeprefix("|- ") for cell in re.split(r"\|(?!-)", row)] for row in rows] == [
        ["", "", "", "( ph -> ( ps -> ch ) )", "", ""],
        ["", "", "ph", "ph", "( ps -> ch )", ""],
        ["", "ps", "ps", "ps", "ps", "ch"],
        ["start", "1 mp2.2", "2 mp2.1", "3 mp2.3", "4 ax-mp", "5 ax-mp"],
    ]


def test_a_longer_proof_gets_a_row_for_each_move(ladder):
    text = stack_table(ladder)
    assert re.search(r"9 +mp-under +2 +1 +9 +\|- \( ph -> ch \)\n +4 +\(recall\) +2 +9 4 ", text)
    assert max(map(len, text.splitlines())) <= 100


def test_syntax_steps_on_request(mp2):
    assert "wff" not in stack_table(mp2)
    assert "wff ( ps -> ch )" in stack_table(mp2, syntax=True)


def test_symbols_stay_text(hostile_database):
    assert '|- </script> <!-- & " \\ % <b> a' in stack_table(read_proof(hostile_database, ".."))


def test_a_proof_without_events_is_refused(mp2):
    with pytest.raises(RenderError, match="mp2 comes without stack events"):
        stack_table(mp2.without_events())
