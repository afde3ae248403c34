"""Pydantic models of every JSON that mmtrace reads or writes."""

from mmtrace.schemas.checks import Attempt
from mmtrace.schemas.dags import Dag, Order
from mmtrace.schemas.formats import FORMATS, json_schema
from mmtrace.schemas.results import Replay, Verdict
from mmtrace.schemas.steps import MmverifyStep, StepRow
from mmtrace.schemas.trace import Assertion, Event, Footer, Header, Proof, Record
from mmtrace.schemas.uses import Uses

__all__ = [
    "FORMATS",
    "Assertion",
    "Attempt",
    "Dag",
    "Event",
    "Footer",
    "Header",
    "MmverifyStep",
    "Order",
    "Proof",
    "Record",
    "Replay",
    "StepRow",
    "Uses",
    "Verdict",
    "json_schema",
]
