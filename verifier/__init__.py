"""Metamath source to database, and the stack machine that checks its proofs."""

from mmtrace.verifier.cluster import Cluster
from mmtrace.verifier.database import Database, load, parse
from mmtrace.verifier.diagnostics import Diagnostic, InputError, UsageError, printable
from mmtrace.verifier.executors import Executor, WorkerLost
from mmtrace.verifier.frames import Frame, Hypothesis
from mmtrace.verifier.limits import Limits
from mmtrace.verifier.selection import Selection
from mmtrace.verifier.verification import Verdict, verify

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
