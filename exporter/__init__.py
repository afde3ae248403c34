"""Write, read, validate and replay traces, and rebuild proof DAGs from their events."""

from mmtrace.exporter.exporting import export
from mmtrace.exporter.proofs import Proof, StackState
from mmtrace.exporter.replaying import Replay, replay
from mmtrace.exporter.sources import Source, open_source, read_proof
from mmtrace.exporter.validation import validate

__all__ = [
    "Proof",
    "Replay",
    "Source",
    "StackState",
    "export",
    "open_source",
    "read_proof",
    "replay",
    "validate",
]
