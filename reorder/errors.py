"""What goes wrong with a DAG, an order or a policy."""

from mmtrace.runtime.diagnostics import UsageError


class DagError(UsageError):
    """The input is not a proof DAG, or an order does not fit its DAG."""


class SeveralSinks(DagError):
    """The graph would be a proof DAG, except that more than one of its vertices is never cited."""


class PolicyError(UsageError):
    """An unknown policy or effort, a chain that is not allowed, or a seed that is no integer."""
