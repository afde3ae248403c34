"""Checks that what a caller passes with a DAG belongs to that DAG."""

from mmtrace.reorder import Dag, DagError, Reordering, measure, measure_any
from mmtrace.runtime.arguments import expect, wrong_argument
from mmtrace.runtime.diagnostics import UsageError, quote
from mmtrace.verifier.log import UNKNOWN_LABEL

_STATUSES = ("verified", "incomplete", "unchecked")


def expect_reordering(dag: Dag, reordering: Reordering) -> None:
    """Check that the order is one of `dag`, with the right figures.

    It may have been made with other weights.
    """
    expect_order(dag, reordering)
    figures = measure_any(dag, reordering.order)
    same_weights = measure(dag) == reordering.original
    if figures[2:] != reordering.reordered[2:] or (same_weights and figures != reordering.reordered):
        raise _misfit(dag, "its figures are those of another order")


def expect_order(dag: Dag, reordering: Reordering) -> None:
    """Check only the order. This is for output with no figures, where the order may have been edited."""
    expect("dag", dag, Dag)
    expect("reordering", reordering, Reordering)
    try:
        (measure_any if reordering.policy == "black-white" else measure)(dag, reordering.order)
    except DagError as error:
        raise _misfit(dag, str(error)) from None
    if measure(dag)[2:] != reordering.original[2:]:
        raise _misfit(dag, "its figures are those of another proof")


def with_text(dag: Dag) -> Dag:
    """The DAG with its labels and formulas as text. A caller may have given other values, such as numbers."""
    columns = (dag.labels, dag.exprs)
    if all(isinstance(each, str) for column in columns for each in column or ()):
        return dag
    labels, exprs = (column and list(map(str, column)) for column in columns)
    return Dag(dag.citations, theorem=dag.theorem, labels=labels, exprs=exprs, weights=dag.weights)


def status_of(dag: Dag, status: str | None) -> str:
    """The status to show. A DAG with an unknown step is incomplete, whatever the caller says."""
    if status is not None and status not in _STATUSES:
        raise wrong_argument("status", f"one of {', '.join(_STATUSES)}", status)
    return "incomplete" if UNKNOWN_LABEL in (dag.labels or ()) else status or "verified"


def _misfit(dag: Dag, cause: str) -> UsageError:
    return UsageError(f"this is no reordering of {quote(dag.theorem) if dag.theorem else 'the DAG'}: {cause}")
