import re

import orjson
import pytest

import mmtrace
from mmtrace.exporter import read_proof
from mmtrace.render import viewer
from mmtrace.render.comments import Comments
from mmtrace.render.viewer.records import statement_record
from mmtrace.reorder import POLICIES, SEARCHES, Dag, PolicyError, merge_duplicates, reorder

KEYS = ["description", "hypotheses", "expr", "variables"]


def data(page):
    return orjson.loads(re.search(r'<script id="data" type="application/json">(.*?)</script>', page)[1])


def test_every_policy_is_on_the_page_with_its_own_order(ladder):
    page = viewer(ladder, policy="last-succ, random", seed=7)
    orders = data(page)["orders"]
    assert set(orders) >= {*POLICIES, *SEARCHES, "su,cumul-su", "last-succ,random"}
    assert data(page)["policy"] == "last-succ,random"
    for policy, shown in orders.items():
        assert shown["order"] == reorder(ladder.dag, policy, seed=7).order


def test_an_unknown_policy_is_refused(mp2):
    with pytest.raises(PolicyError):
        viewer(mp2, policy="best")


def test_unicode_needs_the_database(mp2, demo):
    assert data(viewer(mp2))["notation"]["glyphs"] == []
    assert ["->", [[" → ", ""]]] in data(viewer(mp2, database=demo))["notation"]["glyphs"]


def test_the_stack_replay_follows_merged_steps(ladder):
    ladder.dag = merge_duplicates(ladder.dag)
    moves = data(viewer(ladder))["moves"]
    assert [ladder.dag.exprs[vertex] for vertex, _, _ in moves] == [
        state.expr for state in ladder.stack_states()
    ]
    assert moves[0] == moves[1] == [0, 0, False]


@pytest.mark.parametrize("level", ["full", "essential"])
def test_a_trace_gives_the_cited_statements_and_the_substitutions(demo, tmp_path, level):
    mmtrace.export(demo, tmp_path / "trace.jsonl", level=level)
    for label in ("ladder", "vacuous2"):
        ours = data(viewer(read_proof(demo, label), database=demo))
        logged = data(viewer(read_proof(tmp_path / "trace.jsonl", label), database=demo))
        assert [shown["statement"].pop("status") for shown in (ours, logged)] == ["verified", "unchecked"]
        assert [shown["statement"].pop("checked") for shown in (ours, logged)] == [True, False]
        for shown in (ours, logged):  # a trace has pairs where a database has groups
            for record in (*shown["cited"], shown["statement"]):
                record["disjoint"] = set(" ".join(record["disjoint"]).split())
        assert logged == ours and (label == "ladder" or ours["cited"][0]["disjoint"] == {"x", "ph"})
        for record in ours["cited"]:
            described = statement_record(
                demo.frame(record["label"]), Comments(demo).description(record["label"])
            )
            assert [record[key] for key in KEYS] == orjson.loads(
                orjson.dumps([described[key] for key in KEYS])
            )


@pytest.mark.parametrize("change", [lambda dag: dag, merge_duplicates])
def test_each_substitution_makes_its_step(ladder, change):
    ladder.dag = change(ladder.dag)
    shown = data(viewer(ladder))
    cited = {record["label"]: record for record in shown["cited"]}
    assert set(cited) == {"chain", "mp-under", "explode"}
    for label, formula, terms in zip(shown["labels"], shown["formulas"], shown["substitutions"], strict=True):
        if label in cited:
            values = dict(
                zip(cited[label]["variables"], (shown["terms"][term] for term in terms), strict=True)
            )
            assert " ".join(values.get(each, each) for each in cited[label]["expr"].split()) == formula


def test_events_that_do_not_fit_the_dag_are_left_out(ladder):
    ladder.dag = Dag([[], [0]])
    assert data(viewer(ladder))["moves"] == []


def test_no_symbol_can_end_a_script(hostile_database):
    page = viewer(read_proof(hostile_database, ".."), database=hostile_database)
    assert page.count("</script>") == 2 and "<!--" not in page
    assert '|- </script> <!-- & " \\ % <b> a' in data(page)["formulas"]
