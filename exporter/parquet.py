"""Step rows as a Parquet table, through the optional pyarrow."""

from collections.abc import Iterable
from typing import Any

from mmtrace.exporter.steps import Order, StepsJob
from mmtrace.runtime.compression import Compress
from mmtrace.runtime.diagnostics import missing_extra
from mmtrace.runtime.outputs import Output, errors_named
from mmtrace.verifier import Database, Verdict

_ROW_GROUP = 50_000


class ParquetJob(StepsJob):
    def __init__(
        self, database: Database, compress: Compress, order: Order | None, descriptions: bool
    ) -> None:
        super().__init__(database, compress, order, descriptions)
        try:
            import pyarrow as pa
        except ImportError:
            raise missing_extra("Parquet output", "parquet") from None
        text, step = pa.string(), pa.int32()
        steps = pa.list_(step)
        columns = {"theorem": text, "step": step, "label": text, "expr": text, "premises": steps}
        columns["substitution"] = pa.map_(text, text)
        columns |= {"stack": steps} if order is None else {"live": steps, "original_step": step}
        columns |= {"claims": steps} if self.may_claim else {}
        self.schema = pa.schema(columns | ({"description": text} if descriptions else {}))

    def part(self, batch: list[int]) -> tuple[Verdict, Any]:
        import pyarrow as pa

        verdict = Verdict()
        return verdict, pa.Table.from_pylist(self.rows(batch, verdict), self.schema)

    def write(self, output: Output, parts: Iterable[Any], verdict: Verdict) -> None:
        import pyarrow as pa
        from pyarrow.parquet import ParquetWriter

        group = [self.schema.empty_table()]
        with (
            errors_named(output.name),
            ParquetWriter(output.stream, self.schema, compression="zstd") as writer,
        ):
            for table in parts:
                if sum(map(len, group)) >= _ROW_GROUP:
                    writer.write_table(pa.concat_tables(group))
                    group = []
                group.append(table)
            writer.write_table(pa.concat_tables(group))
