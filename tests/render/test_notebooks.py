import pickle
from xml.etree import ElementTree

from support import DEMO

import mmtrace
from mmtrace.importer.formats.documents import Document
from mmtrace.reconstruction.proofs import Proof
from mmtrace.render import worksheet
from mmtrace.render.notebooks import table
from mmtrace.reorder import Dag, Reordering, reorder
from mmtrace.reorder.reordering import assess
from mmtrace.runtime.diagnostics import printable


def cells(html):
    return [[cell.text or "" for cell in row] for row in ElementTree.fromstring(html).find("table/tbody")]


def test_an_order_is_a_reordering_that_shows_as_a_table(mp2):
    for proof in (mmtrace.read_proof(DEMO, "mp2"), next(mmtrace.proofs(DEMO, "mp2"))):
        result, plain = proof.reorder(), reorder(mp2.dag)
        assert isinstance(result, Reordering) and result == plain and repr(result) == repr(plain)
        rows = cells(pickle.loads(pickle.dumps(result))._repr_html_())
        assert [row[5] for row in rows] == [mp2.dag.exprs[vertex] for vertex in plain.order]
        assert rows[2][:5] == ["3", "4", "1", "1, 2", "ax-mp"]
        assert list(proof.events()) == list(mp2.events())


def test_a_worksheet_stays_one(mp2, tmp_path):
    (tmp_path / "mp2.mmp").write_text(worksheet(mp2, reorder(mp2.dag)))
    proof = mmtrace.read_proof(tmp_path / "mp2.mmp", "mp2")
    assert isinstance(proof, Document) and len(cells(proof.reorder()._repr_html_())) == 5


def test_a_changed_order_falls_back_on_its_repr():
    assert mmtrace.read_proof(DEMO, "mp2").reorder()._replace(order=[])._repr_html_() is None


def test_a_claim_has_a_row_before_its_first_user(mp2):
    rows = cells(table(mp2, assess(mp2.dag, "black-white", [1, 2, 3, 4, 0])))
    assert rows[3][4:] == ["to be shown, at step 5", "|- ps"] and len(rows) == 6


def test_text_stays_text(hostile):
    proof = Proof(Dag([[]], theorem=hostile, labels=[hostile], exprs=[hostile]))
    assert cells(proof.reorder()._repr_html_())[0][4:] == [printable(hostile)] * 2
