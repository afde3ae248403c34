"""A reordering as data: a line of JSON, or a row of CSV."""

import orjson

from mmtrace.exporter.fitting import expect_reordering, status_of
from mmtrace.exporter.quoting import csv_cell
from mmtrace.reorder import Dag, Metrics, Reordering

# A chain has commas, so the policy comes after the figures, where it shifts none for `cut` or `awk`.
ORDER_CSV_HEADER = (
    "theorem,vertices,edges,tree,"
    + "".join(f"{order}_{metric}," for order in ("original", "reordered") for metric in Metrics._fields)
    + "lower_bound,optimal,policy,status\n"
)


def order_line(
    dag: Dag, reordering: Reordering, *, status: str | None = None, checked: bool = False
) -> bytes:
    """A line of `reorder --format jsonl`, with its newline. `status` and `checked` are those of the proof."""
    expect_reordering(dag, reordering)
    return json_line(dag, reordering, status_of(dag, status), bool(checked))


def order_row(dag: Dag, reordering: Reordering, *, status: str | None = None) -> str:
    """A row under ORDER_CSV_HEADER, with its newline. `status` is that of the proof."""
    expect_reordering(dag, reordering)
    return csv_row(dag, reordering, status_of(dag, status))


def json_line(dag: Dag, reordering: Reordering, status: str, checked: bool) -> bytes:
    record = {
        "theorem": dag.theorem,
        "policy": reordering.policy,
        "tree": dag.is_tree,
        "premises": dag.premises,
        **({"weights": dag.weights} if dag.weights else {}),
        "order": list(map(int, reordering.order)),
        "original": reordering.original._asdict(),
        "reordered": reordering.reordered._asdict(),
    }
    if reordering.lower_bound is not None:
        record |= {"lower_bound": reordering.lower_bound, "optimal": reordering.optimal}
    return orjson.dumps(record | {"status": status, "checked": checked}, option=orjson.OPT_APPEND_NEWLINE)


def csv_row(dag: Dag, reordering: Reordering, status: str) -> str:
    figures = [*reordering.original, *reordering.reordered, reordering.lower_bound, reordering.optimal]
    return f"{proof_cells(dag, figures)},{csv_cell(reordering.policy)},{status}\n"


def proof_cells(dag: Dag, figures: list[float | None]) -> str:
    """The theorem, its vertices and edges, whether it is a tree, and then `figures`; None is left empty."""
    # JSON spells numbers and truth values as CSV readers expect them, all in one call.
    cells = orjson.dumps([len(dag), dag.edges, dag.is_tree, *figures]).decode()[1:-1]
    return f"{csv_cell(dag.theorem)},{cells.replace('null', '')}"
