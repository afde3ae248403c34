"""One proof in its new order, as text."""

from mmtrace.importer.proofs import Proof
from mmtrace.render.statements import statement
from mmtrace.render.text.columns import Column, pad, paint, paragraph, table
from mmtrace.render.wording import comparisons, counted, optimality
from mmtrace.reorder import Dag, Reordering, live_counts

_GAUGE = 10  # marks beside the largest live count, at the most
_ROOMY = 80  # in a narrower terminal the gauge and the old step numbers give way to the formulas


def listing(proof: Proof, reordering: Reordering, *, width: int = 100, colour: bool = False) -> str:
    """The statement, the steps renumbered in the new order, and the metrics before and after."""
    facts = [counted(len(proof.dag), "step"), f"policy {reordering.policy}"]
    facts += ["weighted"] * bool(proof.dag.weights) + ["incomplete"] * (proof.status == "incomplete")
    title = paragraph(f"{proof.theorem or 'proof'}: {', '.join(facts)}", width)
    parts = [
        [paint(line, "bold", colour) for line in title],
        table(
            [Column("", style="dim"), Column("", style="label"), Column("")], statement(proof), width, colour
        ),
        _steps(proof.dag, reordering, width, colour),
        _metrics(reordering, colour),
        paragraph(optimality(proof.dag, reordering), width),
    ]
    return "\n\n".join("\n".join(lines) for lines in parts if lines) + "\n"


def _steps(dag: Dag, reordering: Reordering, width: int, colour: bool) -> list[str]:
    order = reordering.order
    step = {vertex: str(number) for number, vertex in enumerate(order, 1)}
    was = {vertex: str(number) for number, vertex in enumerate(dag.original, 1)}
    premises = [",".join(step[premise] for premise in dag.citations[vertex]) for vertex in order]
    roomy = width >= _ROOMY
    cells = {Column("step", right=True): [step[vertex] for vertex in order]}
    if roomy:
        cells[Column("was", right=True, style="dim")] = [was[vertex] for vertex in order]
    cells[Column("live", style="live", most=40)] = _gauges(live_counts(dag, order), _GAUGE if roomy else 0)
    cells[Column("premises", most=15 if roomy else 10)] = premises
    if dag.labels:
        cells[Column("label", style="label")] = [dag.labels[vertex] for vertex in order]
    formulas = [dag.exprs[vertex] if dag.exprs else "" for vertex in order]
    cells[Column("expression" if dag.exprs else "")] = formulas
    return table(list(cells), list(zip(*cells.values(), strict=True)), width, colour)


def _gauges(counts: list[int], marks: int) -> list[str]:
    """Each count, and a mark for each live result; scaled down, rounding up, if there are too many."""
    peak = max(counts)
    scale = max(peak, marks)
    return [f"{count:{len(str(peak))}} {'▪' * -(-count * marks // scale)}".rstrip() for count in counts]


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
