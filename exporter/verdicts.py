"""A verdict as JSON. `schemas/results.py` defines it."""

from mmtrace.exporter import trace_lines
from mmtrace.importer.replay.replaying import Replay
from mmtrace.verifier import Verdict


def verdict_json(verdict: Verdict) -> bytes:
    keys = ["status", "proofs", "verified", "incomplete", "failed"]
    if isinstance(verdict, Replay):
        keys += ["level", "axioms", "unproved", "gaps", "dummy_typecodes"]
    if verdict.unchecked:
        keys.append("unchecked")
    data = {key: getattr(verdict, key) for key in keys}
    return trace_lines.line(
        data | {"diagnostics": list(map(trace_lines.diagnostic_data, verdict.diagnostics))}
    )
