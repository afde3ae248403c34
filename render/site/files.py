"""The files of a site. Statements are numbered from 0, and no file is named after a label.

    index.html                  the reader, with its style and script
    FOLDER/index.js             labels, statuses, sections, notation, and where each file of proofs starts
    FOLDER/statements-N.js      a run of statements, each with what it rests on and what uses it
    FOLDER/proofs-N.js          a run of proofs
    FOLDER/sections.js          the text under each heading
    FOLDER/search.js            the words and formulas of every statement

Data comes as scripts, because a page at `file://` may load nothing else.
"""

import os
import re
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import islice

import orjson

from mmtrace.importer.sources import Source
from mmtrace.library.citations import Citer
from mmtrace.library.dependencies import Dependencies
from mmtrace.reconstruction.display.exhibits import Exhibit
from mmtrace.reconstruction.proofs import Proof
from mmtrace.render.markup import marked_up
from mmtrace.render.site.contents import sections
from mmtrace.render.viewer.records import Record, notation_record, proof_record, statement_record
from mmtrace.render.viewer.viewing import PARTS
from mmtrace.reorder import reorder
from mmtrace.runtime.diagnostics import Diagnostic, printable
from mmtrace.verifier import Database, Frame
from mmtrace.verifier.database import catalogue

ENTRY = "index.html"
_STATEMENTS = 64  # in one file
_PROOF_BYTES = 200_000  # in one file, unless a single proof is larger
_SITE_PARTS = ("library.js", "lists.js", "contents.js", "ranking.js", "search.js", "site.js", "site.css")
_CREDIT = re.compile(r"\((?:Contributed|Revised|Proof shortened|New usage|Proof modification) [^()]*\)")

File = tuple[str, bytes]


class Site:
    """`folder` holds the data. Its name should change with the content, so that no cache mixes two builds."""

    def __init__(self, database: Database, dependencies: Dependencies, folder: str) -> None:
        self._database = database
        self._dependencies = dependencies
        self._folder = folder
        self._numbers = {label: number for number, label in enumerate(dependencies.citers)}
        self._proof_starts: list[int] = []

    def files(self, source: Source, policy: str, seed: int, effort: str) -> Iterator[File]:
        """Each file with its content, the entry page last. `source` gives the database's proofs."""
        from mmtrace.render.pages import page

        yield from self._proofs(source.map(partial(_proof_json, policy, seed, effort)))
        yield from self._statements()
        headings = sections(self._database)
        yield self._script("sections", [marked_up(each.text) for each in headings])
        name = os.path.basename(self._database.name)
        index = {
            "name": printable(name),
            "policy": policy,
            "labels": list(self._numbers),
            "statuses": "".join(self._dependencies.standing(label)[0] for label in self._numbers),
            "sections": [(each.level, _title(each.title), each.start) for each in headings],
            "notation": notation_record(self._database),
            "statementsInFile": _STATEMENTS,
            "proofStarts": self._proof_starts,
            "faults": _faults(self._database.errors),
        }
        yield self._script("index", index)
        parts = [*PARTS, *(f"site/{part}" for part in _SITE_PARTS)]
        yield ENTRY, page("site", parts, loads_data=True, title=name, folder=self._folder).encode()

    def _script(self, name: str, data: object) -> File:
        return f"{self._folder}/{name}.js", b'receive("%s",%s)\n' % (name.encode(), orjson.dumps(data))

    def _proofs(self, proofs: Iterator[tuple[str, bytes]]) -> Iterator[File]:
        run: dict[str, orjson.Fragment] = {}
        size = 0
        for label, json in proofs:
            if run and size + len(json) > _PROOF_BYTES:
                yield self._script(f"proofs-{len(self._proof_starts) - 1}", run)
                run, size = {}, 0
            if not run:
                self._proof_starts.append(self._numbers[label])
            run[str(self._numbers[label])] = orjson.Fragment(json)
            size += len(json)
        if run:
            yield self._script(f"proofs-{len(self._proof_starts) - 1}", run)

    def _statements(self) -> Iterator[File]:
        words: list[str] = []
        formulas: list[str] = []
        citers = iter(self._dependencies.citers.values())
        while run := list(islice(citers, _STATEMENTS)):
            descriptions = [self._database.description(each.label) or "" for each in run]
            records = list(map(self._statement, run, descriptions))
            yield self._script(f"statements-{len(words) // _STATEMENTS}", records)
            words += (" ".join(_CREDIT.sub("", each).lower().split()) for each in descriptions)
            formulas += (
                " \n ".join([*(expr for _, expr in each["hypotheses"]), each["expr"]]) for each in records
            )
        yield self._script("search", {"words": words, "formulas": formulas})

    def _statement(self, citer: Citer, description: str) -> Record:
        dependencies, label = self._dependencies, citer.label
        statement = catalogue(self._database).find(label)
        frame = statement.frame([]) if statement else Frame(label, "", (), ())
        unproved = dependencies.unproved.labels(dependencies.unproved_below[label])
        return statement_record(frame, description) | {
            "users": [self._numbers[user] for user in dependencies.users[label]],
            "axioms": f"{dependencies.axioms_below[label]:x}",  # a bit for each axiom, the first lowest
            "unproved": [self._numbers[each] for each in unproved if each != label],
            "faults": _faults(citer.diagnostics),
        }


def _faults(diagnostics: Iterable[Diagnostic]) -> list[str]:
    """A site may be published, so it does not tell where on the author's machine a file is."""
    errors = (each for each in diagnostics if each.severity == "error")
    return [str(each._replace(file=each.file and os.path.basename(each.file))) for each in errors]


def _title(title: str) -> list[object]:
    return [node for paragraph in marked_up(title) for node in paragraph[1:]]


def _proof_json(policy: str, seed: int, effort: str, proof: Proof) -> tuple[str, bytes]:
    names = dict.fromkeys(["original", policy])
    orders = [reorder(proof.dag, name, seed=seed, effort=effort) for name in names]
    return proof.theorem, orjson.dumps(proof_record(Exhibit.of(proof, with_cited=False), orders))
