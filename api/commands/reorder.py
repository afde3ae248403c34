"""The `reorder` command: one function for each shape that the output can take."""

import os
from collections import Counter
from collections.abc import Callable, Generator, Iterator
from contextlib import closing, contextmanager
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import Any, Literal

from mmtrace import render
from mmtrace.arguments import Theorems, selection_of
from mmtrace.exporter.orders import csv_row, json_line
from mmtrace.exporter.quoting import numbered_name
from mmtrace.importer.sources import Source, skip_formulas
from mmtrace.library.checkpoint import refuse_other_file
from mmtrace.library.gains import gain_of
from mmtrace.library.reordering import Shown, reorder_all
from mmtrace.reconstruction.proofs import Proof
from mmtrace.render.text.documents import no_claims
from mmtrace.render.text.worksheets import Editor
from mmtrace.reorder import SEARCHES, Dag, Reordering, check_policy
from mmtrace.runtime.arguments import expect_choice, expect_integer, expect_path
from mmtrace.runtime.defaults import DEFAULT_SEED
from mmtrace.runtime.diagnostics import Diagnostic, UsageError, printable
from mmtrace.runtime.folders import open_folder
from mmtrace.runtime.inputs import PathName
from mmtrace.runtime.limits import DEFAULT_LIMITS, Limits
from mmtrace.runtime.options import EngineName, checked_options
from mmtrace.runtime.outputs import is_replaceable, open_output, refuse_inputs
from mmtrace.runtime.suffixes import check_suffix, suits_a_folder
from mmtrace.runtime.workers import Executor, Progress
from mmtrace.showing import Shape, Weight, opened
from mmtrace.verifier import Database, Verdict
from mmtrace.verifier.verdicts import note

Format = Literal["text", "jsonl", "csv", "mmp", "tstp"]
Run = Callable[[Callable[[Proof, Reordering], Any]], Generator[Any, None, None]]
"""`reorder_all`, with all but `present` given."""

_MOST_LISTED = 50  # a source with more proofs, none of them chosen by name, gets a summary


def reorder_proofs(
    source: PathName | Database,
    path: PathName | None,
    theorems: Theorems = None,
    *,
    database: PathName | Database | None = None,
    policy: str = "min-cost",
    format: Format = "text",
    editor: Editor | None = None,
    abbreviate: bool = False,
    width: int = 100,
    colour: bool = False,
    resume: bool = False,
    executor: Executor | None = None,
    seed: int = DEFAULT_SEED,
    effort: str = "default",
    weight: Weight = "given",
    merge_duplicates: bool = False,
    prune: bool = False,
    strict: bool = False,
    limits: Limits = DEFAULT_LIMITS,
    engine: EngineName = "auto",
    jobs: int | None = 1,
    progress: Progress | None = None,
) -> Verdict:
    """Reorder each proof and write the results to `path`, or to standard output for None.

    This is the `reorder` command; the name `mmtrace.reorder` belongs to the package of policies. `format`
    is "text" for listings, "jsonl" or "csv" for data, "mmp" for worksheets (several go to a folder), or
    "tstp". `resume` goes on with an interrupted search for the same `path`. `executor`, such as a `Cluster`,
    runs the searches elsewhere. To work with an order in Python, call `proof.reorder()` instead.
    """
    name = None if path is None else expect_path("path", path)
    policy, width = check_policy(policy), expect_integer("width", width, 1)
    _check_format(format, policy, editor, abbreviate)
    theorems = selection_of(theorems)
    options = checked_options(strict, limits, engine, jobs, progress)
    with (
        opened(source, theorems, database, Shape(weight, merge_duplicates, prune), options) as proofs,
        _checkpoint_beside(name, policy, resume, proofs) as checkpoint,
    ):
        run = partial(reorder_all, proofs, policy=policy, seed=seed, effort=effort, executor=executor)
        run = partial(run, checkpoint=checkpoint, resume=resume)
        if format == "text":
            _write_listings(proofs, run, name, bool(theorems.theorems), width, colour, abbreviate)
        elif format == "tstp":
            _write_derivations(proofs, run, name)
        elif format == "mmp":
            _write_worksheets(proofs, run, name, editor)
        else:
            if weight != "symbols" and not merge_duplicates:
                skip_formulas(proofs)
            _write_orders(proofs, run, name, format)
    return proofs.verdict


def _write_orders(source: Source, run: Run, path: str | None, format: str) -> None:
    present = partial(_of_dag, csv_row) if format == "csv" else _line
    with open_output(path, source.files, format) as output, closing(run(present)) as lines:
        if format == "csv":
            output.write(render.ORDER_CSV_HEADER)
        for line in lines:
            output.write(line)


def _write_listings(
    source: Source, run: Run, path: str | None, chosen: bool, width: int, colour: bool, abbreviate: bool
) -> None:
    with open_output(path, source.files, "text") as output, closing(run(_pair)) as results:
        first = [] if chosen else list(islice(results, _MOST_LISTED + 1))
        if len(first) > _MOST_LISTED or not (first or chosen):
            gains = (_of_dag(gain_of, proof, reordering) for proof, reordering in chain(first, results))
            output.write(render.summary(gains, width=width, colour=colour))
            return
        for number, (proof, reordering) in enumerate(chain(first, results)):
            text = render.listing(proof, reordering, width=width, colour=colour, abbreviate=abbreviate)
            output.write("\n" + text if number else text)


def _write_derivations(source: Source, run: Run, path: str | None) -> None:
    with open_output(path, source.files, "tstp") as output, closing(run(render.tstp)) as texts:
        for text in texts:
            output.write(text)


def _check_format(format: str, policy: str, editor: Editor | None, abbreviate: bool) -> None:
    """Refuse options that do not go together, before any search."""
    expect_choice("format", format, Format)
    if policy == "black-white" and format in ("mmp", "tstp"):
        raise no_claims("a worksheet" if format == "mmp" else "a TSTP derivation")
    if editor is not None and format != "mmp":
        raise UsageError("--editor goes only with --format mmp")
    if abbreviate and format != "text":
        raise UsageError("--abbreviate goes only with --format text")


def _write_worksheets(source: Source, run: Run, path: str | None, editor: Editor | None) -> None:
    """One theorem goes to a file, and several to a folder."""
    if path is not None and not suits_a_folder(path):  # known before any search is spent
        check_suffix(path, "mmp")
    worksheet = partial(render.worksheet, editor=editor, database=source.database)
    with closing(run(_pair)) as results:
        first = list(islice(results, 2))
        if len(first) < 2 and not (path and (os.path.isdir(path) or path.endswith(("/", os.sep)))):
            for proof, reordering in first:
                with open_output(path, source.files, "mmp") as output:
                    output.write(worksheet(proof, reordering))
            return
        if path is None or path == "-":
            raise UsageError("a worksheet holds one theorem; choose it with -t, or give a folder with -o DIR")
        seen: Counter[str] = Counter()
        with open_folder(path, source.files) as folder:
            for proof, reordering in chain(first, results):
                try:
                    text = worksheet(proof, reordering)
                except render.RenderError as error:
                    if proof.frame is None:
                        raise
                    note(source.verdict, [Diagnostic("no-worksheet", str(error), "warning")])
                else:
                    folder.write(numbered_name(proof.theorem, ".mmp", seen), text.encode())


@contextmanager
def _checkpoint_beside(path: str | None, policy: str, resume: bool, source: Source) -> Iterator[Path | None]:
    """The file where a search for the output `path` keeps its progress, until that output is whole."""
    lasting = path is not None and (is_replaceable(path) or os.path.isdir(path))
    if resume and not lasting:
        raise UsageError("--resume needs -o with the same file or folder as the interrupted run")
    if path is None or not lasting or policy not in SEARCHES:
        yield None
        return
    checkpoint = Path(os.path.abspath(path) + ".resume")
    refuse_inputs(str(checkpoint), source.files)
    refuse_other_file(checkpoint)
    try:
        yield checkpoint
    except BaseException as error:
        if checkpoint.exists():
            error.add_note(printable(f"Finished searches are kept in {checkpoint}; add --resume to go on."))
        raise
    checkpoint.unlink(missing_ok=True)


def _of_dag(write: Callable[[Dag, Reordering, str], Shown], proof: Proof, reordering: Reordering) -> Shown:
    return write(proof.dag, reordering, proof.status)


def _line(proof: Proof, reordering: Reordering) -> bytes:
    return json_line(proof.dag, reordering, proof.status, proof.checked)


def _pair(proof: Proof, reordering: Reordering) -> tuple[Proof, Reordering]:
    return proof, reordering
