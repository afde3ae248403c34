"""Step rows as a Parquet table, through the optional pyarrow."""

from contextlib import closing
from typing import Any

from mmtrace.exporter.step_rows import Row
from mmtrace.exporter.steps import Order, RowWriter
from mmtrace.importer.readers import Reader
from mmtrace.reconstruction.writers import Logged
from mmtrace.runtime.compression import Compress
from mmtrace.runtime.diagnostics import missing_extra
from mmtrace.runtime.outputs import Output, errors_named

_ROW_GROUP = 50_000


class TableWriter(RowWriter[list[Row]]):
    def __init__(self, compress: Compress, descriptions: bool, order: Order | None, pairs: bool) -> None:
        super().__init__(compress, descriptions, order, pairs)
        try:
            import pyarrow as pa
        except ImportError:
            raise missing_extra("Parquet output", "parquet") from None
        text, step = pa.string(), pa.int32()
        steps = pa.list_(step)
        columns = {"theorem": text, "step": step, "label": text, "expr": text, "premises": steps}
        columns["substitution"] = (
            pa.list_(pa.struct({"key": text, "value": text})) if pairs else pa.map_(text, text)
        )
        columns |= {"stack": steps} if order is None else {"live": steps, "original_step": step}
        columns |= {"claims": steps} if self.may_claim else {}
        self.schema = pa.schema(columns | ({"description": text} if descriptions else {}))

    def logged(self, proof: Logged) -> list[Row]:
        return self.rows(proof)

    def join(self, results: list[list[Row]]) -> Any:
        import pyarrow as pa

        return pa.Table.from_pylist([row for rows in results for row in rows], self.schema)

    def write(self, reader: Reader, output: Output) -> None:
        import pyarrow as pa
        from pyarrow.parquet import ParquetWriter

        group = [self.schema.empty_table()]
        with (
            errors_named(output.name),
            ParquetWriter(output.stream, self.schema, compression="zstd") as writer,
            closing(reader.run(self)) as parts,
        ):
            for table in parts:
                if sum(map(len, group)) >= _ROW_GROUP:
                    writer.write_table(pa.concat_tables(group))
                    group = []
                group.append(table)
            writer.write_table(pa.concat_tables(group))
