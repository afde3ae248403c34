"""What every format of `export` has: parts that workers make from batches, and a file that holds them."""

from collections.abc import Iterable
from typing import Any

from mmtrace.runtime.compression import Pack
from mmtrace.runtime.outputs import Output
from mmtrace.verifier import Database, Verdict
from mmtrace.verifier.verification import BatchJob


class ExportJob(BatchJob):
    """Workers format and compress their own batches."""

    def __init__(self, database: Database, pack: Pack) -> None:
        super().__init__(database)
        self.pack = pack

    def part(self, batch: list[int]) -> tuple[Verdict, Any]:
        raise NotImplementedError

    def write(self, output: Output, parts: Iterable[Any], verdict: Verdict) -> None:
        """`verdict` is whole once `parts` is used up."""
        for part in parts:
            output.write_packed(part)
