"""What `check` reads as a row of a draft, and what `check --json` prints."""

from typing import Annotated, NotRequired

from pydantic import Field, with_config
from typing_extensions import TypedDict

from mmtrace.schemas.base import CONFIG, Label, Model, Text
from mmtrace.schemas.results import Diagnostic, Status

_Number = Annotated[int, Field(ge=0, lt=2**53)]


@with_config(CONFIG)
class DraftRow(TypedDict):
    """Beside `theorem`. A null among the premises stands for one that is left open."""

    attempt: NotRequired[Annotated[int, Field(gt=-(2**63), lt=2**63)] | Text]
    step: _Number
    expr: Text | None
    label: NotRequired[Text]
    premises: NotRequired[list[_Number | None]]


class Hint(Model):
    """An assertion that would give a step, if the formulas in `needs` were known."""

    label: Label
    needs: list[str]


class CheckedStep(Model):
    """A step is `verified` if it follows from its premises, whether or not they hold."""

    step: int
    expr: str | None
    status: Status
    label: Label | None
    premises: list[int]
    added: bool = False
    nearest: list[Hint] = Field(default_factory=list)


class Attempt(Model):
    """One draft. It is `verified` only if the stack machine accepted `proof`, and `gaps` is empty.

    `theorem` is null for a row that names none. `text` is the verified theorem as Metamath source.
    """

    theorem: str | None
    attempt: int | str
    status: Status
    steps: list[CheckedStep]
    proof: str | None
    disjoint: list[Annotated[list[str], Field(min_length=2, max_length=2)]]
    gaps: list[Label]
    diagnostics: list[Diagnostic]
    text: str | None
