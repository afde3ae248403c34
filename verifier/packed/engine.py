"""The packed engine as the rest of mmtrace uses it."""

from threading import RLock
from typing import Any, final

from mypy_extensions import i64

from mmtrace.runtime.limits import Limits
from mmtrace.verifier.packed import tables as t
from mmtrace.verifier.packed.log import Log
from mmtrace.verifier.packed.machine import Machine
from mmtrace.verifier.packed.names import Handover
from mmtrace.verifier.packed.programs import Program
from mmtrace.verifier.packed.tables import Tables


@final
class Engine:
    """Verifies proofs, and keeps the last one until the next is run. `files` has each source file's bytes."""

    def __init__(self, tables: Tables, files: list[bytes], limits: Limits) -> None:
        self.tables = tables
        self.files = files
        self.program = Program(tables)
        self.machine = Machine(tables, limits)
        self.lock = RLock()  # hold it from running a proof until its log has been read
        self.logical = Log()
        self.tools: dict[object, Any] = {}  # what later stages keep in order to read its logs

    def proves(self, theorem: i64) -> bool:
        """True if the plain machine would verify the proof with no warning.

        On False, that machine must decide.
        """
        try:
            with self.lock:
                self.program.read(theorem, self.files[self.tables.get(theorem, t.FILE)])
                self.machine.run(self.program)
        except Handover:
            return False
        return True

    def unproved(self, theorems: list[int]) -> list[int]:
        return [theorem for theorem in theorems if not self.proves(theorem)]

    def logical_log(self) -> Log:
        self.logical.record(self.program, self.machine)
        return self.logical
