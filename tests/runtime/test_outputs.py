import os

import pytest
from samples import BASE

from mmtrace.exporter import export
from mmtrace.runtime.outputs import open_output
from mmtrace.verifier import UsageError, load


def test_a_failure_leaves_the_earlier_file(tmp_path):
    (tmp_path / "out").write_text("earlier")
    with pytest.raises(KeyboardInterrupt), open_output(tmp_path / "out") as output:
        output.write("later" * 10_000)
        raise KeyboardInterrupt
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier"]


def test_a_link_and_the_permissions_are_kept(tmp_path):
    (tmp_path / "real").touch(0o640)
    (tmp_path / "link").symlink_to("real")
    with open_output(tmp_path / "link") as output:
        output.write("new")
    assert (tmp_path / "link").is_symlink()
    assert ((tmp_path / "real").read_text(), (tmp_path / "real").stat().st_mode & 0o777) == ("new", 0o640)


@pytest.mark.parametrize("name", ["top.mm", "base.mm", "soft", "hard"])
def test_the_output_may_not_be_an_input(tmp_path, name):
    (tmp_path / "base.mm").write_text(BASE)
    (tmp_path / "top.mm").write_text("$[ base.mm $]")
    (tmp_path / "soft").symlink_to("base.mm")
    os.link(tmp_path / "top.mm", tmp_path / "hard")
    before = (tmp_path / name).read_text()
    with pytest.raises(UsageError, match="also an input"):
        export(load(tmp_path / "top.mm"), tmp_path / name)
    assert (tmp_path / name).read_text() == before
