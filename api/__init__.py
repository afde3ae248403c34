"""Verify Metamath proofs, log and replay their stack events, and reorder them for reading.

    import mmtrace

    mmtrace.verify("set.mm").status
    mmtrace.export("set.mm", "set.jsonl.zst")
    mmtrace.replay("set.jsonl.zst")
    mmtrace.read_proof("set.mm", "prmunb").reorder()

Each name is imported when it is first used, so that `import mmtrace` costs nothing.
"""

from importlib import import_module

TYPE_CHECKING = False  # as in `typing`, which is slow to import
if TYPE_CHECKING:
    from mmtrace.commands.check import check
    from mmtrace.commands.dag import dag
    from mmtrace.commands.export import export
    from mmtrace.commands.reorder import reorder_proofs
    from mmtrace.commands.replay import check_steps, replay
    from mmtrace.commands.report import report
    from mmtrace.commands.schema import schema
    from mmtrace.commands.site import site
    from mmtrace.commands.uses import uses
    from mmtrace.commands.validate import validate
    from mmtrace.commands.verify import verify
    from mmtrace.commands.view import view
    from mmtrace.exporter.attempts import Attempt, Check
    from mmtrace.importer.drafts.drafts import CheckedStep, Hint
    from mmtrace.importer.replay.findings import Replay
    from mmtrace.loading import load
    from mmtrace.reading import proofs, read_proof
    from mmtrace.reconstruction.proofs import Proof, StackState
    from mmtrace.render.errors import RenderError
    from mmtrace.reorder import Dag, DagError, Metrics, PolicyError, Reordering
    from mmtrace.runtime.cluster import Cluster
    from mmtrace.runtime.diagnostics import Diagnostic, Error, InputError, UsageError
    from mmtrace.runtime.limits import Limits
    from mmtrace.runtime.workers import Executor, WorkerLost
    from mmtrace.verifier import Database, Frame, Hypothesis, Selection, Verdict
    from mmtrace.verifier.dependencies.graph import Route, Uses

__version__ = "0.2.0"
__all__ = [
    "Attempt",
    "Check",
    "CheckedStep",
    "Cluster",
    "Dag",
    "DagError",
    "Database",
    "Diagnostic",
    "Error",
    "Executor",
    "Frame",
    "Hint",
    "Hypothesis",
    "InputError",
    "Limits",
    "Metrics",
    "PolicyError",
    "Proof",
    "RenderError",
    "Reordering",
    "Replay",
    "Route",
    "Selection",
    "StackState",
    "UsageError",
    "Uses",
    "Verdict",
    "WorkerLost",
    "check",
    "check_steps",
    "dag",
    "export",
    "load",
    "proofs",
    "read_proof",
    "reorder_proofs",
    "replay",
    "report",
    "schema",
    "site",
    "uses",
    "validate",
    "verify",
    "view",
]
_HOMES = {
    "commands.check": "check",
    "commands.dag": "dag",
    "commands.export": "export",
    "commands.reorder": "reorder_proofs",
    "commands.replay": "check_steps replay",
    "commands.report": "report",
    "commands.schema": "schema",
    "commands.site": "site",
    "commands.uses": "uses",
    "commands.validate": "validate",
    "commands.verify": "verify",
    "commands.view": "view",
    "exporter.attempts": "Attempt Check",
    "importer.drafts.drafts": "CheckedStep Hint",
    "importer.replay.findings": "Replay",
    "loading": "load",
    "reading": "proofs read_proof",
    "reconstruction.proofs": "Proof StackState",
    "render.errors": "RenderError",
    "reorder": "Dag DagError Metrics PolicyError Reordering",
    "runtime.cluster": "Cluster",
    "runtime.diagnostics": "Diagnostic Error InputError UsageError",
    "runtime.limits": "Limits",
    "runtime.workers": "Executor WorkerLost",
    "verifier": "Database Frame Hypothesis Selection Verdict",
    "verifier.dependencies.graph": "Route Uses",
}


def __dir__() -> list[str]:
    return sorted({*__all__, "__version__"})


if not TYPE_CHECKING:  # or a type checker would take any misspelt name for good

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names.split():
                return getattr(import_module(f"mmtrace.{home}"), name)
        raise AttributeError(f"module 'mmtrace' has no attribute {name!r}")
