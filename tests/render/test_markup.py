import pytest
from hypothesis import given
from hypothesis import strategies as st

from mmtrace.render.markup import marked_up


@pytest.mark.parametrize(
    ("comment", "nodes"),
    [
        ("( ` ( F `` x ) ` )", ["(", ["math", "( F ` x )"], ")"]),
        ("a `` b ~~ c", ["a ` b ~ c"]),
        ("` open", ["` open"]),
        ("See ~ ax-1 , then.", ["See ", ["ref", "ax-1"], ", then."]),
        ("~ https://a.example/~~b", [["url", "https://a.example/~b"]]),
        ("~ javascript:alert(1)", [["ref", "javascript:alert(1)"]]),
        ("In _The Book_, x_1 holds", ["In ", ["i", "The Book"], ", x", ["sub", "1"], " holds"]),
        ("G&ouml;del &copy=1 &lt;b&gt;", ["Gödel &copy=1 <b>"]),
        ("So. (Contributed by A, 1-Jan-2000.)", ["So. ", ["credit", "(Contributed by A, 1-Jan-2000.)"]]),
        ("<b>plain</b>", ["<b>plain</b>"]),
        ("<HTML><UL onclick='x'><LI>~ a<LI>b</UL></HTML>", [["ul", ["li", ["ref", "a"]], ["li", "b"]]]),
        ("<HTML><script>run()</script></HTML>", ["<script>run()</script>"]),
        ("<HTML><a href='javascript:run()'>click</a></HTML>", ["click"]),
        ("red\x1b[31m", ["red\\x1b[31m"]),
    ],
)
def test_markup(comment, nodes):
    assert marked_up(comment) == [["p", *nodes]]


def test_paragraphs():
    assert marked_up("One.\n\nTwo.") == [["p", "One."], ["p", "Two."]] and marked_up("") == []


def names(nodes):
    return {name for node in nodes if isinstance(node, list) for name in (node[0], *names(node[1:]))}


PIECES = [
    "<HTML>",
    "</HTML>",
    "<b>",
    "</b>",
    "<td>",
    "<img src=x>",
    "<script>",
    "`",
    "~",
    "_",
    " ",
    "a",
    "\n\n",
]


@given(st.lists(st.sampled_from(PIECES)))
def test_no_comment_makes_an_element_that_acts(pieces):
    assert names(marked_up("".join(pieces))) <= {"p", "b", "td", "i", "sub", "math", "ref"}
