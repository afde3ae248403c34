"""The `uses` command: what a theorem rests on, and what rests on it."""

from collections.abc import Iterable, Iterator

import orjson

from mmtrace.arguments import Theorems, selection_of
from mmtrace.importer.inputs import database_of
from mmtrace.importer.opening import open_input
from mmtrace.library.surveys import Question, Survey, survey_database, survey_file
from mmtrace.render.text.dependencies import route_text, uses_text
from mmtrace.runtime.arguments import expect, wrong_argument
from mmtrace.runtime.diagnostics import UsageError
from mmtrace.runtime.inputs import PathName
from mmtrace.runtime.limits import DEFAULT_LIMITS, Limits
from mmtrace.runtime.options import EngineName, Options, checked_options
from mmtrace.runtime.outputs import open_output
from mmtrace.runtime.workers import Progress
from mmtrace.verifier import Database, Selection
from mmtrace.verifier.dependencies.graph import Route, Uses
from mmtrace.verifier.verdicts import raise_errors


def uses(
    source: PathName | Database,
    theorems: Theorems = None,
    *,
    database: PathName | Database | None = None,
    reverse: bool = False,
    to: str | Iterable[str] | None = None,
    strict: bool = False,
    limits: Limits = DEFAULT_LIMITS,
    engine: EngineName = "auto",
    jobs: int | None = 1,
    progress: Progress | None = None,
) -> Iterator[Uses | Route]:
    """For each theorem of `source`, the axioms and theorems that it rests on, directly or not.

    Step rows and worksheets need their `database`, whose proofs then stand for those that they lack.
    With `reverse`, axioms may be asked for too, and `theorems` are those that rest on each. With `to`, a
    label, a glob or a list of them, each answer is a `Route`, which shows how the theorem rests on a match.

    Failed proofs are left out; if there were any, InputError is raised after the last answer.
    """
    options = checked_options(strict, limits, engine, jobs, progress)
    question = question_of(selection_of(theorems), expect("reverse", reverse, bool), to)
    return _sound_answers(survey(source, database, question, options))


def _sound_answers(found: Survey) -> Iterator[Uses | Route]:
    yield from found.answers()
    raise_errors(found.verdict)


def question_of(selection: Selection, reverse: bool, to: str | Iterable[str] | None) -> Question:
    if to is None:
        return Question(selection, reverse, None)
    if not isinstance(to, Iterable):
        raise wrong_argument("to", "a label, a glob or a list of them", to)
    if reverse:
        raise UsageError("--to does not go with --reverse; name the theorem with -t, and its axiom with --to")
    globs = [to] if isinstance(to, str) else [expect("each of to", glob, str) for glob in to]
    return Question(selection, False, globs)


def survey(
    source: PathName | Database, database: PathName | Database | None, question: Question, options: Options
) -> Survey:
    loaded = None if database is None else database_of(database, options)
    opened = open_input(source, loaded, options)
    if isinstance(opened, Database):
        return survey_database(opened, question, options)
    return survey_file(opened, loaded, question, options)


def write_answers(found: Survey, path: str | None, as_json: bool, width: int) -> None:
    with open_output(path, found.files, "jsonl" if as_json else "text") as output:
        for number, answer in enumerate(found.answers()):
            if as_json:
                output.write(orjson.dumps(answer._asdict(), option=orjson.OPT_APPEND_NEWLINE))
                continue
            if number:
                output.write("\n")
            if isinstance(answer, Route):
                output.write(route_text(answer, found.question.to or [], width))
            else:
                output.write(uses_text(answer, found.question.reverse, width))
