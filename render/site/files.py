"""The files of a site. Statements are numbered from 0, and no file is named after a label.

    index.html                  the reader, with its style and script
    FOLDER/index.js             labels, statuses, sections, notation, and where each file of proofs starts
    FOLDER/statements-N.js      a run of statements, each with what it rests on and what uses it
    FOLDER/proofs-N.js          a run of proofs
    FOLDER/sections.js          the text under each heading
    FOLDER/search.js            the words, formulas and rank of every statement

Data comes as scripts, because a page at `file://` may load nothing else.
"""

import os
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from contextlib import closing
from functools import partial
from itertools import chain, zip_longest

import orjson

from mmtrace.importer.readers import Reader
from mmtrace.reconstruction.display.exhibits import Exhibit, ExhibitWriter
from mmtrace.render.comments import Comments
from mmtrace.render.site.contents import sections
from mmtrace.render.site.searching import SearchIndex
from mmtrace.render.viewer.glossary import Glossary
from mmtrace.render.viewer.prominence import Prominence
from mmtrace.render.viewer.records import Record, notation_record, proof_record, statement_record
from mmtrace.render.viewer.viewing import PARTS
from mmtrace.reorder import reorder
from mmtrace.reorder.reordering import reorder_hastily
from mmtrace.runtime.diagnostics import Diagnostic, printable
from mmtrace.verifier import Database, Frame
from mmtrace.verifier.database import catalogue
from mmtrace.verifier.dependencies.graph import Dependencies
from mmtrace.verifier.dependencies.marks import usage_is_discouraged

ENTRY = "index.html"
_STATEMENTS = 32  # in one file
_PROOF_BYTES = 200_000  # in one file, unless a single proof is larger
_SITE_PARTS = [
    f"site/{name}"
    for name in [
        *("library.js", "lists.js", "contents.js"),
        *(
            "texts.js",
            "words.js",
            "spelling.js",
            "variants.js",
            "patterns.js",
            "terms.js",
            "ranking.js",
            "search.js",
        ),
        *("site.js", "site.css"),
    ]
]

File = tuple[str, bytes]


class Site:
    """`folder` holds the data. Its name should change with the content, so that no cache mixes two builds."""

    def __init__(self, database: Database, dependencies: Dependencies, folder: str) -> None:
        self._database = database
        self._dependencies = dependencies
        self._folder = folder
        self._numbers = {label: number for number, label in enumerate(dependencies.places)}
        self._comments = Comments(database)
        self._sections = sections(database)
        self._prominence = Prominence({label: dependencies.citer(label).cited for label in self._numbers})
        self._discouraged: list[int] = []  # like the next, filled as the files are made
        self._proof_starts: list[int] = []

    def files(self, reader: Reader, policy: str, seed: int, effort: str) -> Iterator[File]:
        """Each file with its content, the entry page last. `reader` gives the database's proofs."""
        from mmtrace.render.fonts import licence_files
        from mmtrace.render.pages import page

        batches = reader.run(ExhibitWriter(partial(_proof_json, policy, seed, effort)))
        # In turns, so that this process writes the statements while the workers are busy with the proofs.
        with closing(batches):
            for pair in zip_longest(self._proofs(chain.from_iterable(batches)), self._statements()):
                yield from filter(None, pair)
        yield self._script(
            "sections", [self._comments.marked_up(each.text, each.label) for each in self._sections]
        )
        index = self._index()
        yield self._script("index", index | {"policy": policy})
        yield from licence_files()
        glyphs = index["notation"]["glyphs"]
        text = page("site", [*PARTS, *_SITE_PARTS], True, glyphs, title=index["name"], folder=self._folder)
        yield ENTRY, text.encode()

    def _index(self) -> Record:
        """Statuses and kinds are given by their first letters, one for each statement."""
        glossary, axioms = Glossary(self._database, self._comments), self._dependencies.axioms.places
        return {
            "name": printable(os.path.basename(self._database.name)),
            "labels": list(self._numbers),
            "statuses": "".join(self._dependencies.standing(label)[0] for label in self._numbers),
            "kinds": "".join(
                glossary.syntax.kind(label)[0] if label in axioms else "t" for label in self._numbers
            ),
            "discouraged": self._discouraged,
            "sections": [
                (each.level, self._comments.title(each.title), each.start, each.number)
                for each in self._sections
            ],
            "notation": notation_record(self._database),
            "syntax": list(map(glossary.record, glossary.syntax.forms)),
            "statementsInFile": _STATEMENTS,
            "proofStarts": self._proof_starts,
            "faults": _faults(self._database.errors),
        }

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
        search, labels = SearchIndex(), list(self._numbers)
        starts, titles = (
            [each.start for each in self._sections],
            ["", *(each.title for each in self._sections)],
        )
        for start in range(0, len(labels), _STATEMENTS):
            run = labels[start : start + _STATEMENTS]
            records = list(map(self._statement, run))
            yield self._script(f"statements-{start // _STATEMENTS}", records)
            for label, record in zip(run, records, strict=True):
                title = titles[bisect_right(starts, self._numbers[label])]
                if is_discouraged := usage_is_discouraged(self._database, label):
                    self._discouraged.append(self._numbers[label])
                search.add(record, self._database.description(label) or "", title, is_discouraged)
        yield self._script("search", search.record(self._prominence))

    def _statement(self, label: str) -> Record:
        dependencies, numbers = self._dependencies, self._numbers
        statement, citer = catalogue(self._database).find(label), dependencies.citer(label)
        frame = statement.frame([]) if statement else Frame(label, "", (), ())
        return statement_record(frame, self._comments.description(label)) | {
            "users": [numbers[user] for user in dependencies.users[label]],
            "key": [numbers[each] for each in self._prominence.key_theorems(citer.cited)],
            "axioms": f"{dependencies.axioms_below[label]:x}",  # a bit for each axiom, the first lowest
            "unproved": [numbers[each] for each in dependencies.gaps([label]) if each != label],
            "faults": _faults(citer.diagnostics),
        }


def _faults(diagnostics: Iterable[Diagnostic]) -> list[str]:
    """The errors to show. They do not have the paths of files, since a site may be published."""
    errors = (each for each in diagnostics if each.severity == "error")
    return [str(each._replace(file=each.file and os.path.basename(each.file))) for each in errors]


def _proof_json(policy: str, seed: int, effort: str, exhibit: Exhibit) -> tuple[str, bytes]:
    proof, names = exhibit.proof, dict.fromkeys(["original", policy])
    search = reorder_hastily if effort == "quick" else partial(reorder, effort=effort)
    orders = [search(proof.dag, name, seed=seed) for name in names]
    return proof.theorem, orjson.dumps(proof_record(exhibit, orders))
