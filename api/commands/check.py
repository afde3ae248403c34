"""The `check` command: finish drafts, and have the stack machine decide them."""

import os
from collections.abc import Callable, Iterable, Mapping
from contextlib import ExitStack, closing
from typing import Any, Literal

from mmtrace.arguments import Theorems, selection_of
from mmtrace.exporter.attempts import Attempt, Check, attempt_of
from mmtrace.importer.drafts.checking import Settings
from mmtrace.importer.drafts.reading import Drafts, file_drafts, given_rows, given_text
from mmtrace.importer.drafts.running import check_drafts
from mmtrace.importer.inputs import Input, database_of
from mmtrace.runtime.arguments import expect, expect_choice, expect_function, wrong_argument
from mmtrace.runtime.diagnostics import Diagnostic, InputError, quote
from mmtrace.runtime.inputs import PathName
from mmtrace.runtime.limits import DEFAULT_LIMITS, Limits
from mmtrace.runtime.options import EngineName, checked_options
from mmtrace.runtime.workers import Progress
from mmtrace.verifier import Database, Selection
from mmtrace.verifier.dependencies.databases import dependencies_of
from mmtrace.verifier.verdicts import count_proof, note

Effort = Literal["quick", "default", "thorough"]


def check(
    database: PathName | Database,
    draft: PathName | Iterable[Mapping[str, Any]],
    theorem: Theorems = None,
    *,
    forbid: str | Iterable[str] = (),
    forbid_discouraged: bool = False,
    effort: Effort = "default",
    show: Callable[[Attempt], None] | None = None,
    strict: bool = False,
    limits: Limits = DEFAULT_LIMITS,
    engine: EngineName = "auto",
    jobs: int | None = 1,
    progress: Progress | None = None,
) -> Check:
    """Find the labels, the premises and the missing steps of a draft, and verify the result.

    `draft` is a text with a formula on each line, a worksheet, a list of step rows, or the path of a file
    with any of those. A string with no space in it is taken for a path. A text proves a new theorem, unless
    `theorem` names one of the database; among rows and worksheets, `theorem` selects. No proof cites what
    matches a glob in `forbid`, or rests on a match.

    Whatever is wrong with the draft is in the result, whose `attempts` have the steps and the proofs. If
    `show` is given, it is called with each attempt, and the result does not keep them. The first call for a
    loaded database builds its index; later ones are quick.
    """
    expect_choice("effort", effort, Effort)
    expect_function("show", show)
    selection, options = selection_of(theorem), checked_options(strict, limits, engine, jobs, progress)
    globs = _globs(forbid)
    result = Check()
    try:
        with ExitStack() as stack:
            source = stack.enter_context(Input(draft)) if _is_path(draft) else draft  # type: ignore[arg-type]
            loaded = database_of(database, options)
            note(result, [*loaded.diagnostics(), *_idle_globs(loaded, globs)])
            limits = loaded.limits
            drafts = _drafts(source, loaded, selection, limits)
        settings = Settings(limits, effort, globs, bool(forbid_discouraged))
        with closing(check_drafts(loaded, drafts, settings, attempt_of, options)) as attempts:
            for attempt in attempts:
                count_proof(result, attempt.status, attempt.diagnostics)
                result.gaps += [gap for gap in attempt.gaps if gap not in result.gaps]
                (show or result.attempts.append)(attempt)
    except InputError as error:
        note(result, error.diagnostics)
    return result


def _globs(forbid: str | Iterable[str]) -> tuple[str, ...]:
    if not isinstance(forbid, Iterable):
        raise wrong_argument("forbid", "a glob or several", forbid)
    return (forbid,) if isinstance(forbid, str) else tuple(expect("a glob", glob, str) for glob in forbid)


def _idle_globs(database: Database, globs: tuple[str, ...]) -> list[Diagnostic]:
    """Warn of each glob that matches nothing. Otherwise a misspelt one would forbid nothing, unnoticed."""
    idle = [glob for glob in globs if not dependencies_of(database).matching([glob])]
    messages = (f"no label matches {quote(glob)}, so it forbids nothing" for glob in idle)
    return [Diagnostic("forbid-unmatched", message, "warning", database.name) for message in messages]


def _is_path(draft: object) -> bool:
    if isinstance(draft, str):
        is_one_word = draft.isprintable() and draft.split() == [draft]
        return is_one_word or ("\n" not in draft and os.path.isfile(draft))
    return isinstance(draft, os.PathLike)


def _drafts(source: Any, database: Database, selection: Selection, limits: Limits) -> Drafts:
    if isinstance(source, Input):
        return file_drafts(source, database, selection, limits)
    if isinstance(source, str):
        return given_text(source, database, selection, limits)
    if isinstance(source, bytes | Mapping) or not isinstance(source, Iterable):
        raise wrong_argument("draft", "a text, a path or a list of rows", source)
    return given_rows(enumerate(source, 1), selection)
