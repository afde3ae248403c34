"""Which engine does the work. Both give the same results."""

from mmtrace.runtime.options import EngineName
from mmtrace.verifier.packed import machine

IS_COMPILED = not machine.__file__.endswith(".py")


def is_packed(engine: EngineName) -> bool:
    """Interpreted, the packed engine is the slower one, so "auto" takes it only if it is compiled."""
    return engine == "packed" or (engine == "auto" and IS_COMPILED)
