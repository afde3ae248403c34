"""Databases as people save them, and files that are none."""

import os
import pickle

import pytest
from samples import BASE, codes, judge
from support import DEMO, FIXTURES

from mmtrace.verifier import load, parse, verify

TEXT = DEMO.read_text()


def frames(database):
    return [database.frame(label) for label in database.theorems()]


@pytest.mark.parametrize(
    ("data", "warning"),
    [
        (TEXT.encode("utf-8-sig"), "byte-order-mark"),
        (TEXT.encode("utf-16"), "byte-order-mark"),
        (("\ufeff" + TEXT).encode("utf-16-be"), "byte-order-mark"),
        (TEXT.replace("\n", "\r\n\r\n").encode(), None),
        (TEXT.rstrip().encode(), None),
        (TEXT.replace("Lukas", "Łukas\u00a0").encode(), "non-ascii-comment"),
        (TEXT.replace("Lukas", "Łukas\u2026").encode("cp1250"), "non-ascii-comment"),
    ],
    ids=["bom", "utf-16-le", "utf-16-be", "crlf", "no-last-newline", "accent", "code-page"],
)
def test_a_saved_form_reads_as_the_clean_file(data, warning):
    expected = [warning] if warning else []
    assert frames(parse(data)) == frames(load(DEMO))
    assert (judge(data).verified, codes(judge(data))) == (14, expected)
    assert judge(data, strict=True).status == ("failed" if warning else "verified")


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
@pytest.mark.parametrize(
    ("line", "column", "name"),
    [
        ("x $a t\u00a0o $.", 7, "NO-BREAK SPACE"),
        ("x $a t o\u00a0$.", 9, "NO-BREAK SPACE"),
        ("x $p t o $=\u00a0zero $.", 12, "NO-BREAK SPACE"),
        ("$( \u00e9 $) $c \u201c $.", 12, "LEFT DOUBLE QUOTATION MARK"),
    ],
)
def test_a_foreign_character_outside_a_comment_is_named(encoding, line, column, name):
    [error] = judge((BASE + line).encode(encoding)).diagnostics
    assert (error.line, error.column) == (9, column)
    assert name in error.message


@pytest.mark.parametrize(
    ("data", "what"),
    [
        (b"version https://git-lfs.github.com/spec/v1\noid sha256:00\n", "Git LFS pointer"),
        (b"\n<!DOCTYPE html><html>", "web page"),
        (bytes(range(256)) * 4, "binary"),
        (TEXT.encode("utf-16-le"), "UTF-16 without"),
    ],
    ids=["lfs", "html", "binary", "utf-16"],
)
def test_another_kind_of_file_gets_one_line(data, what):
    [error] = judge(data).diagnostics
    assert what in str(error) and "\n" not in str(error)


def test_an_included_file_that_is_not_metamath_is_not_echoed(tmp_path):
    for secret in ("password=hunter2\n", "echo $a hunter2 $b\n", "hunter2 \x01\n", "hunter2 $HOME"):
        (tmp_path / "secret").write_text(secret)
        (tmp_path / "top.mm").write_text("$[ secret $]")
        [error] = judge(tmp_path / "top.mm").diagnostics
        assert error.code == "not-a-database"
        assert "hunter2" not in repr(error)


def test_only_a_regular_file_can_be_included(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    for name in ("pipe", ".", "/dev/zero"):
        (tmp_path / "top.mm").write_text(f"$[ {name} $]")
        assert codes(judge(tmp_path / "top.mm")) == ["include-not-file"]


def test_a_database_pickles_without_its_files(tmp_path):
    (tmp_path / "base.mm").write_text(BASE)
    (tmp_path / "top.mm").write_text("$[ base.mm $] $[ base.mm $] p $p t o $= zero $.")
    data = pickle.dumps(load(tmp_path / "top.mm"))
    (tmp_path / "base.mm").unlink()
    assert verify(pickle.loads(data)).verified == 1


def test_a_control_character_does_not_reach_the_terminal():
    [error] = judge(FIXTURES / "conformance/reject/char-control-in-comment.mm").diagnostics
    assert "before\\x01after" in str(error)


def test_a_fault_in_a_very_long_line_is_shown_with_its_surroundings():
    [error] = judge(BASE + "x $a t " + "o " * 5000 + "wrong $.").diagnostics
    _, shown, caret = str(error).splitlines()
    assert error.column == 10008
    assert shown[caret.index("^") :] == "wrong $."
