"""The `reorder` command: one function for each shape that the output can take."""

import os
from collections.abc import Callable, Generator, Iterator
from contextlib import closing, contextmanager
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import Any

from mmtrace import render
from mmtrace.importer.proofs import Proof
from mmtrace.importer.sources import Source
from mmtrace.library.checkpoint import refuse_other_file
from mmtrace.reorder import SEARCHES, Reordering
from mmtrace.runtime.diagnostics import UsageError, printable
from mmtrace.runtime.outputs import is_replaceable, open_folder, open_output, refuse_inputs

Run = Callable[[Callable[[Proof, Reordering], Any]], Generator[Any, None, None]]
"""`reorder_all`, with all but `present` given."""

_MOST_LISTED = 50  # a source with more proofs, none of them chosen by name, gets a summary


def write_orders(source: Source, run: Run, path: str | None, format: str) -> None:
    present = partial(_of_dag, render.order_row if format == "csv" else render.order_line)
    with open_output(path, source.files) as output, closing(run(present)) as lines:
        if format == "csv":
            output.write(render.ORDER_CSV_HEADER)
        for line in lines:
            output.write(line)


def write_listings(
    source: Source, run: Run, path: str | None, chosen: bool, width: int, colour: bool
) -> None:
    with open_output(path, source.files) as output, closing(run(_pair)) as results:
        first = [] if chosen else list(islice(results, _MOST_LISTED + 1))
        if len(first) > _MOST_LISTED or not (first or chosen):
            gains = (render.gain(proof.dag, reordering) for proof, reordering in chain(first, results))
            output.write(render.summary(gains, width=width, colour=colour))
            return
        for number, (proof, reordering) in enumerate(chain(first, results)):
            output.write("\n" * bool(number) + render.listing(proof, reordering, width=width, colour=colour))


def write_worksheets(source: Source, run: Run, path: str | None) -> list[str]:
    """One theorem goes to a file, and several to a folder. Returns why any of several was left out."""
    with closing(run(_pair)) as results:
        first = list(islice(results, 2))
        if len(first) < 2 and not (path and (os.path.isdir(path) or path.endswith(("/", os.sep)))):
            for proof, reordering in first:
                with open_output(path, source.files) as output:
                    output.write(render.worksheet(proof, reordering))
            return []
        if path is None or path == "-":
            raise UsageError("a worksheet holds one theorem; choose it with -t, or give a folder with -o DIR")
        skipped = []
        with open_folder(path, source.files) as folder:
            for proof, reordering in chain(first, results):
                try:
                    text = render.worksheet(proof, reordering)
                except render.RenderError as error:
                    if proof.frame is None:
                        raise
                    skipped.append(str(error))
                else:
                    folder.write(render.file_name(proof.theorem, ".mmp"), text.encode())
        return skipped


@contextmanager
def checkpoint_beside(path: str | None, policy: str, resume: bool, source: Source) -> Iterator[Path | None]:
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


def _of_dag(write: Callable[..., str | bytes], proof: Proof, *rest: object) -> str | bytes:
    return write(proof.dag, *rest)


def _pair(proof: Proof, reordering: Reordering) -> tuple[Proof, Reordering]:
    return proof, reordering
