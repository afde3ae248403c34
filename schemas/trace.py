"""The records of a trace, one to a line."""

from typing import Annotated, Literal, NotRequired

from pydantic import ConfigDict, Field, with_config
from typing_extensions import TypedDict

from mmtrace.schemas.base import CONFIG, Count, Expression, Label, Model, Step, Symbol, Symbols, Text
from mmtrace.schemas.results import Diagnostic, Status

_NEW_OR_RECALLED = ConfigDict(
    json_schema_extra={
        "if": {"properties": {"recalled": {"const": True}}, "required": ["recalled"]},
        "else": {"required": ["label", "expr"]},
    }
)


# A library has tens of millions of events, and pydantic makes a dict much faster than a model.
@with_config(CONFIG | _NEW_OR_RECALLED)
class Push(TypedDict):
    """A new step with its label and expression, or a saved step again. `expr` is null if a `?` hides it."""

    op: Literal["push"]
    step: Step
    label: NotRequired[Annotated[str, Field(pattern=r"^([-._A-Za-z0-9]+|\?)$")]]
    expr: NotRequired[Expression | None]
    recalled: NotRequired[bool]
    substitution: NotRequired[dict[Symbol, Symbols | None]]


@with_config(CONFIG)
class Pop(TypedDict):
    """The top step leaves the stack, to feed the next push."""

    op: Literal["pop"]
    step: Step


@with_config(CONFIG)
class Save(TypedDict):
    """The top step is kept for later recall."""

    op: Literal["save"]
    step: Step


Event = Annotated[Push | Pop | Save, Field(discriminator="op")]


@with_config(CONFIG)
class Hypothesis(TypedDict):
    label: Label
    kind: Literal["floating", "essential"]
    expr: Expression


class DatabaseInfo(Model):
    name: str
    sha256: Annotated[str, Field(pattern="^[0-9a-f]{64}$")]


class Header(Model):
    """The first record."""

    record: Literal["header"]
    format: Literal["mmtrace"]
    version: Annotated[int, Field(ge=1, le=1)]
    level: Literal["full", "essential"]
    database: DatabaseInfo


class _Statement(Model):
    expr: Expression
    hypotheses: list[Hypothesis]
    disjoint: list[Annotated[list[Symbol], Field(min_length=2)]]
    description: Text | None = None


class Assertion(_Statement):
    """An axiom, or a theorem whose proof the trace leaves out."""

    record: Literal["assertion"]
    label: Label
    kind: Literal["axiom", "theorem"]


class ProofHead(_Statement):
    """All of a proof record but its events."""

    record: Literal["proof"]
    theorem: Label
    status: Status
    dummies: list[Hypothesis] = Field(default_factory=list)
    diagnostic: Diagnostic | None = None


class Proof(ProofHead):
    """A theorem and the events of its proof; those of a failed proof end at the fault."""

    events: Annotated[list[Event], Field(fail_fast=True)]


class Footer(Model):
    """The last record. A trace without it is truncated."""

    record: Literal["footer"]
    proofs: Count
    verified: Count
    incomplete: Count
    failed: Count


Record = Annotated[Header | Assertion | Proof | Footer, Field(discriminator="record")]
