"""The table that a notebook shows for the result of `proof.reorder()`."""

from html import escape

from mmtrace.exporter.fitting import with_text
from mmtrace.reconstruction.proofs import Proof
from mmtrace.render.statements import statement
from mmtrace.render.text.listings import caveats
from mmtrace.render.wording import comparisons, counted, optimality
from mmtrace.reorder import Dag, Reordering, board_sizes, claims
from mmtrace.runtime.diagnostics import printable

_HEADINGS = ("step", "was", "live", "premises", "label", "expression")


def table(proof: Proof, reordering: Reordering) -> str:
    """The statement, the steps in the new order, and the metrics. It takes its style from the notebook."""
    dag = with_text(proof.dag)
    facts = [counted(len(dag), "step"), f"policy {reordering.policy}"]
    facts += caveats(proof)
    metrics = "; ".join(f"{each.metric} {each.before} → {each.after}" for each in comparisons(reordering))
    lines = [
        # Without these classes, a notebook would take the text between two dollar signs for TeX.
        '<div class="tex2jax_ignore mathjax_ignore">',
        f"<p><b>{_text(proof.theorem or 'proof')}</b>: {_text(', '.join(facts))}</p>",
        *(f"<div><code>{_text(' '.join(filter(None, row)))}</code></div>" for row in statement(proof)),
        f"<table><thead>{_row('th', _HEADINGS)}</thead><tbody>",
        *(_row("td", cells) for cells in _steps(dag, reordering.order)),
        f"</tbody></table><p>{_text(metrics)}. {_text(optimality(dag, reordering))}</p></div>",
    ]
    return "\n".join(lines)


def _steps(dag: Dag, order: list[int]) -> list[tuple[str, ...]]:
    step = {vertex: str(number) for number, vertex in enumerate(order, 1)}
    was = {vertex: str(number) for number, vertex in enumerate(dag.original, 1)}
    labels, exprs = dag.labels or [""] * len(dag), dag.exprs or [""] * len(dag)
    claimed = claims(dag, order)
    rows: list[tuple[str, ...]] = []
    for position, (vertex, live) in enumerate(zip(order, board_sizes(dag, order), strict=True)):
        for premise in dag.premises[vertex]:
            if claimed.get(premise) == position:
                rows.append(("", "", "", "", f"to be shown, at step {step[premise]}", exprs[premise]))
        premises = ", ".join(step[premise] for premise in dag.citations[vertex])
        rows.append((step[vertex], was[vertex], f"{live:,}", premises, labels[vertex], exprs[vertex]))
    return rows


def _row(tag: str, cells: tuple[str, ...]) -> str:
    styles = ["text-align:right"] * 3 + ["text-align:left"] * 2 + ["text-align:left;font-family:monospace"]
    drawn = (
        f'<{tag} style="{style}">{_text(cell)}</{tag}>' for style, cell in zip(styles, cells, strict=True)
    )
    return f"<tr>{''.join(drawn)}</tr>"


def _text(text: str) -> str:
    return escape(printable(text))
