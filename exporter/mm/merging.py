"""Put new proofs into a copy of their database, and change nothing else."""

from contextlib import closing
from typing import NamedTuple

from mmtrace.exporter.mm.blocks import theorem_block
from mmtrace.exporter.mm.compressed import Compressed, compress
from mmtrace.exporter.mm.proofreading import NothingToWrite, read_back
from mmtrace.exporter.mm.review import review
from mmtrace.exporter.mm.splicing import Splicing
from mmtrace.importer.inputs import Input
from mmtrace.importer.opening import open_reader
from mmtrace.reconstruction.writers import Logged, Writer
from mmtrace.runtime.diagnostics import Diagnostic
from mmtrace.runtime.options import Options
from mmtrace.verifier import Database, Selection, Verdict
from mmtrace.verifier.checker import Checker
from mmtrace.verifier.database import catalogue
from mmtrace.verifier.dependencies.citers import Citer, logical_steps, premises
from mmtrace.verifier.dependencies.databases import dependencies_of, read_ahead
from mmtrace.verifier.log import Log
from mmtrace.verifier.source.statements import Statement
from mmtrace.verifier.verdicts import note


class _Change(NamedTuple):
    label: str
    proof: Compressed
    source: str | None
    """The whole text of a theorem that the database lacks. Only a draft can state one."""


def merged(
    source: Input, selection: Selection, database: Database, options: Options
) -> tuple[bytes, Verdict]:
    """The text of `database` with each selected proof of `source` that is verified and is a change."""
    reader = open_reader(source, selection, database, options, needs_events=True, needs_syntax=True)
    with closing(reader.run(_Changes(database))) as parts:
        changes = {change.label: change for part in parts for change in part if change is not None}
    verdict = reader.verdict
    holding = _that_hold(database, changes, options._replace(progress=None), verdict)
    if not verdict.verified and verdict.status == "failed":
        raise NothingToWrite("no proof was verified", verdict)
    accepted, warnings = review(database, holding)
    note(verdict, warnings)
    splicing = _splicing(database, [changes[label] for label in accepted])
    if splicing.edits_included_file:
        message = "proofs of included files were replaced, so the output has the text of all included files"
        note(verdict, [Diagnostic("includes-inlined", message, "warning", database.name)])
    return splicing.data(inline=splicing.edits_included_file), verdict


def _splicing(database: Database, changes: list[_Change]) -> Splicing:
    proofs = {each.label: each.proof for each in changes if each.source is None}
    return Splicing(database, proofs, [each.source for each in changes if each.source is not None])


class _Changes(Writer[_Change | None]):
    """Gives None for a proof that is unfinished, or that has the same logical steps as the database's own."""

    needs_syntax = stands_alone = True

    def __init__(self, database: Database) -> None:
        self.database = database

    def logged(self, proof: Logged) -> _Change | None:
        frame = proof.frame
        stated = catalogue(self.database).find(frame.label)
        if proof.status != "verified" or (stated is not None and self._has_these_steps(stated, proof.log)):
            return None
        compressed = compress(frame, proof.log)
        source = theorem_block(frame, compressed, proof.description) if stated is None else None
        return _Change(frame.label, compressed, source)

    def _has_these_steps(self, theorem: Statement, log: Log) -> bool:
        old = Log()
        if theorem.faulty or Checker(self.database).check(theorem.index, old).status != "verified":
            return False
        trees: dict[object, int] = {}
        return _tree_number(old, trees) == _tree_number(log, trees)


def _tree_number(log: Log, trees: dict[object, int]) -> int:
    """A number for the logical steps of a proof, whichever of them are shared and in whatever order.

    `trees` numbers each subproof that was seen so far by its last step and the numbers of its premises.
    """
    numbers: dict[int, int] = {}
    for step in logical_steps(log):
        tree = (log.labels[step], log.exprs[step], *[numbers[each] for each in premises(log, step)])
        numbers[step] = trees.setdefault(tree, len(trees))
    return numbers[log.stack[-1]]


def _that_hold(
    database: Database, changes: dict[str, _Change], options: Options, verdict: Verdict
) -> list[Citer]:
    """Verify the proofs as they will be written. One can fail here if its trace misstates what it cites."""
    if not changes:
        return []
    written = read_back(_splicing(database, list(changes.values())).data(inline=True), options, verdict)
    if len(written.errors) > len(database.errors):
        raise NothingToWrite(f"it would not be valid Metamath: {written.errors[-1].message}", verdict)
    read_ahead(written, list(changes), options)
    citers = list(map(dependencies_of(written).citer, changes))
    for citer in citers:
        if citer.status != "verified":
            verdict.verified -= 1
            verdict.failed += 1
            why = f": {citer.diagnostics[0].message}" if citer.diagnostics else ""
            message = f"the proof does not hold in {database.name}, and was left out{why}"
            note(verdict, [Diagnostic("database", message, theorem=citer.label)])
    return [citer for citer in citers if citer.status == "verified"]
