"""A reordered proof as a worksheet for the editors mmj2 and yamma."""

from collections.abc import Iterator
from itertools import combinations

from mmtrace.exporter.wrapping import wrap
from mmtrace.importer.proofs import Proof
from mmtrace.render.errors import RenderError
from mmtrace.reorder import Dag, Reordering
from mmtrace.runtime.diagnostics import printable
from mmtrace.verifier import Frame

_WIDTH = 79
_DEEPEST_START = 30  # a formula that would start further right starts on the next line
_UNKNOWN = "?"


def worksheet(proof: Proof, reordering: Reordering) -> str:
    """Each hypothesis is one line, however often the proof writes it. An unknown step is cited as `?`."""
    frame, dag = proof.frame, proof.dag
    if frame is None or dag.labels is None or dag.exprs is None:
        raise RenderError(f"a worksheet needs the statement of {proof.theorem}; use a database or a trace")
    if any(dag.labels[dag.sink] == hypothesis.label for hypothesis in frame.hypotheses):
        raise RenderError(f"the proof of {proof.theorem} is only a hypothesis, which no worksheet can say")
    steps = _steps(frame, dag, dag.labels, dag.exprs, reordering.order)
    pairs = {tuple(sorted(pair)) for group in frame.disjoint for pair in combinations(group, 2)}
    parts = [
        [f"$( <MM> <PROOF_ASST> THEOREM={frame.label} LOC_AFTER=?"],
        [line for head, formula in steps for line in _lines(head, formula)],
        [f"$d {first} {second}" for first, second in sorted(pairs)],
        ["$)"],
    ]
    return "\n\n".join("\n".join(map(printable, lines)) for lines in parts if lines) + "\n"


def _steps(
    frame: Frame, dag: Dag, labels: list[str], exprs: list[str], order: list[int]
) -> Iterator[tuple[str, str]]:
    """The `step:premises:label` and the formula of each line, numbered as in the listing."""
    essential = {each.label: each.expr for each in frame.hypotheses if each.kind == "essential"}
    # mmj2 writes an invalid proof if a hypothesis is missing, even one that no step cites.
    used = set(labels)
    for number, label in enumerate((label for label in essential if label not in used), len(dag) + 1):
        yield f"h{number}::{label}", essential[label]
    listed: dict[str, str] = {}
    names = [_UNKNOWN] * len(dag)
    for number, vertex in enumerate(order, 1):
        label = labels[vertex]
        cited = ",".join(names[premise] for premise in dag.citations[vertex])
        if vertex == dag.sink:
            yield ("qed:?:" if label == _UNKNOWN else f"qed:{cited}:{label}"), frame.expr
        elif label in essential:
            if label not in listed:
                yield f"h{number}::{label}", essential[label]
            names[vertex] = listed.setdefault(label, str(number))
        elif label != _UNKNOWN:
            names[vertex] = str(number)
            # An editor derives a formula that is left out.
            yield f"{number}:{cited}:{label}", "" if exprs[vertex] == _UNKNOWN else exprs[vertex]


def _lines(head: str, formula: str) -> list[str]:
    """A symbol in column 1 would start a new statement, so every further line is indented."""
    if not formula:
        return [head]
    if len(head) >= _DEEPEST_START:
        return [head, *("    " + line for line in wrap(formula, _WIDTH - 4))]
    first, *rest = wrap(formula, _WIDTH - len(head) - 1)
    return [f"{head} {first}", *(" " * (len(head) + 1) + line for line in rest)]
