import pytest

from mmtrace.runtime.diagnostics import UsageError
from mmtrace.runtime.folders import LIST, open_folder


def fill(folder, files):
    with open_folder(folder, entry="index.html") as draft:
        for name, text in files.items():
            draft.write(name, text.encode())


def contents(folder):
    paths = (path for path in folder.rglob("*") if path.name != LIST)
    return {path.relative_to(folder).as_posix(): path.is_file() and path.read_text() for path in paths}


def test_filling_again_leaves_no_stale_file_and_every_foreign_one(tmp_path):
    fill(tmp_path / "a/site", {"one/x": "1", "two/x": "1", "index.html": "1"})
    for name in ("CNAME", "two/mine"):
        (tmp_path / "a/site" / name).write_text("mine")
    fill(tmp_path / "a/site", {"three/x": "2", "index.html": "2"})
    kept = {"CNAME": "mine", "two": False, "two/mine": "mine"}
    assert contents(tmp_path / "a/site") == kept | {"three": False, "three/x": "2", "index.html": "2"}


@pytest.mark.parametrize("earlier", [{}, {"data/x": "1", "index.html": "1"}])
def test_an_interruption_changes_nothing(tmp_path, earlier):
    if earlier:
        fill(tmp_path / "site", earlier)
    before = contents(tmp_path)
    with pytest.raises(KeyboardInterrupt), open_folder(tmp_path / "site", entry="index.html") as draft:
        draft.write("data/x", b"2")
        raise KeyboardInterrupt
    assert contents(tmp_path) == before


@pytest.mark.parametrize("name", ["index.html", "other"])
def test_a_foreign_file_is_never_replaced(tmp_path, name):
    (tmp_path / name).write_text("mine")
    with pytest.raises(UsageError, match=f"{name} is not from an earlier run"):
        fill(tmp_path, {"other": "1", "index.html": "1"})
    assert contents(tmp_path) == {name: "mine"}


def test_the_list_cannot_lead_out_of_the_folder(tmp_path):
    (tmp_path / "outside").write_text("mine")
    fill(tmp_path / "site", {"index.html": "1"})
    (tmp_path / "site/up").symlink_to(tmp_path)
    (tmp_path / "site" / LIST).write_text(
        f"index.html\n../outside\nup/outside\n{tmp_path}/outside\n.\n\n\0\n"
    )
    fill(tmp_path / "site", {"index.html": "2"})
    assert (tmp_path / "outside").read_text() == "mine" and (tmp_path / "site/index.html").read_text() == "2"


def test_a_file_is_no_folder(tmp_path):
    (tmp_path / "site").write_text("mine")
    with pytest.raises(NotADirectoryError):
        fill(tmp_path / "site", {"index.html": "1"})


def test_a_folder_gets_all_its_files_or_none(tmp_path):
    (tmp_path / "a").write_text("earlier")
    for target in (tmp_path, tmp_path / "new"):
        with pytest.raises(KeyError), open_folder(str(target)) as folder:
            folder.write("a", b"later")
            raise KeyError
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier"]
    with open_folder(str(tmp_path)) as folder:
        folder.write("sub/b", b"new")
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["a", "b", "sub"]
