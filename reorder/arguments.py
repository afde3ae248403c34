"""Checks that must run interpreted: a compiled function refuses a wrong type before its first line."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

from mmtrace.reorder.columns import as_integer
from mmtrace.reorder.dag import Dag
from mmtrace.reorder.errors import DagError, PolicyError

Function = TypeVar("Function", bound=Callable[..., Any])


def expect_dag(dag: object) -> Dag:
    if not isinstance(dag, Dag):
        hint = "; pass its .dag" if isinstance(getattr(dag, "dag", None), Dag) else ""
        raise DagError(f"dag must be a Dag, not {type(dag).__name__}{hint}")
    return dag


def expect_seed(seed: object) -> int:
    number = as_integer(seed)
    if number is None:
        raise PolicyError(f"seed must be an integer, not {type(seed).__name__}")
    return number


def public(function: Function) -> Function:
    """A compiled function of a DAG, as `mmtrace.reorder` offers it."""

    @wraps(function)
    def checked(dag: object, *arguments: object, **options: object) -> object:
        return function(expect_dag(dag), *arguments, **options)

    # Pickle finds a function by its module and name.
    checked.__module__ = "mmtrace.reorder"
    return cast(Function, checked)
