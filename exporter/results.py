"""A verdict as JSON. `schemas/results.py` defines it."""

from mmtrace.exporter import records
from mmtrace.exporter.replaying import Replay
from mmtrace.verifier import Verdict


def verdict_json(verdict: Verdict) -> bytes:
    keys = ["status", "proofs", "verified", "incomplete", "failed"]
    if isinstance(verdict, Replay):
        keys += ["level", "axioms", "unproved", "dummy_typecodes"]
    data = {key: getattr(verdict, key) for key in keys}
    return records.line(data | {"diagnostics": list(map(records.diagnostic_data, verdict.diagnostics))})
