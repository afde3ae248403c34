"""Which engine does the work. Both give the same results."""

from mmtrace.runtime.options import EngineName
from mmtrace.verifier.packed import machine

IS_COMPILED = not machine.__file__.endswith(".py")


def is_packed(engine: EngineName) -> bool:
    """Whether to use the packed engine.

    "auto" does so only if it is compiled, since otherwise it is slower.
    """
    return engine == "packed" or (engine == "auto" and IS_COMPILED)
