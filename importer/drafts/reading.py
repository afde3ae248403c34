"""Find the drafts in a file, a text or a list of rows."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import Any, NamedTuple

import orjson

from mmtrace.importer.drafts.drafts import Draft
from mmtrace.importer.drafts.forms import ROWS, is_text
from mmtrace.importer.drafts.indexes import indexes_of
from mmtrace.importer.drafts.rows import Numbered, attempts_at
from mmtrace.importer.drafts.text import text_draft
from mmtrace.importer.drafts.worksheets import worksheet_draft
from mmtrace.importer.formats.documents import name_from, read_text
from mmtrace.importer.formats.modelling import not_json
from mmtrace.importer.formats.step_rows import StepRows
from mmtrace.importer.formats.worksheets import sheets, theorem_of
from mmtrace.importer.inputs import Input
from mmtrace.runtime.diagnostics import Diagnostic, InputError, UsageError, clip
from mmtrace.runtime.limits import Limits, exceeded
from mmtrace.verifier import Database, Selection
from mmtrace.verifier.database import catalogue
from mmtrace.verifier.selection import EVERYTHING, Selector, is_glob
from mmtrace.verifier.source.statements import THEOREM

_WORKSHEET = re.compile(r"(?m)^(\$\(\s++<MM>|\$theorem\s|[!\w]*+:[\w,?]*+:|qed:)")
_FENCED = re.compile(r"(?ms)^```[^`\n]*+\n(.*?)^```")


class Drafts(NamedTuple):
    """The drafts of one input, each made only when it is needed. `size` is roughly their number of lines."""

    each: Iterable[Draft]
    size: int


def file_drafts(source: Input, database: Database, selection: Selection, limits: Limits) -> Drafts:
    """Raises InputError if the file holds no drafts, or cannot be read to its end."""
    if source.kind in ROWS or (source.kind == "dags" and '"step"' in source.head):
        rows = StepRows(source, limits)
        rows.read()
        return row_drafts(rows, selection)
    if not is_text(source):
        raise source.unwanted("a draft: formulas as text, step rows or a worksheet")
    draft = Draft(name_from(source) if source.path else "draft", [], file=source.name)
    return _text_drafts(read_text(source, limits), draft, database, selection, limits)


def row_drafts(rows: StepRows, selection: Selection) -> Drafts:
    """The drafts in step rows that have been read from a file."""
    name = rows.source.name
    if not rows.runs and not rows.strays:
        raise InputError(Diagnostic("wrong-file", "this file has no rows", file=name))
    chosen = {theorem: rows.runs[theorem] for theorem in _selected(rows.runs, selection, name)}

    def each() -> Iterator[Draft]:
        for theorem, runs in chosen.items():
            numbered = ((line, orjson.loads(text)) for run in runs for line, text in run.rows())
            yield from attempts_at(theorem, numbered, name)
        yield from map(_stray, rows.strays)

    return Drafts(each(), sum(len(run.lines) for runs in chosen.values() for run in runs))


def given_text(text: str, database: Database, selection: Selection, limits: Limits) -> Drafts:
    """The drafts in a string, which may hold any form that a file may."""
    if len(text) > limits.database_size:
        raise InputError(exceeded("database-size", limits.database_size).cause)
    text = (
        text.encode(errors="replace")
        .decode()
        .removeprefix("\ufeff")
        .replace("\r\n", "\n")
        .replace("\r", "\n")
    )
    return _text_drafts(text + "\n", Draft("draft", []), database, selection, limits)


def given_rows(rows: Iterable[tuple[int, Any]], selection: Selection, file: str | None = None) -> Drafts:
    """The drafts in a list of rows. A row with no theorem belongs to the selected one, if only one is."""
    named = (
        selection.theorems[0] if len(selection.theorems) == 1 and not is_glob(selection.theorems[0]) else None
    )
    by_theorem: dict[str, list[Numbered]] = {}
    strays: list[Diagnostic] = []
    for line, row in rows:
        theorem = row.get("theorem", named) if isinstance(row, Mapping) else None
        if isinstance(theorem, str):
            by_theorem.setdefault(theorem, []).append((line, row))
        elif isinstance(row, Diagnostic):
            strays.append(row._replace(file=file, line=line))
        else:
            found = f"'theorem': should be a label (found {clip(repr(theorem), 60)})"
            message = found if isinstance(row, Mapping) else "a row must be an object with keys"
            strays.append(Diagnostic("schema", message, file=file, line=line))
    if not by_theorem and not strays:
        return Drafts([_stray(Diagnostic("proof-empty", "the draft has no steps", file=file))], 0)
    chosen = _selected(by_theorem, selection, file or "the draft")
    drafts = [draft for theorem in chosen for draft in attempts_at(theorem, by_theorem[theorem], file)]
    return _listed([*drafts, *map(_stray, strays)])


def _text_drafts(text: str, draft: Draft, database: Database, selection: Selection, limits: Limits) -> Drafts:
    code = _unfenced(text)
    if re.match(r'\s*+(\[\s*+)?\{\s*+"', code):
        return given_rows(_json_rows(code), selection, draft.file)
    if _WORKSHEET.search(code):
        return _worksheet_drafts(code, draft, database, selection, limits)
    draft = text_draft(text, indexes_of(database).library.syntax.roots, draft)
    if selection == EVERYTHING:
        return _listed([draft._replace(is_new=True)])
    return _listed([draft._replace(theorem=_one_theorem(database, selection))])


def _unfenced(text: str) -> str:
    """The text inside the code fences, with its line numbers kept; or all of it, if there is no fence."""
    pieces, end = [], 0
    for fence in _FENCED.finditer(text):
        pieces += ["\n" * text.count("\n", end, fence.start(1)), fence[1]]
        end = fence.end(1)
    return "".join(pieces) or text


def _json_rows(text: str) -> Iterator[tuple[int, Any]]:
    """The rows in an array, or on lines of their own. A fault takes the place of one that is not JSON."""
    is_array = text.lstrip().startswith("[")
    for line, piece in enumerate([text] if is_array else text.split("\n"), 1):
        try:
            rows = orjson.loads(piece) if piece.strip() else []
        except orjson.JSONDecodeError as error:
            rows = Diagnostic("json", not_json(error))
        yield from enumerate(rows, line) if isinstance(rows, list) else [(line, rows)]


def _worksheet_drafts(
    text: str, draft: Draft, database: Database, selection: Selection, limits: Limits
) -> Drafts:
    found = sheets(text, draft.file, limits)
    if (
        len(found) == 1
        and theorem_of(found[0]) is None
        and selection not in (EVERYTHING, Selection([draft.theorem or ""]))
    ):
        draft, selection = draft._replace(theorem=_one_theorem(database, selection)), EVERYTHING
    names = [theorem_of(sheet) or draft.theorem or "" for sheet in found]
    chosen = set(_selected(dict.fromkeys(names), selection, draft.file or "the draft"))
    attempts: Counter[str] = Counter()
    drafts = []
    for name, sheet in zip(names, found, strict=True):
        if name in chosen:
            named = draft._replace(theorem=name, attempt=attempts[name])
            drafts.append(worksheet_draft(sheet, named, catalogue(database)))
            attempts[name] += 1
    return _listed(drafts)


def _one_theorem(database: Database, selection: Selection) -> str:
    statement = catalogue(database).find(selection.theorems[0]) if len(selection.theorems) == 1 else None
    if statement is not None and statement.kind == THEOREM:
        return statement.label
    chosen = _selected(database.theorems(), selection, database.name)
    if len(chosen) != 1:
        raise UsageError(f"a draft in text proves one theorem, but {len(chosen):,} are selected")
    return chosen[0]


def _selected(theorems: Collection[str], selection: Selection, name: str) -> list[str]:
    selector = Selector(selection)
    chosen = [theorem for theorem in theorems if selector.wants(theorem, True)]
    selector.finish(name)
    return chosen


def _stray(fault: Diagnostic) -> Draft:
    """A failed draft for a row that belongs to no theorem."""
    return Draft(None, [], file=fault.file, line=fault.line, diagnostics=(fault,))


def _listed(drafts: list[Draft]) -> Drafts:
    return Drafts(drafts, sum(len(draft.lines) for draft in drafts))
