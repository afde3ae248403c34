"""The `uses` command: what a theorem rests on, and what rests on it."""

from collections.abc import Iterator
from typing import NamedTuple

import orjson

from mmtrace.arguments import Theorems, selection_of
from mmtrace.importer.inputs import Input, database_of
from mmtrace.library.citations import Citer, citers_below, database_citers, trace_citers
from mmtrace.library.dependencies import Dependencies, Uses
from mmtrace.render.text.dependencies import uses_text
from mmtrace.runtime.arguments import expect, expect_path
from mmtrace.runtime.diagnostics import InputError
from mmtrace.runtime.inputs import PathName
from mmtrace.runtime.limits import DEFAULT_LIMITS, Limits
from mmtrace.runtime.options import EngineName, Options, checked_options
from mmtrace.runtime.outputs import open_output
from mmtrace.runtime.workers import Progress
from mmtrace.verifier import Database, Selection, Verdict
from mmtrace.verifier.database import catalogue
from mmtrace.verifier.selection import Selector
from mmtrace.verifier.source.statements import AXIOM, THEOREM
from mmtrace.verifier.verdicts import count_proof
from mmtrace.verifier.verification import select

_FEW = 1000  # for no more theorems than these, only the proofs behind them are read


class Survey(NamedTuple):
    """The dependencies of a source, with the labels that were asked for and the verdict on them."""

    dependencies: Dependencies
    labels: list[str]
    reverse: bool
    verdict: Verdict
    files: list[str]

    def answers(self) -> Iterator[Uses]:
        return (self.dependencies.uses(label, self.reverse) for label in self.labels)


def uses(
    source: PathName | Database,
    theorems: Theorems = None,
    *,
    reverse: bool = False,
    strict: bool = False,
    limits: Limits = DEFAULT_LIMITS,
    engine: EngineName = "auto",
    jobs: int | None = 1,
    progress: Progress | None = None,
) -> Iterator[Uses]:
    """For each theorem of a database or a trace, the axioms and theorems that it rests on, directly or not.

    With `reverse`, axioms may be asked for too, and `theorems` are those that rest on each.
    Failed proofs are left out; if there were any, InputError is raised after the last answer.
    """
    options = checked_options(strict, limits, engine, jobs, progress)
    found = survey(source, selection_of(theorems), expect("reverse", reverse, bool), options)
    return _sound_answers(found)


def _sound_answers(found: Survey) -> Iterator[Uses]:
    yield from found.answers()
    if errors := [each for each in found.verdict.diagnostics if each.severity == "error"]:
        raise InputError(*errors)


def survey(source: PathName | Database, selection: Selection, reverse: bool, options: Options) -> Survey:
    if isinstance(source, Database):
        return _of_database(database_of(source, options), selection, reverse, options)
    with Input(expect_path("source", source)) as opened:
        if opened.kind == "database":
            return _of_database(opened.database(options), selection, reverse, options)
        if opened.kind != "trace":
            raise opened.unwanted("a database or a trace")
        citers = list(trace_citers(opened, options))
    proofs = [(each.label, each.status not in ("axiom", "omitted")) for each in citers]
    labels = _chosen(proofs, selection, reverse, opened.name)
    return _judged(citers, labels, reverse, Verdict(), [str(opened.path or "-")])


def _of_database(database: Database, selection: Selection, reverse: bool, options: Options) -> Survey:
    statements = catalogue(database)
    if reverse:
        proofs = dict.fromkeys(map(statements.label, statements.numbers(AXIOM + THEOREM)), True)
        labels = _chosen(list(proofs.items()), selection, True, database.name)
    else:
        labels = list(dict.fromkeys(map(statements.label, select(database, selection))))
    few = not reverse and len(labels) <= _FEW
    citers = citers_below(database, labels) if few else database_citers(database, options)
    return _judged(citers, labels, reverse, Verdict(database.diagnostics()), database.files())


def _chosen(proofs: list[tuple[str, bool]], selection: Selection, reverse: bool, name: str) -> list[str]:
    selector = Selector(selection)
    labels = [label for label, has_proof in proofs if selector.wants(label, has_proof or reverse)]
    selector.finish(name)
    return labels


def _judged(
    citers: list[Citer], labels: list[str], reverse: bool, verdict: Verdict, files: list[str]
) -> Survey:
    """The verdict covers the chosen proofs. In reverse it covers each failed one, which may be a user."""
    chosen = set(labels)
    for citer in citers:
        if citer.status == "failed" and (reverse or citer.label in chosen):
            count_proof(verdict, "failed", citer.diagnostics)
        elif citer.status in ("verified", "incomplete") and citer.label in chosen:
            count_proof(
                verdict, "verified" if citer.status == "verified" else "incomplete", citer.diagnostics
            )
    dependencies = Dependencies(citers)
    known = {each.label for each in citers if reverse or each.status != "failed"}
    answered = [label for label in labels if label in known]
    return Survey(dependencies, answered, reverse, verdict, files)


def write_uses(found: Survey, path: str | None, as_json: bool, width: int) -> None:
    with open_output(path, found.files, "jsonl" if as_json else "text") as output:
        for number, answer in enumerate(found.answers()):
            if as_json:
                output.write(orjson.dumps(answer._asdict(), option=orjson.OPT_APPEND_NEWLINE))
            else:
                output.write("\n" * bool(number) + uses_text(answer, found.reverse, width))
