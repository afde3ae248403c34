"""The comments of a database as trees for a page, with the links that its `$t` comments call for."""

import re
from functools import cached_property
from textwrap import dedent

from mmtrace.render.markup import Links, marked_up, marked_up_title
from mmtrace.render.trees import Node
from mmtrace.render.typesetting import settings
from mmtrace.verifier import Database
from mmtrace.verifier.database import catalogue, declarations
from mmtrace.verifier.source.comments import placed_comments, tidied, written_description


class Comments:
    """Without a database there are no descriptions to look up, and `[Author]` is no link."""

    def __init__(self, database: Database | None) -> None:
        self._database = database

    def description(self, label: str, own: str | None = None) -> list[Node]:
        """The description of a statement, which the database need not have.

        `own` is one that came with the proof, from a trace or a worksheet. It is shown instead,
        unless it only repeats the database's, which still has its line breaks.
        """
        statement = self._database and catalogue(self._database).find(label)
        written = written_description(statement.file, statement.keyword, label) if statement else ""
        return self.marked_up(own if own and own != tidied(written) else written, label)

    def marked_up(self, comment: str, label: str) -> list[Node]:
        """A comment that stands before the statement `label`."""
        first, newline, rest = comment.partition("\n")
        return marked_up(first + newline + dedent(rest), Links(self._bibliography(label), self._folder))

    def title(self, title: str) -> list[Node]:
        return marked_up_title(title)

    @cached_property
    def _settings(self) -> dict[str, str]:
        return settings(self._database.typesetting()) if self._database else {}

    def _bibliography(self, label: str) -> str:
        """As in `metamath`, the statements from `exthtmllabel` up to `mathbox` may have their own."""
        main, other = self._settings.get("htmlbibliography", ""), self._settings.get("exthtmlbibliography")
        if not (self._database and other):
            return main
        labels = (self._settings.get("exthtmllabel", ""), label, "mathbox")
        start, number, end = map(catalogue(self._database).number, labels)
        if start is None or number is None:
            return main
        return other if start <= number and (end is None or number < end) else main

    @cached_property
    def _folder(self) -> str:
        """Where the database's own web pages are, if a comment gives the full address of its bibliography.

        set.mm names `mmset.html`, and mentions `http://us.metamath.org/mpeuni/mmset.html`. Without this,
        every such link would lead to a file that is not in the site.
        """
        page = self._settings.get("htmlbibliography")
        if not (self._database and page):
            return ""
        address = re.compile(rf"(https?://[\w./:%-]{{1,200}}/){re.escape(page)}\b")
        found = (address.search(comment) for _, comment in placed_comments(declarations(self._database)))
        return next((each[1] for each in found if each), "")
