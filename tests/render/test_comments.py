import re

import pytest
from explorer import readings, theorem_list
from support import FIXTURES, debian, program

from mmtrace.render.comments import Comments
from mmtrace.verifier import load, parse

MARKUP = load(FIXTURES / "cases/markup.mm")


def test_html_keeps_its_layout_and_loses_its_styles():
    assert Comments(MARKUP).description("m3") == [
        ["p", "Before."],
        ["pre", " row1    a   b\n row2    c   ", ["math", "p"]],
        [
            *("p", "Para ", ["url", "https://example.org/x", "link text"], ", x", ["sub", "1"]),
            *(", y", ["sup", "2"], ", ", ["code", "tt"], " ", ["code", "code"], ", red, a", ["br"]),
            "b, snake_case_name, →",
        ],
        ["table", ["tr", ["td", {"colspan": "2"}, "wide"]], ["tr", ["td", "l"], ["td", "r"]]],
        ["h3", "Head"],
        ["dl", ["dt", "term"], ["dd", "meaning"]],
        ["p", "After."],
    ]


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_the_margin_of_a_comment_is_no_part_of_its_layout(newline):
    source = "$c a $. $( <HTML><PRE> \n     one\n       two\n     </PRE></HTML> $) x $a a $."
    assert Comments(parse(source.replace("\n", newline))).description("x") == [["pre", "one\n  two"]]


def test_a_description_that_came_with_the_proof_wins_unless_it_is_the_same():
    comments = Comments(MARKUP)
    assert comments.description("m3", MARKUP.description("m3")) == comments.description("m3")
    assert (
        comments.description("m3", "Mine.") == Comments(None).description("m3", "Mine.") == [["p", "Mine."]]
    )
    assert comments.description("unknown") == Comments(None).description("m3") == []


def addresses(settings, remark=""):
    """Where `[Smith]` leads, in each of three statements."""
    labels = ["first", "second", "mathbox"]
    statements = " ".join(f"$( [Smith] $) {label} $a a $." for label in labels)
    comments = Comments(parse(f"$c a $. {statements} $( {remark} $) $( $t {settings} $)"))
    return [node[1] for label in labels for node in comments.description(label)[0] if node[0] == "url"]


def test_authors_link_to_the_bibliography_of_their_part():
    main = 'htmlbibliography "a.html";'
    assert addresses("") == []
    assert addresses(main) == ["a.html#Smith"] * 3
    assert addresses(main + 'exthtmlbibliography "b.html"; exthtmllabel "second";') == [
        "a.html#Smith",
        "b.html#Smith",
        "a.html#Smith",
    ]


def test_a_comment_may_say_where_the_bibliography_is():
    remark = "See ~ https://b.example/data.html and ~ https://a.example/pages/a.html#top ."
    assert addresses('htmlbibliography "a.html";', remark)[0] == "https://a.example/pages/a.html#Smith"


# Where we differ on purpose; docs/comments.md gives the reasons.
DIFFERENT = {
    "ql.mm": {"title 0.1.5", "text 0.1.5"},  # a title of two lines
    "set.mm": {
        "conventions",  # `~ mmcomplex`, which is neither a label nor a page
        "text 11.5.3",  # `c_(n-1)`
        "text 16",  # underscores in a second <HTML>
    },
}


@pytest.mark.slow
@pytest.mark.parametrize(("name", "every"), [("hol.mm", 1), ("ql.mm", 1), ("iset.mm", 5), ("set.mm", 50)])
def test_comments_and_section_numbers_are_those_of_metamath(name, every, tmp_path):
    page = theorem_list(program("metamath"), debian(name), tmp_path)
    different = set()
    for place, ours, theirs in readings(load(debian(name)), page, every):
        if place.startswith("title") and re.search("[`~_]", theirs):  # metamath leaves a title's markup raw
            ours, theirs = (re.match(r"[\d.]+", each)[0] for each in (ours, theirs))
        if ours != theirs:
            different.add(place)
    assert different == DIFFERENT.get(name, set())
