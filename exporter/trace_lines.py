"""The lines of a trace, written with orjson. `schemas/trace.py` defines them."""

from typing import Any, Final

import orjson

from mmtrace.importer.trace.format import FORMAT, VERSION
from mmtrace.reconstruction.events import event_objects
from mmtrace.runtime.diagnostics import Diagnostic
from mmtrace.verifier.frames import Frame, Hypothesis
from mmtrace.verifier.log import Log

_LONGEST_PAIRED: Final = 256  # the pairs of a longer $d would swamp the trace, so it is written whole


def line(record: object) -> bytes:
    data: bytes = orjson.dumps(record, option=orjson.OPT_APPEND_NEWLINE)
    return data


def header(level: str, name: str, sha256: str) -> bytes:
    database = {"name": unicode_text(name), "sha256": sha256}
    return line(
        {"record": "header", "format": FORMAT, "version": VERSION, "level": level, "database": database}
    )


def footer(verified: int, incomplete: int, failed: int) -> bytes:
    counts = {"verified": verified, "incomplete": incomplete, "failed": failed}
    return line({"record": "footer", "proofs": verified + incomplete + failed, **counts})


def assertion(frame: Frame, kind: str, description: str | None) -> bytes:
    return line(
        {
            "record": "assertion",
            "label": frame.label,
            "kind": kind,
            "expr": frame.expr,
            "disjoint": _pairs(frame),
            "hypotheses": _hypotheses(frame.hypotheses),
            **_described(description),
        }
    )


def proof(
    frame: Frame, status: str, log: Log, diagnostic: Diagnostic | None, description: str | None
) -> bytes:
    """A proof record. The events come last, so that a reader who wants only the statement can skip them."""
    record: dict[str, object] = {
        "record": "proof",
        "theorem": frame.label,
        "status": status,
        "expr": frame.expr,
        "hypotheses": _hypotheses(frame.hypotheses),
        "disjoint": _pairs(frame),
        "dummies": _hypotheses(frame.dummies),
        **_described(description),
        "events": event_objects(log),
    }
    if diagnostic is not None:
        record["diagnostic"] = diagnostic_data(diagnostic)
    return line(record)


def _described(description: str | None) -> dict[str, str]:
    return {} if description is None else {"description": description}


def _hypotheses(hypotheses: tuple[Hypothesis, ...]) -> list[dict[str, str]]:
    return [{"label": label, "kind": kind, "expr": expr} for label, kind, expr in hypotheses]


def _pairs(frame: Frame) -> list[tuple[str, ...]]:
    pairs: dict[tuple[str, ...], None] = {}
    for group in frame.disjoint:
        if len(group) > _LONGEST_PAIRED:
            pairs[group] = None
            continue
        ordered = sorted(group)
        for index, first in enumerate(ordered):
            for second in ordered[index + 1 :]:
                pairs[first, second] = None
    return list(pairs)


def diagnostic_data(diagnostic: Diagnostic) -> dict[str, Any]:
    fields = diagnostic._asdict().items()
    return {key: unicode_text(v) if isinstance(v, str) else v for key, v in fields if v is not None}


def unicode_text(text: str) -> str:
    """Make a file name valid Unicode, as JSON requires."""
    return text.encode("utf-8", "backslashreplace").decode()
