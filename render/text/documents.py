"""An author's own worksheet, or a prover's derivation, given back in a new order."""

import re

from mmtrace.exporter.arrangement import arrange
from mmtrace.exporter.fitting import expect_order
from mmtrace.importer.formats.documents import Document
from mmtrace.reconstruction.proofs import Proof
from mmtrace.render.errors import RenderError
from mmtrace.reorder import SEARCHES, Dag, Reordering, claims, measure
from mmtrace.reorder.reordering import is_worse, objective
from mmtrace.runtime.arguments import expect
from mmtrace.runtime.diagnostics import printable


def tstp(proof: Proof, reordering: Reordering) -> str:
    """The records of a TSTP derivation, as they were written, in the new order."""
    expect_order(expect("proof", proof, Proof).dag, reordering)
    if not isinstance(proof, Document) or proof.layout.dialect != "tstp":
        raise RenderError(f"{proof.theorem} was not read from TSTP, so it has no records to put in order")
    refuse_claims(proof.dag, reordering, "a TSTP derivation")
    return rearranged(proof, reordering)


def no_claims(holder: str) -> RenderError:
    return RenderError(
        f"{holder} cannot hold a claim, a step that is used before it is proved, and black-white makes them; "
        "choose another policy, or a listing"
    )


def refuse_claims(dag: Dag, reordering: Reordering, holder: str) -> None:
    if claims(dag, reordering.order):
        raise no_claims(holder)


def rearranged(document: Document, reordering: Reordering) -> str:
    layout = document.layout
    if not document.is_intact:
        raise RenderError(
            f"steps of {document.theorem} were merged or changed, so its own text no longer fits"
        )
    numbers = arrange(document, reordering.order)
    if _spoils(document, numbers, reordering.policy):
        numbers = arrange(document, document.dag.original)
    text = "".join([layout.opening, *(layout.passages[number].text for number in numbers), layout.closing])
    return re.sub(r"[^\s -~]+|[\x1c-\x1f\x85]", lambda found: printable(found[0]), text)


def _spoils(document: Document, numbers: list[int], policy: str) -> bool:
    """Whether the order is worse than the original, now that the hypotheses are back in their own order."""
    if policy not in SEARCHES:
        return False
    vertices = {number: vertex for vertex, number in enumerate(document.kept)}
    new, old = measure(document.dag, [vertices[n] for n in numbers if n in vertices]), measure(document.dag)
    if policy == "no-worse":
        return is_worse(new, old)
    return bool(getattr(new, objective(policy)) > getattr(old, objective(policy)))
