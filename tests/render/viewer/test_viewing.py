import re

import orjson
import pytest

from mmtrace.exporter import read_proof
from mmtrace.render import viewer
from mmtrace.reorder import POLICIES, SEARCHES, Dag, PolicyError, merge_duplicates, reorder


def data(page):
    return orjson.loads(re.search(r'<script id="data" type="application/json">(.*?)</script>', page)[1])


def test_every_policy_is_on_the_page_with_its_own_order(ladder):
    page = viewer(ladder, policy="last-succ, random", seed=7)
    orders = data(page)["orders"]
    assert set(orders) >= {*POLICIES, *SEARCHES, "su,cumul-su", "last-succ,random"}
    assert re.findall(r'<option value="([^"]*)"[^>]* selected>', page) == ["last-succ,random"]
    for policy, shown in orders.items():
        assert shown["order"] == reorder(ladder.dag, policy, seed=7).order


def test_an_unknown_policy_is_refused(mp2):
    with pytest.raises(PolicyError):
        viewer(mp2, policy="best")


def test_unicode_needs_the_database(mp2, demo):
    assert data(viewer(mp2))["unicode"] is None
    assert data(viewer(mp2, database=demo))["unicode"][2] == "⊢ (φ → (ψ → χ))"


def test_the_stack_replay_follows_merged_steps(ladder):
    ladder.dag = merge_duplicates(ladder.dag)
    moves = data(viewer(ladder))["moves"]
    assert [ladder.dag.exprs[vertex] for vertex, _, _ in moves] == [
        state.expr for state in ladder.stack_states()
    ]
    assert moves[0] == moves[1] == [0, 0, False]


def test_events_that_do_not_fit_the_dag_are_left_out(ladder):
    ladder.dag = Dag([[], [0]])
    assert data(viewer(ladder))["moves"] == []


def test_no_symbol_can_end_a_script(hostile_database):
    page = viewer(read_proof(hostile_database, ".."), database=hostile_database)
    assert page.count("</script>") == 2 and "<!--" not in page
    assert '|- </script> <!-- & " \\ % <b> a' in data(page)["ascii"]
