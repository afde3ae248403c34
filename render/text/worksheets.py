"""A reordered proof as a worksheet for the editors mmj2 and yamma."""

import re
from collections.abc import Iterator
from itertools import combinations
from typing import Literal

from mmtrace.exporter.fitting import expect_order
from mmtrace.exporter.wrapping import wrap
from mmtrace.importer.formats.documents import Document
from mmtrace.importer.formats.worksheets import FOOTER, HEADER, Statement, statements
from mmtrace.reconstruction.proofs import Proof
from mmtrace.reconstruction.pruning import used_vertices
from mmtrace.render.errors import RenderError
from mmtrace.render.text.documents import rearranged, refuse_claims
from mmtrace.reorder import Dag, Reordering
from mmtrace.runtime.arguments import expect, wrong_argument
from mmtrace.runtime.diagnostics import printable
from mmtrace.verifier import Database
from mmtrace.verifier.dependencies.marks import USAGE_MARK

Editor = Literal["mmj2", "yamma"]

_WIDTH = 79
_DEEPEST_START = 30  # a formula that would start further right starts on the next line
_UNKNOWN = "?"
_OPEN_PREMISE = {"mmj2": _UNKNOWN, "yamma": ""}
_OF_ONE_EDITOR = (HEADER, FOOTER, "$theorem", "$allowdiscouraged", "$getproof", "SearchSymbols:", "$m")


def worksheet(
    proof: Proof, reordering: Reordering, *, editor: Editor | None = None, database: Database | None = None
) -> str:
    """The proof in its new order, for "mmj2" or "yamma". The hypotheses keep their own order.

    A proof that was read from a worksheet is given back as its author wrote it, and by default for the same
    editor. Any other is for mmj2 by default. yamma makes no proof that cites a discouraged statement unless
    the worksheet allows it, which it does if `database` shows the need.
    """
    expect_order(expect("proof", proof, Proof).dag, reordering)
    if editor not in (None, *_OPEN_PREMISE):
        raise wrong_argument("editor", "'mmj2' or 'yamma'", editor)
    if database is not None:
        expect("database", database, Database)
    refuse_claims(proof.dag, reordering, "a worksheet")
    if not isinstance(proof, Document) or proof.layout.dialect == "tstp":
        return _composed(proof, reordering.order, editor or "mmj2", database)
    text = rearranged(proof, reordering)
    if editor is None or editor == proof.layout.dialect:
        return text
    shared = (_translated(each, editor) for each in statements(text) if each.head not in _OF_ONE_EDITOR)
    return _framed(proof.theorem, "".join(shared).rstrip(), editor)


def _framed(theorem: str, body: str, editor: Editor) -> str:
    if editor == "yamma":
        return f"$theorem {printable(theorem)}\n\n{body}\n"
    return f"{HEADER} <MM> <PROOF_ASST> THEOREM={printable(theorem)} LOC_AFTER=?\n\n{body}\n\n{FOOTER}\n"


def _translated(statement: Statement, editor: Editor) -> str:
    """The editors differ in how they leave a premise open, and only mmj2 knows the prefix `!`."""
    if not statement.is_step:  # yamma may end a proof in column 1, which mmj2 takes for a step
        return "  " + statement.text if statement.head == "$." else statement.text
    fields = statement.head.removeprefix("!").split(":")
    if len(fields) == 3 and fields[1]:
        cited = fields[1].split(",")
        fields[1] = ",".join(_OPEN_PREMISE[editor] if name in ("", _UNKNOWN) else name for name in cited)
    return (":".join(fields) or "::").ljust(len(statement.head)) + statement.text[len(statement.head) :]


def _composed(proof: Proof, order: list[int], editor: Editor, database: Database | None) -> str:
    frame, dag = proof.frame, proof.dag
    if frame is None or dag.labels is None or dag.exprs is None:
        raise RenderError(
            f"a worksheet needs the statement of {proof.theorem}; name its database with --database"
        )
    if any(dag.labels[dag.sink] == hypothesis.label for hypothesis in frame.hypotheses):
        raise RenderError(f"the proof of {proof.theorem} is only a hypothesis, which no worksheet can say")
    essential = {each.label: each.expr for each in frame.hypotheses if each.kind == "essential"}
    labels, citations = dag.labels, dag.citations
    if editor == "yamma" and _UNKNOWN not in labels:
        labels, citations = _each_formula_once(essential, dag, labels, dag.exprs, order)
    exprs = [frame.expr if vertex == dag.sink else expr for vertex, expr in enumerate(dag.exprs)]
    steps = _steps(essential, citations, labels, exprs, order, _OPEN_PREMISE[editor])
    pairs = {tuple(sorted(pair)) for group in frame.disjoint for pair in combinations(group, 2)}
    parts = [
        ["$allowdiscouraged"] if editor == "yamma" and _cites_discouraged(dag.labels, database) else [],
        _comment(proof.description or ""),
        [line for head, formula in steps for line in _lines(head, formula)],
        [f"$d {first} {second}" for first, second in sorted(pairs)],
    ]
    return _framed(
        frame.label, "\n\n".join("\n".join(map(printable, lines)) for lines in parts if lines), editor
    )


def _cites_discouraged(labels: list[str], database: Database | None) -> bool:
    if database is None:
        return False
    descriptions = (database.description(label) or "" for label in set(labels) - {_UNKNOWN})
    return any(f"({USAGE_MARK}.)" in text for text in descriptions)


def _comment(description: str) -> list[str]:
    from textwrap import wrap as fill

    lines: list[str] = []
    for paragraph in re.split(r"\n\s*\n", description):
        lines += ["", *fill(paragraph, _WIDTH - 2, break_long_words=False, break_on_hyphens=False)]
    return [f"{' ' if at else '*'} {line}".rstrip() for at, line in enumerate(lines[1:])]


def _each_formula_once(
    essential: dict[str, str], dag: Dag, labels: list[str], exprs: list[str], order: list[int]
) -> tuple[list[str], list[list[int]]]:
    """Labels and citations such that no step repeats the formula of a hypothesis or of an earlier step.

    yamma would drop such steps itself, but can then cite the wrong line and write an invalid proof.
    """
    hypotheses = {expr: label for label, expr in essential.items()}
    labels, citations = labels.copy(), dag.citations.copy()
    first: dict[str, int] = {}
    for vertex in order:
        if vertex != dag.sink and labels[vertex] not in essential and exprs[vertex] in hypotheses:
            labels[vertex], citations[vertex] = hypotheses[exprs[vertex]], []
        citations[vertex] = [first[exprs[premise]] for premise in citations[vertex]]
        first.setdefault(exprs[vertex], vertex)
    return labels, citations


def _steps(
    essential: dict[str, str],
    citations: list[list[int]],
    labels: list[str],
    exprs: list[str],
    order: list[int],
    unknown: str,
) -> Iterator[tuple[str, str]]:
    """The `step:premises:label` and the formula of each line, numbered as in the listing.

    Each hypothesis is one line, used or not, and a hypothesis brings all those before it along: with one
    missing mmj2 writes an invalid proof, and with one out of the database's order yamma does.
    """
    unlisted, sink = dict(essential), order[-1]
    used = set(used_vertices(citations, sink))
    numbers: dict[str, int] = {}
    for number, label in enumerate([*(labels[vertex] for vertex in order), *unlisted], 1):
        if label in unlisted:
            numbers.setdefault(label, number)
    names = [unknown] * len(order)
    for number, vertex in enumerate(order, 1):
        if vertex not in used:
            continue
        label = labels[vertex]
        while label in unlisted or (unlisted and vertex == sink):
            first = next(iter(unlisted))
            yield f"h{numbers[first]}::{first}", unlisted.pop(first)
        cited = ",".join(names[premise] for premise in citations[vertex])
        if vertex == sink:
            yield (f"qed:{unknown}:" if label == _UNKNOWN else f"qed:{cited}:{label}"), exprs[sink]
        elif label in numbers:
            names[vertex] = str(numbers[label])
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
