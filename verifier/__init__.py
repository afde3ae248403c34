"""Metamath source to database, and the stack machine that checks its proofs."""

from mmtrace.runtime.cluster import Cluster
from mmtrace.runtime.diagnostics import Diagnostic, InputError, UsageError, printable
from mmtrace.runtime.limits import Limits
from mmtrace.runtime.workers import Executor, WorkerLost
from mmtrace.verifier.database import Database, load, parse
from mmtrace.verifier.frames import Frame, Hypothesis
from mmtrace.verifier.selection import Selection
from mmtrace.verifier.verdicts import Verdict
from mmtrace.verifier.verification import verify

__all__ = [
    "Cluster",
    "Database",
    "Diagnostic",
    "Executor",
    "Frame",
    "Hypothesis",
    "InputError",
    "Limits",
    "Selection",
    "UsageError",
    "Verdict",
    "WorkerLost",
    "load",
    "parse",
    "printable",
    "verify",
]
