"""Statements, proofs and notation as the scripts of the viewer and the site take them."""

from collections.abc import Iterable
from typing import Any

from mmtrace.reconstruction.display.exhibits import Exhibit
from mmtrace.reconstruction.display.outlines import folds
from mmtrace.render.statements import disjoint_groups, typecodes
from mmtrace.render.trees import Node
from mmtrace.render.typesetting import definitions, glyphs
from mmtrace.render.wording import ALL_POLICIES, comparisons, optimality
from mmtrace.reorder import Dag, Reordering, board_sizes
from mmtrace.runtime.diagnostics import printable
from mmtrace.verifier import Database, Frame
from mmtrace.verifier.database import declarations

Record = dict[str, Any]


def statement_record(frame: Frame, description: list[Node]) -> Record:
    return {
        "label": printable(frame.label),
        "description": description,
        "hypotheses": [
            (printable(each.label), printable(each.expr))
            for each in frame.hypotheses
            if each.kind == "essential"
        ],
        "expr": printable(frame.expr),
        "disjoint": [printable(group) for group in disjoint_groups(frame)],
        "variables": [printable(variable) for variable in typecodes(frame.hypotheses)],
    }


def proof_record(exhibit: Exhibit, reorderings: Iterable[Reordering]) -> Record:
    """Formulas and terms have the names in them. A substitution is a list of places among the terms."""
    dag, names = exhibit.proof.dag, exhibit.names
    terms: dict[str | None, int] = {}
    substitutions = [[terms.setdefault(term, len(terms)) for term in each] for each in exhibit.substitutions]
    return {
        "citations": dag.citations,
        "labels": _printable(dag.labels or (f"v{n}" for n in range(len(dag)))),
        "weights": dag.weights,
        "formulas": _printable(names.shorten(dag.exprs or [""] * len(dag))),
        "names": [_printable(definition) for definition in names.definitions.items()],
        "terms": _printable(names.shorten(["?" if term is None else term for term in terms])),
        "substitutions": substitutions,
        "folds": folds(dag),
        "moves": exhibit.moves,
        "orders": {each.policy: _order(dag, each) for each in reorderings},
    }


def _printable(texts: Iterable[str]) -> list[str]:
    listed = list(texts)
    return listed if "".join(listed).isprintable() else list(map(printable, listed))


def _order(dag: Dag, reordering: Reordering) -> Record:
    return {
        "meaning": ALL_POLICIES.get(reordering.policy, "each policy breaks the ties of the last"),
        "order": reordering.order,
        "live": board_sizes(dag, reordering.order),
        "metrics": [tuple(each) for each in comparisons(reordering)],
        "optimality": optimality(dag, reordering),
    }


def notation_record(database: Database | None, frames: Iterable[Frame] = ()) -> Record:
    """The glyph of each symbol, and a number for the type of each variable.

    Both are lists of pairs, because a symbol such as `__proto__` is no safe key for a script's object.
    """
    if database is None:
        types = typecodes(each for frame in frames for each in frame.hypotheses + frame.dummies)
        shown = {}
    else:
        parsed = declarations(database)
        types = {each.variable: each.expr.partition(" ")[0] for each in parsed.statements if each.variable}
        shown = glyphs(parsed.symbols, definitions(database.typesetting()), types)
    numbers = {typecode: number for number, typecode in enumerate(dict.fromkeys(types.values()))}
    return {
        "glyphs": list(shown.items()),
        "typecodes": _printable(numbers),
        "variables": [(printable(variable), numbers[typecode]) for variable, typecode in types.items()],
    }
