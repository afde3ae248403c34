import pytest
from support import FIXTURES

from mmtrace.render.site.contents import sections
from mmtrace.verifier import load, parse
from mmtrace.verifier.source.comments import RULES, tidied


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("comment", "found"),
    [
        ("\n####\n  Part\n####\n Its\n text.\n\n More.\n", [(0, "Part", "Its text.\n\nMore.", 1)]),
        ("\n  =-=-=-\n  On two\n  lines\n  =-=-=-", [(2, "On two lines", "", 1)]),
        ("\n-.-.\n  Never closed\n  Its text.", [(3, "Never closed", "Its text.", 1)]),
        ("\n#*#*\n#*#*\n  Doubled\n#*#*\n#*#*\n", [(1, "Doubled", "", 1)]),
        ("\n####\n", []),
        ("#### TODO tidy this", []),
        ("No heading\n#*#*\n  comes late\n#*#*\n", []),
    ],
)
def test_headings(comment, found, newline):
    source = f"$c a $. first $a a $. $( {comment} $) second $a a $."
    headings = sections(parse(source.replace("\n", newline)))
    assert [(each.level, each.title, tidied(each.text), each.start) for each in headings] == found


def numbered(database):
    return [f"{each.number} {each.title}" for each in sections(database)]


def outline(plan):
    """A database with a heading for each digit, which gives its level, and an axiom for each dot."""
    parts = (
        f"a{place} $a a $." if step == "." else "$(\n{0}\n t{1}\n{0}\n$)".format(RULES[int(step)], place)
        for place, step in enumerate(plan)
    )
    return "$c a $.\n" + "\n".join(parts)


@pytest.mark.parametrize(
    ("plan", "found"),
    [
        ("012.2.1.0.", ["1 t0", "1.1 t1", "1.1.1 t2", "1.1.2 t4", "1.2 t6", "2 t8"]),
        ("011.", ["1 t0", "1.1 t2"]),
        ("1201.", ["1 t2", "1.1 t3"]),
        ("1.02.", ["0.1 t0", "1 t2", "1.0.1 t3"]),
        ("0.0", ["1 t0"]),
    ],
)
def test_numbers(plan, found):
    assert numbered(parse(outline(plan))) == found


def test_an_indented_banner_does_not_shift_the_numbers():
    source = outline("0.") + " $(\n  ####\n Banner\n  ####\n$) b $a a $. $(\n####\n Next\n####\n$) c $a a $."
    assert numbered(parse(source)) == ["1 t0", "2 Next"]


def test_the_header_of_a_file_is_no_section():
    assert numbered(load(FIXTURES / "cases/headings.mm")) == ["1 PART ONE", "1.1 <i>p</i>-adic"]


def test_headings_follow_the_includes(tmp_path):
    (tmp_path / "part.mm").write_text("$(\n#*#*\nInside\n#*#*\n$) second $a a $.")
    top = "$c a $. first $a a $. $[ part.mm $] $(\n####\nLast\n####\n$) third $a a $."
    (tmp_path / "top.mm").write_text(top)
    found = [(each.title, each.start, each.label) for each in sections(load(tmp_path / "top.mm"))]
    assert found == [("Inside", 1, "second"), ("Last", 2, "third")]
