"""Step rows as a Parquet table, through the optional pyarrow."""

from collections.abc import Iterable
from typing import Any

from mmtrace.exporter.outputs import Output, errors_named
from mmtrace.exporter.rows import Row
from mmtrace.verifier.diagnostics import missing_extra

_ROW_GROUP = 50_000


def parquet_schema(reordered: bool) -> Any:
    try:
        import pyarrow as pa
    except ImportError:
        raise missing_extra("Parquet output", "parquet") from None
    text, step = pa.string(), pa.int32()
    steps = pa.list_(step)
    columns = {"theorem": text, "step": step, "label": text, "expr": text, "premises": steps}
    columns["substitution"] = pa.map_(text, text)
    return pa.schema(columns | ({"live": steps, "original_step": step} if reordered else {"stack": steps}))


def arrow_table(rows: list[Row], schema: Any) -> Any:
    import pyarrow as pa

    return pa.Table.from_pylist(rows, schema)


def write_parquet(output: Output, tables: Iterable[Any], schema: Any) -> None:
    import pyarrow as pa
    from pyarrow.parquet import ParquetWriter

    group = [schema.empty_table()]
    with errors_named(output.name), ParquetWriter(output.stream, schema, compression="zstd") as writer:
        for table in tables:
            if sum(map(len, group)) >= _ROW_GROUP:
                writer.write_table(pa.concat_tables(group))
                group = []
            group.append(table)
        writer.write_table(pa.concat_tables(group))
