"""Verify Metamath proofs, log and replay their stack events, and reorder them for reading.

    import mmtrace

    mmtrace.verify("set.mm").status
    mmtrace.export("set.mm", "set.jsonl.zst")
    mmtrace.replay("set.jsonl.zst")
    mmtrace.read_proof("set.mm", "prmunb").reorder()

Each name is imported when it is first used, so that `import mmtrace` costs nothing.
"""

from importlib import import_module

TYPE_CHECKING = False  # as in `typing`, which is slow to import
if TYPE_CHECKING:
    from mmtrace.commands.export import export
    from mmtrace.commands.replay import check_steps, replay
    from mmtrace.commands.site import site
    from mmtrace.commands.uses import uses
    from mmtrace.commands.verify import load, validate, verify
    from mmtrace.reading import proofs, read_proof
    from mmtrace.runtime.diagnostics import InputError, UsageError

__version__ = "0.2.0"
__all__ = [
    "InputError",
    "UsageError",
    "check_steps",
    "export",
    "load",
    "proofs",
    "read_proof",
    "replay",
    "site",
    "uses",
    "validate",
    "verify",
]
_HOMES = {
    "InputError": "runtime.diagnostics",
    "UsageError": "runtime.diagnostics",
    "check_steps": "commands.replay",
    "export": "commands.export",
    "load": "commands.verify",
    "proofs": "reading",
    "read_proof": "reading",
    "replay": "commands.replay",
    "site": "commands.site",
    "uses": "commands.uses",
    "validate": "commands.verify",
    "verify": "commands.verify",
}


def __dir__() -> list[str]:
    return sorted({*__all__, "__version__"})


if not TYPE_CHECKING:  # or a type checker would take any misspelt name for good

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'mmtrace' has no attribute {name!r}")
        return getattr(import_module(f"mmtrace.{_HOMES[name]}"), name)
