import pytest

from mmtrace.render.site.contents import sections
from mmtrace.verifier import load, parse


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("comment", "found"),
    [
        ("\n####\n  Part\n####\n Its\n text.\n\n More.\n", [(0, "Part", "Its text.\n\nMore.", 1)]),
        ("\n  =-=-=-\n  On two\n  lines\n  =-=-=-", [(2, "On two lines", "", 1)]),
        ("\n-.-.\n  Never closed\n  Its text.", [(3, "Never closed", "Its text.", 1)]),
        ("\n#*#*\n#*#*\n  Doubled\n#*#*\n#*#*\n", [(1, "Doubled", "", 1)]),
        ("\n####\n", []),
        ("No heading\n#*#*\n  comes late\n#*#*\n", []),
    ],
)
def test_headings(comment, found, newline):
    source = f"$c a $. first $a a $. $( {comment} $) second $a a $."
    assert sections(parse(source.replace("\n", newline))) == found


def test_headings_follow_the_includes(tmp_path):
    (tmp_path / "part.mm").write_text("$(\n#*#*\nInside\n#*#*\n$) second $a a $.")
    (tmp_path / "top.mm").write_text("$c a $. first $a a $. $[ part.mm $] $(\n####\nLast\n####\n$)")
    assert sections(load(tmp_path / "top.mm")) == [(1, "Inside", "", 1), (0, "Last", "", 2)]
