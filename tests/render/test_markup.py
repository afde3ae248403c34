import pytest
from hypothesis import given
from hypothesis import strategies as st

from mmtrace.render.markup import Links, marked_up, marked_up_title
from mmtrace.render.trees import ELEMENTS


def url(address, text=None):
    return ["url", address, text or address]


@pytest.mark.parametrize(
    ("comment", "nodes"),
    [
        ("( ` ( F `` x ) ` )", ["(", ["math", "( F ` x )"], ")"]),
        ('The " ` x ` " or ` y ` "z"', ['The "', ["math", "x"], '" or ', ["math", "y"], ' "z"']),
        ("` x ` -ary ` y ` - no", [["math", "x"], "-ary ", ["math", "y"], " - no"]),
        ("a `` b ~~ c [[d] e__f", ["a ` b ~ c [d] e_f"]),
        ("` open", ["` open"]),
        ("See ~\n ax-1 , then ~a_b, too.", ["See ", ["ref", "ax-1"], ", then ", ["ref", "a_b"], ", too."]),
        ("~ https://a.example/~~b__c's?d&amp;e", [url("https://a.example/~b__c's?d&e")]),
        ("At http://a.example/b_c .", ["At http://a.example/b_c ."]),
        ("~ mmset.html#a ~ mmul", [url("mmset.html#a"), " ", ["ref", "mmul"]]),
        ("In _The Book_, x_1 holds", ["In ", ["i", "The Book"], ", x", ["sub", "1"], " holds"]),
        ("F_n+1, ` p `_2", ["F", ["sub", "n+1"], ", ", ["math", "p"], ["sub", "2"]]),
        ("_see ~ a_b ` _i ` now_.", [["i", "see ", ["ref", "a_b"], " ", ["math", "_i"], " now"], "."]),
        ("a_file_name.txt", ["a_file_name.txt"]),
        ("_open and _ alone_", ["_open and _ alone_"]),
        ("G&ouml;del&nbsp;&copy=1 &lt;b&gt;", ["Gödel\xa0&copy=1 <b>"]),
        ("Mosh&eacute M. &notes", ["Moshé M. &notes"]),
        ("So. (Contributed\n by A, 1-Jan-2000.)", ["So. ", ["credit", "(Contributed by A, 1-Jan-2000.)"]]),
        ("[Smith] <b>plain</b> <html>", ["[Smith] <b>plain</b> <html>"]),
        ("Q<HTML><SUP>2</SUP> a_b\n\nc</HTML>d_e", ["Q", ["sup", "2"], " a_b c", "d", ["sub", "e"]]),
        ("<B>before</B> <HTML>", [["b", "before"]]),
        ("<HTML><FONT COLOR=red>a</FONT><!-- <B> -->b <name>", ["ab <name>"]),
        ("<HTML><A title='a>b' HREF=mmset.html><I>c</I></A>", [["url", "mmset.html", ["i", "c"]]]),
        ("<HTML><IMG SRC='a.gif' ALT='A map' onerror=run()>", [url("a.gif", "A map")]),
        ("<HTML><script>run()</script></HTML>", ["<script>run()</script>"]),
        ("red\x1b[31m &#x202e;", ["red\\x1b[31m \\u202e"]),
    ],
)
def test_a_paragraph(comment, nodes):
    assert marked_up(comment) == [["p", *nodes]]


@pytest.mark.parametrize(
    ("comment", "blocks"),
    [
        (" \n ", []),
        (" One\n line.\n \n Two. ", [["p", "One line."], ["p", "Two."]]),
        ("_One\n\ntwo_", [["p", ["i", "One"]], ["p", ["i", "two"]]]),
        (
            "A<HTML><PRE>\n F_n+1  x\n\ny\n</PRE></HTML> B",
            [["p", "A"], ["pre", " F_n+1  x\n\ny"], ["p", "B"]],
        ),
        ("<HTML><UL onclick='x'> <LI>~ a<LI><B>b</UL>", [["ul", ["li", ["ref", "a"]], ["li", ["b", "b"]]]]),
        (
            "<HTML><OL TYPE=a><LI><UL><LI>b</UL><LI>c",
            [["ol", {"type": "a"}, ["li", ["ul", ["li", "b"]]], ["li", "c"]]],
        ),
        ("<HTML><DL><DT>a<DD>b<DT>c</DL>", [["dl", ["dt", "a"], ["dd", "b"], ["dt", "c"]]]),
        (
            "<HTML><TABLE><TR><TD COLSPAN='2' ROWSPAN=x>a<TH>b<TR><TD>c",
            [["table", ["tr", ["td", {"colspan": "2"}, "a"], ["th", "b"]], ["tr", ["td", "c"]]]],
        ),
    ],
)
def test_blocks(comment, blocks):
    assert marked_up(comment) == blocks


def test_relative_addresses_lead_into_the_folder():
    [paragraph] = marked_up(
        "[Monk2] [[No] [a b] [0,1] ~ mmset.html", Links("refs.html", "https://a.example/")
    )
    assert paragraph[1:] == [
        "[",
        url("https://a.example/refs.html#Monk2", "Monk2"),
        "] [No] [a b] [0,1] ",
        url("https://a.example/mmset.html", "mmset.html"),
    ]


def test_a_title_may_have_tags():
    assert marked_up_title("<i>p</i> < ` q `") == [["i", "p"], " < ", ["math", "q"]]


def elements(nodes):
    for node in nodes:
        if isinstance(node, list):
            yield node
            yield from elements(node[1:])


@pytest.mark.parametrize(
    "address",
    [
        "javascript:run()",
        " JaVaScRiPt:run()",
        "java\tscript:run()",
        "java&#10;script:run()",
        "javascript&colon;run()",
        "data:text/html,a",
        "file:///a",
        "//a.example",
        "\\\\a.example",
    ],
)
def test_an_unsafe_address_is_no_link(address):
    comment = f'~ {address} [Smith] <HTML><A HREF="{address}">a</A><IMG SRC="{address}">'
    assert "url" not in [each[0] for each in elements(marked_up(comment, Links(address)))]


PIECES = ["<HTML>", "</HTML>", "<b>", "</b>", "<td style=x>", "<img src=x>", "<script>", "<style>", "<pre>"]
PIECES += ["<a href=", "javascript:", ">", "<!--", "`", "~", "_", " ", "a", "[", "]", "\n\n"]


@given(st.lists(st.sampled_from(PIECES)))
def test_no_comment_makes_an_element_that_acts(pieces):
    for name, *children in elements(marked_up("".join(pieces), Links("refs.html"))):
        assert name in {*ELEMENTS.values(), "math", "ref"} and dict not in map(type, children)
        assert name != "url" or not children[0].startswith("javascript:")


def test_nesting_is_bounded():
    """Deeper trees would overflow the stack of the JSON writer."""
    [node] = marked_up("<HTML>" + "<B>" * 300 + "deep")
    depth = 0
    while isinstance(node, list):
        node, depth = node[-1], depth + 1
    assert node == "deep" and depth < 20
