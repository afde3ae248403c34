"""What a proof proves, for the head of a listing or a page."""

from collections.abc import Iterable

from mmtrace.reconstruction.proofs import Proof
from mmtrace.verifier import Frame, Hypothesis


def typecodes(hypotheses: Iterable[Hypothesis]) -> dict[str, str]:
    """The typecode of each variable, in the order of the hypotheses."""
    floats = (each.expr.rpartition(" ") for each in hypotheses if each.kind == "floating")
    return {variable: typecode for typecode, _, variable in floats}


def disjoint_groups(frame: Frame) -> list[str]:
    """The `$d` groups of the statement. Those on dummy variables concern only the proof, and are left out."""
    mandatory = typecodes(frame.hypotheses)
    groups = (" ".join(variable for variable in group if variable in mandatory) for group in frame.disjoint)
    return list(dict.fromkeys(group for group in groups if " " in group))


def statement(proof: Proof) -> list[tuple[str, str, str]]:
    """Rows of keyword, label and formula. Without a frame, only the conclusion is known, if that."""
    frame, dag = proof.frame, proof.dag
    if frame is None:
        return [("$p", proof.theorem, dag.exprs[dag.sink])] if dag.exprs else []
    rows = [("$e", each.label, each.expr) for each in frame.hypotheses if each.kind == "essential"]
    rows.append(("$p", frame.label, frame.expr))
    disjoint = " , ".join(disjoint_groups(frame))
    return [*rows, ("$d", "", disjoint)] if disjoint else rows
