import pytest
from support import DEMO

from mmtrace.exporter import open_source
from mmtrace.verifier import Selection, UsageError, load, verify


@pytest.mark.parametrize(
    ("selection", "labels"),
    [
        (Selection(("chain*", "mp2")), ["mp2", "chain", "chain3"]),
        (Selection(begin="ladder"), ["ladder", "vacuous2", "self"]),
        (Selection(begin="ax-k", stop="distribute.1"), ["mp2", "weaken"]),
        (Selection(("chain*",), stop="swap"), ["chain"]),
    ],
)
def test_selection(selection, labels):
    assert [proof.theorem for proof in open_source(DEMO, selection).proofs()] == labels


@pytest.mark.parametrize(
    ("selection", "message"),
    [
        (Selection(("mp2", "lader")), "no theorem 'lader'; did you mean 'ladder'"),
        (Selection(("MP2",)), "did you mean 'mp2'"),
        (Selection(("z*",)), "no theorem 'z\\*'"),
        (Selection(begin="weakn"), "no label 'weakn'; did you mean 'weaken'"),
        (Selection(stop="swop"), "did you mean 'swap'"),
        (Selection(("ax-mp",)), "has no proof"),
        (Selection(("mp2",), begin="swap"), "not between"),
        (Selection(begin="swap", stop="mp2"), "no proof from"),
    ],
)
def test_a_selection_that_finds_nothing_is_an_error(selection, message):
    with pytest.raises(UsageError, match=message):
        verify(load(DEMO), selection)
