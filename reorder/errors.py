"""What goes wrong with a DAG, an order or a policy."""


class DagError(ValueError):
    """The input is not a proof DAG, or an order does not fit its DAG."""


class PolicyError(ValueError):
    """An unknown policy or effort, a chain that cannot be, or a seed that is no integer."""
