"""Checks that must run interpreted: a compiled function refuses a wrong type before its first line."""

from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any, TypeVar, cast

from mmtrace.reorder.columns import as_integer
from mmtrace.reorder.dag import Dag
from mmtrace.reorder.docstrings import docstring
from mmtrace.reorder.errors import DagError, PolicyError

Function = TypeVar("Function", bound=Callable[..., Any])


def expect_dag(dag: object) -> Dag:
    if not isinstance(dag, Dag):
        hint = "; pass its .dag" if isinstance(getattr(dag, "dag", None), Dag) else ""
        raise DagError(f"dag must be a Dag, not {type(dag).__name__}{hint}")
    return dag


def expect_seed(seed: object) -> int:
    number = int(seed) if isinstance(seed, bool) else as_integer(seed)
    if number is None:
        raise PolicyError(f"seed must be an integer, not {type(seed).__name__}")
    return number


def public(function: Function) -> Function:
    """A compiled function of a DAG, as `mmtrace.reorder` offers it."""

    @wraps(function)
    def checked(dag: object, *arguments: object, **options: object) -> object:
        return function(expect_dag(dag), *arguments, **options)

    checked.__doc__ = docstring(function.__module__, function.__name__)
    # Pickle finds a function by its module and name.
    checked.__module__ = "mmtrace.reorder"
    return cast(Function, checked)


def document_dag() -> None:
    """Give a compiled `Dag` its docstrings. That of a compiled method is read-only, so it gets a wrapper."""
    compiled = Dag.with_weights

    @wraps(compiled)
    def with_weights(self: Dag, weights: Sequence[int] | None) -> Dag:
        return compiled(self, weights)

    with_weights.__doc__ = docstring(Dag.__module__, "Dag.with_weights")
    Dag.with_weights = with_weights  # type: ignore[method-assign]
    Dag.__doc__ = docstring(Dag.__module__, "Dag")


document_dag()
