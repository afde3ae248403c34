"""What every format of `export` has: parts that workers make from batches, and a file that holds them."""

from collections.abc import Iterable
from contextlib import closing
from functools import cached_property
from typing import Any

import orjson

from mmtrace.exporter.packed.records import Records
from mmtrace.runtime.compression import Compress
from mmtrace.runtime.outputs import Output
from mmtrace.runtime.workers import Progress
from mmtrace.verifier import Database, Verdict
from mmtrace.verifier.database import catalogue
from mmtrace.verifier.verification import BatchJob, run_batches


class ExportJob(BatchJob):
    """Workers format and compress their own batches."""

    def __init__(self, database: Database, compress: Compress, descriptions: bool = False) -> None:
        super().__init__(database)
        self.compress = compress
        self.descriptions = descriptions

    @cached_property
    def records(self) -> Records | None:
        return self.engine and Records(self.engine)

    def description(self, number: int) -> str | None:
        return (
            self.database.description(catalogue(self.database).label(number)) if self.descriptions else None
        )

    def description_key(self, number: int) -> bytes:
        text = self.description(number)
        return b"" if text is None else b',"description":' + orjson.dumps(text)

    def run(
        self,
        output: Output,
        numbers: list[int],
        verdict: Verdict,
        jobs: int | None,
        progress: Progress | None,
    ) -> None:
        with closing(run_batches(self.part, self.database, numbers, verdict, jobs, progress)) as parts:
            self.write(output, parts, verdict)

    def part(self, batch: list[int]) -> tuple[Verdict, Any]:
        raise NotImplementedError

    def write(self, output: Output, parts: Iterable[Any], verdict: Verdict) -> None:
        """`verdict` is whole once `parts` is used up."""
        for part in parts:
            output.write_compressed(part)
