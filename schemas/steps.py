"""The flat shapes of a proof: rows of logical steps, and the entries of mmverify.py's JSON exporter."""

from typing import Annotated, NotRequired

from pydantic import Field, with_config
from typing_extensions import TypedDict

from mmtrace.schemas.base import CONFIG, Expression, Label, Model, Step, Symbol, Symbols, Text


class StepRow(Model):
    """One logical step. It has `stack` in the original order; reordered, `live` and `original_step`.

    `claims` are the premises that are shown only later. The last row of a proof may have `description`.
    """

    theorem: Label
    step: Step
    label: str
    expr: Expression | None
    premises: list[Step]
    substitution: dict[Symbol, Symbols | None] = Field(default_factory=dict)
    stack: list[Step] | None = None
    live: list[Step] | None = None
    original_step: Step | None = None
    claims: list[Step] | None = None
    description: Text | None = None


@with_config(CONFIG)
class GivenStep(TypedDict):
    """As much of a step row as is read back."""

    step: Annotated[Step, Field(lt=2**63)]
    label: Text
    expr: Expression | None
    premises: list[Step]
    substitution: NotRequired[dict[Symbol, Symbols | None]]


@with_config(CONFIG)
class MmverifyStep(TypedDict):
    step: Step
    ref: Text
    type: Text
    expr: Text
    args: list[Step]
    stack_turnstile_before: list[Step]
    stack_turnstile_after: list[Step]
