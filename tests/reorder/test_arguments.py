"""What a caller may pass to the public names, and what they show of themselves."""

import inspect
import pickle
import pydoc

import numpy as np
import pytest

import mmtrace.reorder
from mmtrace.reorder import SEARCHES, Dag, DagError, PolicyError, Reordering, check_policy, linearise, reorder

PUBLIC = [value for value in map(vars(mmtrace.reorder).get, mmtrace.reorder.__all__) if callable(value)]
FUNCTIONS = {value: inspect.signature(value).parameters for value in PUBLIC if not inspect.isclass(value)}
MP2 = Dag([[], [], [], [1, 2], [0, 3]])


def taking(parameter):
    return pytest.mark.parametrize("function", [each for each in FUNCTIONS if parameter in FUNCTIONS[each]])


@pytest.mark.parametrize("value", PUBLIC)
def test_help_shows_a_docstring(value):
    first_line = value.__doc__.splitlines()[0]
    assert first_line.count(" ") > 4 and first_line in pydoc.render_doc(value)


def test_help_shows_the_methods_of_a_dag():
    assert "The same DAG with other weights" in pydoc.render_doc(Dag)


@pytest.mark.parametrize("value", PUBLIC)
def test_a_public_name_can_be_sent_to_a_worker(value):
    assert pickle.loads(pickle.dumps(value)) is value


@taking("dag")
@pytest.mark.parametrize("dag", [None, [[], [0]], "mp2"])
def test_what_is_no_dag_is_refused(function, dag):
    policy = {"policy": "su"} if function is linearise else {}
    with pytest.raises(DagError, match=f"dag must be a Dag, not {type(dag).__name__}"):
        function(dag=dag, **policy)


@taking("order")
@pytest.mark.parametrize(
    "order",
    [3, "01234", {0, 1, 2, 3, 4}, [0, 1, 2, 3, 4.0], [0, True, 2, 3, 4], [0, 1, 2, 3, 2**70], np.eye(5)],
)
def test_what_is_no_order_is_refused_at_once(function, order):
    with pytest.raises(DagError, match="the order"):
        function(MP2, order)


@taking("order")
@pytest.mark.parametrize("form", [np.array, lambda order: list(np.array(order, np.uint8)), tuple, iter])
def test_an_order_may_be_any_sequence_of_integers(function, form):
    results = [function(MP2, order) for order in [[1, 2, 3, 0, 4], form([1, 2, 3, 0, 4])]]
    one, two = (repr(result if isinstance(result, dict) else list(result)) for result in results)
    assert one == two


def test_a_dag_holds_plain_integers_whatever_it_was_given():
    premises = [np.array([], int), [np.int32(0)], np.array([0, 1, 0])]
    dag = Dag(premises, labels=np.array(["a", "b", "c"]), weights=np.array([1, 2, 3], np.uint8))
    assert dag == Dag([[], [0], [0, 1, 0]], labels=["a", "b", "c"], weights=[1, 2, 3])
    assert (
        repr([dag.citations, dag.premises, dag.weights])
        == "[[[], [0], [0, 1, 0]], [[], [0], [0, 1]], [1, 2, 3]]"
    )
    assert linearise(MP2, "random", seed=np.int64(7)) == linearise(MP2, "random", seed=7)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: check_policy(None), "policy must be a str"),
        (lambda: linearise(MP2, ["su", "cumul-su"]), "policy must be a str .*, not list"),
        (lambda: linearise(MP2, "random", seed="7"), "seed must be an integer, not str"),
        (lambda: reorder(MP2, seed=1.5), "seed must be an integer, not float"),
        (lambda: reorder(MP2, effort=["quick"]), "unknown effort of type list"),
    ],
)
def test_a_wrong_option_is_named(call, message):
    with pytest.raises(PolicyError, match=message):
        call()


@pytest.mark.parametrize("search", SEARCHES)
def test_a_result_shares_no_list_with_its_dag(search):
    dag = Dag([[], [0]])
    reorder(dag, search).order.clear()
    assert dag.original == [0, 1]


def test_a_reordering_has_a_short_repr_and_can_be_subclassed():
    class Mine(Reordering):
        pass

    class MyError(DagError, PolicyError):
        pass

    assert repr(Mine(*reorder(MP2))) == "<Mine 'min-cost' of 5 steps: space 3 to 2, cost 9 to 7, optimal>"
    assert repr(reorder(MP2, "su")) == "<Reordering 'su' of 5 steps: space 3 to 2, cost 9 to 7>"
    assert str(MyError("so")) == "so"
