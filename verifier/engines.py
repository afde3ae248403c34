"""Which engine does the work. Both give the same results."""

from typing import Literal, get_args

from mmtrace.runtime.arguments import wrong_argument
from mmtrace.verifier.packed import machine

EngineName = Literal["auto", "packed", "plain"]
IS_COMPILED = not machine.__file__.endswith(".py")


def is_packed(engine: EngineName) -> bool:
    """Interpreted, the packed engine is the slower one, so "auto" takes it only if it is compiled."""
    if engine not in get_args(EngineName):
        raise wrong_argument("engine", "auto, packed or plain", engine)
    return engine == "packed" or (engine == "auto" and IS_COMPILED)
