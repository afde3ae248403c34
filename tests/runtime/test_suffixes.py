import pytest
from support import DEMO, mmtrace

from mmtrace.runtime.suffixes import check_suffix


@pytest.mark.parametrize(
    ("command", "name", "message"),
    [
        ("reorder --format csv", "o.parquet", "promises Parquet, but this output is CSV"),
        ("reorder", "o.CSV.gz", "promises CSV, but this output is plain text"),
        ("reorder -t mp2 --format mmp", "o.csv", "this output is a worksheet"),
        ("reorder --format mmp", "o.zip", "does not compress as .zip"),
        ("dag --format dot", "o.svg", "does not write .svg files; end the name with .dot"),
        ("view -t mp2", "o.json", "this output is HTML"),
        ("export", "o.jsonl.lz4", "does not compress as .lz4"),
        ("export", "o.tar.gz", "does not compress as .tar"),
        ("export", "o.csv", "promises CSV"),
        ("export --format steps", "o.parquet.zst", "compressed inside"),
        ("report", "o.pdf", "this output is a folder"),
    ],
)
def test_a_false_promise_is_refused(tmp_path, command, name, message):
    result = mmtrace(*command.split(), DEMO, "-o", tmp_path / name)
    assert result.returncode == 2 and message in result.stderr and not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "name", ["-", "out", "pm2.21", "set.mm.trace", "o.json", "o.txt", "o.jsonl.xz", "a.csv/b"]
)
def test_a_name_that_promises_nothing_else_passes(name):
    assert check_suffix(name, "jsonl") is None
