"""The flat shapes of a proof: rows of logical steps, and the entries of mmverify.py's JSON exporter."""

from typing import Annotated, NotRequired

from pydantic import Field, with_config
from typing_extensions import TypedDict

from mmtrace.schemas.base import CONFIG, Expression, Label, Model, Step, Symbol, Symbols, Text


class SubstitutionPair(Model):
    """A variable and the symbols that replace it, as `--substitution pairs` writes them."""

    key: Symbol
    value: Symbols | None


class StepRow(Model):
    """One logical step of a proof.

    A row in the original order has `stack`; a reordered row has `live` and `original_step` instead. `claims`
    are the premises that are proved only later. The last row of a proof may have `description`.
    """

    theorem: Label
    step: Step
    label: str
    expr: Expression | None
    premises: list[Step]
    substitution: dict[Symbol, Symbols | None] | list[SubstitutionPair] = Field(default_factory=dict)
    stack: list[Step] | None = None
    live: list[Step] | None = None
    original_step: Step | None = None
    claims: list[Step] | None = None
    description: Text | None = None


@with_config(CONFIG)
class GivenStep(TypedDict):
    """As much of a step row as is read back. The reader first turns a list of pairs into an object."""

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


@with_config(CONFIG)
class ListedStep(TypedDict):
    """As much of an mmverify entry as is read back. The last key comes from metamath's `/FULL_JSON`."""

    step: Step
    ref: Text
    type: Text
    expr: Text
    args: list[Step | None]
    argStatementTypes: NotRequired[list[Text | None] | None]
