"""A wrong argument gets one of our errors, and never a wrong result."""

import numpy as np
import pytest
from support import DEMO

from mmtrace import Dag, Proof, render
from mmtrace.exporter import open_source, read_proof
from mmtrace.reorder import PolicyError
from mmtrace.schemas import json_schema
from mmtrace.verifier import Limits, UsageError

OF_PROOF = [render.worksheet, render.listing, render.tstp]
OF_DAG = [render.order_line, render.order_row, render.gain]


@pytest.mark.parametrize("function", OF_PROOF + OF_DAG)
def test_another_proofs_reordering(function, mp2, demo, ladder):
    first = mp2 if function in OF_PROOF else mp2.dag
    for other in (ladder, read_proof(demo, "weaken"), read_proof(demo, "twice")):
        with pytest.raises(UsageError, match="no reordering of 'mp2'"):
            function(first, other.reorder("original"))
    with pytest.raises(UsageError, match="must be a Reordering, not list"):
        function(first, [0, 1, 2, 3, 4])
    with pytest.raises(UsageError, match=r"must be a (Proof|Dag), not"):
        function(mp2.dag if first is mp2 else mp2, mp2.reorder())


@pytest.mark.parametrize("function", OF_DAG)
def test_figures_must_be_those_of_the_dag(function, mp2):
    with pytest.raises(UsageError, match="its figures"):
        function(mp2.dag, mp2.reorder()._replace(order=[0, 1, 2, 3, 4]))


def test_an_order_may_be_an_array(mp2):
    best = mp2.reorder()
    array = best._replace(order=np.array(best.order))
    for function, first in ((render.order_line, mp2.dag), (render.listing, mp2), (render.worksheet, mp2)):
        assert function(first, array) == function(first, best)


CALLS = {
    "limit nesting": lambda db, proof: open_source(db, limits=Limits(nesting="5")),
    "selection": lambda db, proof: open_source(db, "mp2"),
    "jobs": lambda db, proof: open_source(db, jobs="all"),
    "prepare": lambda db, proof: list(open_source(db, prepare=len).proofs()),
    "a path": lambda db, proof: open_source(3),
    "function": lambda db, proof: open_source(db).map(None),
    "theorem": lambda db, proof: read_proof(db, ["mp2"]),
    "names 2 proofs": lambda db, proof: read_proof(db, "chain*"),
    "source": lambda db, proof: render.report(DEMO),
    "present": lambda db, proof: render.reorder_all(open_source(db), "min-cost"),
    "effort": lambda db, proof: render.reorder_all(open_source(db), max, effort="hard"),
    "checkpoint": lambda db, proof: render.reorder_all(open_source(db), max, resume=True),
    "editor": lambda db, proof: render.worksheet(proof, proof.reorder(), editor="lamp"),
    "width": lambda db, proof: render.listing(proof, proof.reorder(), width="wide"),
    "status": lambda db, proof: render.dag_line(proof.dag, status="done"),
    "dag": lambda db, proof: render.dot(proof),
    "number": lambda db, proof: render.graphml(proof.dag, [1]),
    "gains": lambda db, proof: render.summary([proof.reorder()]),
    "one policy": lambda db, proof: render.summary(
        render.gain(proof.dag, proof.reorder(p)) for p in ("su", "random")
    ),
    "proof": lambda db, proof: render.stack_table(proof.dag),
    "no format": lambda db, proof: json_schema("dags"),
}


@pytest.mark.parametrize("word", CALLS)
def test_the_message_names_the_argument(word, demo, mp2):
    with pytest.raises((UsageError, PolicyError), match=word):
        CALLS[word](demo, mp2)


def test_labels_that_are_numbers_are_shown_as_text():
    proof = Proof(Dag([[], [0]], labels=[71, 72]))
    assert "72" in render.dot(proof.dag) and "72" in render.listing(proof, proof.reorder())
