"""One proof in its new order, as text."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from mmtrace.exporter.fitting import expect_reordering, with_text
from mmtrace.reconstruction.proofs import Proof
from mmtrace.render.statements import statement
from mmtrace.render.text.columns import Column, pad, paint, paragraph, table
from mmtrace.render.wording import comparisons, counted, optimality
from mmtrace.reorder import Dag, Reordering, board_sizes, claims
from mmtrace.reorder.dag import unit_or_weights
from mmtrace.runtime.arguments import expect, expect_width

_GAUGE = 10  # the most marks that are drawn beside a live count
_ROOMY = 80  # in a narrower terminal the gauge and the old step numbers give way to the formulas
_PROVED, _CLAIMED = "▪", "▫"
_UNFINISHED = "The proof is incomplete, so these figures are only those of the steps so far."


class _Row(NamedTuple):
    """A step, or the claim of one, with the weight that is live after it and how much of that is claimed."""

    vertex: int
    is_claim: bool
    live: int
    claimed: int


def listing(
    proof: Proof, reordering: Reordering, *, width: int = 100, colour: bool = False, abbreviate: bool = False
) -> str:
    """The statement, the steps renumbered in the new order, and the metrics before and after.

    With `abbreviate`, subformulas that the steps repeat get names, which are defined above them.
    """
    dag = with_text(expect("proof", proof, Proof).dag)
    expect_reordering(dag, reordering)
    width = expect_width(width)
    rows = list(_rows(dag, reordering.order))
    incomplete = proof.status == "incomplete"
    facts = [counted(len(dag), "step"), f"policy {reordering.policy}"]
    if len(rows) > len(dag):
        facts.append(counted(len(rows) - len(dag), "claim"))
    if dag.weights:
        facts.append("weighted")
    facts += caveats(proof)
    title = paragraph(f"{proof.theorem or 'proof'}: {', '.join(facts)}", width)
    definitions, formulas = _abbreviated(proof) if abbreviate else ([], dag.exprs)
    named = [Column("", style="dim"), Column("", style="label"), Column("")]
    parts = [
        [paint(line, "bold", colour) for line in title],
        *(paragraph(text, width) for text in (proof.description or "").split("\n\n")),
        table(named, statement(proof), width, colour),
        table(named, definitions, width, colour),
        _steps(dag, rows, formulas, width, colour),
        _metrics(reordering, colour),
        paragraph(_UNFINISHED if incomplete else optimality(dag, reordering), width),
    ]
    return "\n\n".join("\n".join(lines) for lines in parts if lines) + "\n"


def caveats(proof: Proof) -> list[str]:
    """What a heading must say of a proof that this run has not verified."""
    words = ["incomplete"] if proof.status == "incomplete" else []
    return words if proof.checked else [*words, "unchecked"]


def _abbreviated(proof: Proof) -> tuple[list[tuple[str, str, str]], list[str] | None]:
    from mmtrace.reconstruction.display.abbreviations import abbreviate

    names = abbreviate(proof)
    definitions = [("let", name, f":= {text}") for name, text in names.definitions.items()]
    return definitions, proof.dag.exprs and names.shorten(proof.dag.exprs)


def _rows(dag: Dag, order: list[int]) -> Iterator[_Row]:
    """The rows of the listing. A claim gets a row of its own, just before its first user."""
    weights, first_users = unit_or_weights(dag), claims(dag, order)
    made_at: dict[int, list[int]] = defaultdict(list)
    for vertex in order:
        if vertex in first_users:
            made_at[first_users[vertex]].append(vertex)
    live = claimed = 0
    for position, (vertex, board) in enumerate(zip(order, board_sizes(dag, order), strict=True)):
        for claim in made_at[position]:
            live, claimed = live + weights[claim], claimed + weights[claim]
            yield _Row(claim, True, live, claimed)
        live = board - sum(weights[claim] for claim in made_at[position + 1])
        if vertex in first_users:
            claimed -= weights[vertex]
        yield _Row(vertex, False, live, claimed)


def _steps(dag: Dag, rows: list[_Row], formulas: list[str] | None, width: int, colour: bool) -> list[str]:
    order = [row.vertex for row in rows if not row.is_claim]
    step = {vertex: str(number) for number, vertex in enumerate(order, 1)}
    was = {vertex: str(number) for number, vertex in enumerate(dag.original, 1)}
    roomy = width >= _ROOMY
    columns = {
        "step": Column("step", right=True),
        "was": Column("was", right=True, style="dim") if roomy else None,
        "live": Column("live", style="live", most=40),
        "premises": Column("premises", most=15 if roomy else 10),
        "label": Column("label", style="label") if dag.labels else None,
        "formula": Column("expression" if formulas else ""),
    }
    lines = []
    for (vertex, is_claim, *_), gauge in zip(rows, _gauges(rows, _GAUGE if roomy else 0), strict=True):
        cells = {"live": gauge, "formula": formulas[vertex] if formulas else ""}
        if is_claim:
            promise = f"to be shown, at step {step[vertex]}"
            cells |= {"step": _CLAIMED, "formula": f"{promise}: {cells['formula']}" if formulas else promise}
        else:
            cells |= {
                "step": step[vertex],
                "was": was[vertex],
                "label": dag.labels[vertex] if dag.labels else "",
            }
            cells["premises"] = ",".join(step[premise] for premise in dag.citations[vertex])
        lines.append([cells.get(name, "") for name, column in columns.items() if column])
    return table([column for column in columns.values() if column], lines, width, colour)


def _gauges(rows: list[_Row], most: int) -> Iterator[str]:
    """Each count, and a mark for each result or claim; scaled down, rounding up, if there are too many."""
    peak = max(row.live for row in rows)
    for row in rows:
        marks, hollow = (-(-count * most // max(peak, most)) for count in (row.live, row.claimed))
        yield f"{row.live:{len(str(peak))}} {_PROVED * (marks - hollow)}{_CLAIMED * hollow}".rstrip()


def _metrics(reordering: Reordering, colour: bool) -> list[str]:
    rows = [("", "before", "after", "", "dim"), *comparisons(reordering)]
    widths = [max(len(row[at]) for row in rows) for at in range(4)]
    lines = []
    for metric, before, after, change, trend in rows:
        style = "" if metric else trend
        figures = [pad(figure, max(widths[1:3]), True, style, colour) for figure in (before, after)]
        cells = [pad(metric, widths[0]), *figures, pad(change, widths[3], True, trend, colour)]
        lines.append("  ".join(cells).rstrip())
    return lines
