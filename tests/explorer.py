"""Compare our comments and headings with the pages of `metamath`'s `write theorem_list`."""

import re
import subprocess
from html import escape
from html.parser import HTMLParser

from mmtrace.render.comments import Comments
from mmtrace.render.site.contents import sections
from mmtrace.render.typesetting import definitions

SPACER = "<TR BGCOLOR=white>"  # a row between any two entries of the list
DESCRIPTION = re.compile(
    r'(?s)<TD\s+ALIGN=LEFT><A\s+NAME="([^"]+)"></A>(.*)\n(?:</TD></TR><TR[^>]*><TD COLSPAN=3| <I>\[Auxiliary)'
)
HEADING = re.compile(r'(?s)NAME="mm\d+[hbst]"></A>(?:PART\s+)?([\d.]+)&nbsp;&nbsp;(.*?)</CENTER>(.*)')
# What `metamath` adds to a label: a link, and the number of the statement.
LABEL_LINK = re.compile(r'<A\s+HREF="([\w.-]+)\.html">\1</A>|&nbsp;<SPAN\s+CLASS=r\s[^>]*>[^<]*</SPAN>')
MARKED = {"i": "i", "it": "i", "sub": "sub", "sup": "sup"}


def theorem_list(program, path, folder):
    commands = [f'read "{path}"', "write theorem_list /alt_html /theorems_per_page 1000000", "exit"]
    subprocess.run([program, "set scroll continuous", *commands], cwd=folder, capture_output=True, check=True)
    return (folder / "mmtheorems1.html").read_text()


class Reading(HTMLParser):
    """The text of some HTML without spaces, with marks for links, italics, subscripts and superscripts."""

    def __init__(self, html):
        super().__init__()
        self.parts = []
        self.feed(LABEL_LINK.sub(lambda found: found[1] or "", html))
        self.close()
        self.text = "".join("".join(self.parts).split())

    def handle_data(self, data):
        self.parts.append(data)

    def handle_starttag(self, tag, attrs):
        if address := dict(attrs).get("href"):
            self.parts.append(f"«{address.rpartition('/')[2]}»")
        elif tag in MARKED:
            self.parts.append(f"«{MARKED[tag]}»")

    def handle_endtag(self, tag):
        if tag in MARKED:
            self.parts.append("«/»")


def as_html(node, symbols):
    if isinstance(node, str):
        return escape(node)
    name, *children = (each for each in node if not isinstance(each, dict))
    if name == "math":
        return "".join(symbols.get(each, escape(each)) for each in children[0].split()).strip()
    start = f'a href="{escape(children.pop(0))}"' if name == "url" else name
    return f"<{start}>{''.join(as_html(each, symbols) for each in children)}</{name}>"


def readings(database, page, every=1):
    """A name, our text and theirs: for each title with its number, the text under it, and descriptions.

    Of the descriptions, it takes one in `every`, and all those that have a table, a list or `<PRE>`.
    """
    comments, symbols = Comments(database), definitions(database.typesetting())
    entries = page.split(SPACER)
    descriptions = [found.groups() for found in map(DESCRIPTION.search, entries) if found]
    headings = [found.groups() for found in map(HEADING.search, entries) if found]
    assert len(descriptions) == len(database.axioms()) + len(database.theorems())
    both = [
        (label, comments.description(label), html)
        for place, (label, html) in enumerate(descriptions)
        if place % every == 0 or re.search("(?i)<(table|ul|ol|pre)", html)
    ]
    for ours, (number, title, text) in zip(sections(database), headings, strict=True):
        both.append((f"title {number}", [ours.number, " ", *comments.title(ours.title)], f"{number} {title}"))
        both.append((f"text {number}", comments.marked_up(ours.text, ours.label), text))
    for name, nodes, html in both:
        yield name, Reading(as_html(["div", *nodes], symbols)).text, Reading(html).text
