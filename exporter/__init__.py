"""Write, read, validate and replay traces, and rebuild proof DAGs from their events."""

from mmtrace.exporter.exporting import export
from mmtrace.importer.replay.replaying import Replay, replay
from mmtrace.importer.sources import Source, open_source, read_proof
from mmtrace.importer.trace.validation import validate
from mmtrace.reconstruction.proofs import Proof, StackState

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
