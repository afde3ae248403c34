import csv

import orjson

from mmtrace.render import ORDER_CSV_HEADER, order_line, order_row
from mmtrace.reorder import Dag, reorder
from mmtrace.verifier import printable


def row(dag, policy):
    [found] = csv.DictReader([ORDER_CSV_HEADER, order_row(dag, reorder(dag, policy))], strict=True)
    return found


def test_the_line_of_a_search(mp2):
    assert order_line(mp2.dag, reorder(mp2.dag)) == (
        b'{"theorem":"mp2","policy":"min-cost","tree":true,"premises":[[],[],[],[1,2],[0,3]],"order":[1,2,3,0,4],'
        b'"original":{"space":3,"cumulative_cost":9,"mean_index_distance":2.0,"adjacency_rate":0.5},'
        b'"reordered":{"space":2,"cumulative_cost":7,"mean_index_distance":1.5,"adjacency_rate":0.5},'
        b'"lower_bound":7,"optimal":true,"status":"verified","checked":false}\n'
    )


def test_a_policy_claims_no_bound(mp2):
    assert not {"lower_bound", "optimal"} & set(orjson.loads(order_line(mp2.dag, reorder(mp2.dag, "su"))))


def test_a_row_fits_its_header(mp2):
    found = row(mp2.dag, "su,cumul-su")
    assert "|".join(found.values()) == "mp2|5|4|true|3|9|2.0|0.5|2|7|1.5|0.5|||su,cumul-su|verified"
    assert (found["original_cumulative_cost"], found["reordered_cumulative_cost"]) == ("9", "7")


def test_a_row_leaves_undefined_metrics_empty():
    found = row(Dag([[]], theorem="null"), "min-space")
    assert (found["theorem"], found["original_adjacency_rate"], found["optimal"]) == ("null", "", "true")


def test_a_row_keeps_hostile_text(hostile):
    cell = row(Dag([[]], theorem=hostile), "su")["theorem"]
    assert cell.removeprefix("'") == printable(hostile) and cell.lstrip()[0] not in "=+-@"
